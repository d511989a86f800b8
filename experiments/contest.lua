-- Every method with its best ensemble, up to the size that it can afford. Run it on a quiet machine.
local contest = require "flathist.contest"
local fh = require "flathist"
local methods = require "flathist.studies.methods"
local standings = require "flathist.contest.standings"

local MODELS = {
    { { q = 3, sigma = 0.5 }, { 256, 1024, 4096, 16384 } },
    { { q = 6, sigma = 0.9 }, { 256, 1024, 4096, 16384 } },
    { { q = 7, lattice = "square" }, { 16, 32, 64, 128 } },
    { { q = 10, lattice = "square" }, { 16, 32, 64, 128 } },
    { { q = 3, lattice = "cubic" }, { 8, 12, 16, 24 } },
    { { spin = "nematic", lattice = "cubic" }, { 8, 12, 16, 24 } },
}
local EFFORT = fh.by_profile {
    quick = { round_trips = 100, least = 0.5, most = 4 },
    paper = { round_trips = 300, least = 4, most = 100 },
}
local RIVALS, SAMPLES = { contest.LOCAL, contest.TEMPERING, "mixed" }, 1000

local costs_sheet = fh.sheet(
    "contest",
    "Every method with its best ensemble: the CPU time of an independent sample, and of a whole job",
    "model | L | method | round trips | τ_{eff} | ns/spin | ms/sample | gain | learning, s | job, s"
)
local duels_sheet = fh.sheet(
    "contest_duels",
    "The paper's method against its rivals",
    "model | rival | cluster | at L | its gain there"
)
local panels, sentences, machine = {}, {}, nil
for i, each in ipairs(MODELS) do
    local model, name = each[1], methods.name(each[1])
    local sizes = { table.unpack(each[2], 1, fh.by_profile { quick = 2, paper = 4 }) }
    local record = contest.record(model, sizes, EFFORT)
    local costs, phrases = record.rows, {}
    for _, cost in ipairs(costs) do
        local paper = standings.best(costs, contest.PAPER, cost.size)
        local row = costs_sheet:row(
            name,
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
    for r, rival in ipairs(RIVALS) do
        local phrase, gain, size = standings.duel(costs, contest.PAPER, rival, sizes)
        duels_sheet:row(name, rival, phrase, size, gain)
        phrases[r] = ("against %s it %s"):format(rival, phrase)
    end
    sentences[i] = ("%s: %s."):format(name, table.concat(phrases, "; "))
    panels[i] = { title = name, legend = "below", y = { label = "ms for an independent sample", log = true } }
    panels[i].x = { label = "L", log = 2 }
    for colour, entrant in ipairs(contest.entrants { q = 2, lattice = "square" }) do
        local points = methods.by_size(costs, entrant.name, "sample")
        panels[i][#panels[i] + 1] = points[1]
            and { points = points, label = entrant.name, style = "joined", colour = colour }
    end
    machine = record.machine
end
costs_sheet:note(
    [[Tempering has its own ensemble, and all others have the optimal one. The gain is over cluster. A job is the
    learning, which all methods of a size share, and %d independent samples. A method is too slow if it made under
    32 round trips in %g s, or in six times that for cluster and mixed.]],
    SAMPLES,
    EFFORT.most
)
costs_sheet:note("%s", machine)
duels_sheet:note "A win is by two standard errors, or against a rival that was too slow. Each family enters its best."
fh.plot {
    name = "contest",
    panels = panels,
    caption = [[The CPU time of one independent sample at the transition, for each method with its best ensemble. A
        line ends where its method grew too slow to measure.]],
}
costs_sheet:write()
duels_sheet:write()
fh.conclude { "How the paper's cluster update stands. " .. table.concat(sentences, " ") }
