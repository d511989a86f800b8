-- Table III: equilibrium times of the six-state chain, from 1000 chains that start in the ground state.
local fh = require "flathist"
local scaling = require "flathist.studies.scaling"
local study = require "flathist.studies.relaxation"
local paper = fh.paper.table3

local times, runs = study.times()
local title = "Table III: τ_{eq} in sweeps, for the chain with q = 6 and σ = 0.9, on the full window"
local sheet = fh.sheet("table3", title, "update | L | τ_{eq} | paper | ratio | verdict")
local differing, agreeing = {}, 0
local function add(name, size, ours, theirs, ratio, word)
    sheet:row(name, size, ours, theirs, ratio, word)
    agreeing = agreeing + (word == "agrees" and size ~= "z" and 1 or 0)
    differing[#differing + 1] = word ~= "agrees"
            and ("%s against %s for %s"):format(
                ours,
                theirs,
                size == "z" and "z of " .. name or name .. " at L = " .. size
            )
        or nil
end
for _, update in ipairs(scaling.UPDATES) do
    local name, theirs = fh.update_name[update], paper.exponent[update]
    for _, point in ipairs(times[update]) do
        local size, ours = table.unpack(point)
        add(name, size, ours, paper[update][size], fh.verdict.quoted(ours, paper[update][size]))
    end
    local z, word = scaling.exponent(times[update], theirs)
    add(name, "z", z, theirs, z / theirs, word)
end
sheet.claims = scaling.claims(times)
sheet:note(study.RULE)
sheet:write(runs)
fh.conclude {
    "Our SSU times are %s, and our CU times %s.",
    scaling.ratios(times.single, paper.single),
    scaling.ratios(times.cluster, paper.cluster),
    differences = {
        {
            subject = "the way of reading the times",
            ending = "mended",
            [[A fit to the early decay is not the paper's measurement. Every chain now runs until its time can be read
            by the paper's rule, and %d of the %d times agree with the paper's.]],
            agreeing,
            #times.single + #times.cluster,
        },
        #differing > 0
            and {
                subject = "the growth with the size",
                [[We find %s. Neither an extrapolation nor the weights of one seed can be the cause, since we use
            neither. The paper does not give its window or its weights, on which these times depend.]],
                table.concat(differing, "; "),
            },
    },
}

fh.experiment "fig5"
fh.experiment "fig6"
