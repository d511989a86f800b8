-- The tables, the figure and the conclusion of the contest.
local contest = require "flathist.contest"
local fh = require "flathist"
local methods = require "flathist.studies.methods"
local standings = require "flathist.contest.standings"

---@class flathist.Heat one model's part in the contest
---@field name string
---@field sizes integer[]
---@field costs flathist.Cost[]

local sheets = {}

local RIVALS, SAMPLES = { contest.LOCAL, contest.TEMPERING, "mixed" }, 1000
local ALL = contest.entrants { q = 2, lattice = "square" }

-- Where all couplings are equal, a count of events and a sum of demons should make nearly one chain.
local function note_forerunners(sheet, heats)
    local ratios = {}
    for _, heat in ipairs(heats) do
        for _, size in ipairs(heat.sizes) do
            local demon, multibond =
                standings.best(heat.costs, "demon", size), standings.best(heat.costs, "multibond", size)
            ratios[#ratios + 1] = demon and multibond and (demon.tau_eff / multibond.tau_eff).value or nil
        end
    end
    if ratios[2] then
        local mean = fh.mean(ratios)
        sheet:note(
            "Over the %d lattices where both were measured, demon has %s times the τ_{eff} of multibond.%s",
            #ratios,
            mean,
            math.abs(mean.value - 1) + 2 * mean.error < 0.25
                    and " So with equal couplings they are nearly one chain."
                or ""
        )
    end
end

--- Every method at every size.
---@param heats flathist.Heat[]
---@param effort flathist.Effort
---@param machine string
function sheets.costs(heats, effort, machine)
    local sheet = fh.sheet(
        "methods-contest",
        "Every method with its best ensemble: the CPU time of an independent sample, and of a whole job",
        "model | L | method | round trips | τ_{eff} | ns/spin | ms/sample | gain | learning, s | job, s"
    )
    for _, heat in ipairs(heats) do
        for _, cost in ipairs(heat.costs) do
            local paper = standings.best(heat.costs, contest.PAPER, cost.size)
            local row = sheet:row(
                heat.name,
                cost.size,
                cost.method,
                cost.round_trips,
                cost.too_slow and "too slow" or cost.tau_eff
            )
            row[6], row[7] = cost.nanoseconds, cost.sample
            row[8] = paper and cost.sample and cost ~= paper and paper.sample / cost.sample
            row[9] = tonumber(("%.2g"):format(cost.learning))
            row[10] = cost.sample and cost.learning + 1e-3 * SAMPLES * cost.sample
        end
    end
    sheet:note(
        [[Tempering has its own ensemble, and all others have the optimal one. The gain is over cluster. A job is the
        learning, which all methods of a size share, and %d independent samples. A method is too slow if it would
        make under 32 round trips in %g s, or in %d times that for cluster, mixed and heat-bath. It is then not tried
        at a larger size.]],
        SAMPLES,
        effort.most,
        contest.PATIENCE
    )
    note_forerunners(sheet, heats)
    sheet:note("%s", machine)
    sheet:write()
end

--- The paper's method against each family of rivals.
---@param heats flathist.Heat[]
---@return string conclusion
function sheets.duels(heats)
    local sheet = fh.sheet(
        "methods-duels",
        "The paper's method against its rivals",
        "model | rival | cluster | at L | its gain there"
    )
    local sentences, bests = {}, {}
    for i, heat in ipairs(heats) do
        local phrases = {}
        for _, rival in ipairs(RIVALS) do
            local phrase, gain, size = standings.duel(heat.costs, contest.PAPER, rival, heat.sizes)
            sheet:row(heat.name, rival, phrase, size, gain)
            phrases[#phrases + 1] = rival ~= "mixed" and ("against %s it %s"):format(rival, phrase) or nil
        end
        sentences[i] = ("On %s, %s."):format(heat.name, table.concat(phrases, "; "))
        bests[i] = methods.best(fh.collect(heat.costs, function(cost)
            return cost.size == heat.sizes[#heat.sizes] and cost
        end))
    end
    sheet:note [[A win is by two standard errors, or against a rival that was too slow and so shown to need twice the
        time. Each family enters its best.]]
    sheet:write()
    return ("%s The paper's cluster update stands as follows. %s"):format(
        standings.recommendation(bests, ALL),
        table.concat(sentences, " ")
    )
end

---@param heats flathist.Heat[]
function sheets.figure(heats)
    local panels = fh.map(heats, function(heat)
        local panel = fh.collect(ALL, function(entrant, colour)
            local points = methods.by_size(heat.costs, entrant.name, "sample")
            return points[1] and { points = points, label = entrant.name, style = "joined", colour = colour }
        end)
        panel.title, panel.legend = heat.name, "below"
        panel.x, panel.y = { label = "L", log = 2 }, { label = "ms for an independent sample", log = true }
        return panel
    end)
    fh.plot {
        name = "methods-contest",
        panels = panels,
        caption = [[The CPU time of one independent sample at the transition, for each method with its best ensemble. A
            line ends where its method grew too slow to measure.]],
    }
end

return sheets
