-- Table III: equilibrium times of the six-state chain, from 1000 chains that start in the ground state.
local fh = require "flathist"
local scaling = require "flathist.studies.scaling"
local study = require "flathist.studies.relaxation"
local paper = fh.paper.table3

local times, runs = study.times()
local title = "Table III: τ_{eq} in sweeps, for the chain with q = 6 and σ = 0.9, on the full window"
local sheet = fh.sheet("table3", title, "update | L | τ_{eq} | paper | ratio | verdict")
for _, update in ipairs(scaling.UPDATES) do
    local name, theirs = fh.update_name[update], paper.exponent[update]
    for _, point in ipairs(times[update]) do
        local size, ours = table.unpack(point)
        sheet:row(name, size, ours, paper[update][size], fh.verdict.quoted(ours, paper[update][size]))
    end
    local z, word = scaling.exponent(times[update], theirs)
    sheet:row(name, "z", z, theirs, z / theirs, word)
end
sheet.claims = scaling.claims(times)
sheet:note(study.RULE)
sheet:write(runs)
fh.conclude {
    "Our SSU times are %s, and our CU times %s.",
    scaling.ratios(times.single, paper.single),
    scaling.ratios(times.cluster, paper.cluster),
}

fh.experiment "fig5"
fh.experiment "fig6"
