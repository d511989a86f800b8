-- A contest of all methods, each with its best ensemble and up to the size that it can afford. Then the paper's updates
-- and their forerunners in every ensemble, at small sizes. Run it on a quiet machine.
local contest = require "flathist.contest"
local fh = require "flathist"
local sheets = require "flathist.contest.sheets"
local study = require "flathist.studies.methods"

local CONTESTED = {
    { { q = 3, sigma = 0.5 }, { 256, 1024, 4096, 16384 } },
    { { q = 6, sigma = 0.9 }, { 256, 1024, 4096, 16384 } },
    { { q = 7, lattice = "square" }, { 16, 32, 64, 128 } },
    { { q = 10, lattice = "square" }, { 16, 32, 64, 128 } },
    { { q = 3, lattice = "cubic" }, { 8, 12, 16, 24 } },
    { { spin = "nematic", lattice = "cubic" }, { 8, 12, 16, 24 } },
}
local CONTEST_EFFORT = fh.by_profile {
    quick = { round_trips = 100, least = 0.5, most = 4 },
    paper = { round_trips = 250, least = 4, most = 60 },
}

local machine
local heats = fh.map(CONTESTED, function(each)
    local sizes = { table.unpack(each[2], 1, fh.by_profile { quick = 2, paper = 4 }) }
    local record = contest.record(each[1], sizes, CONTEST_EFFORT)
    machine = record.machine
    return { name = study.name(each[1]), sizes = sizes, costs = record.rows }
end)
fh.conclude { "%s", sheets.duels(heats) }
sheets.costs(heats, CONTEST_EFFORT, machine)
sheets.figure(heats)

local MODELS = {
    { { q = 3, sigma = 0.5 }, { 128, 256, 512, 1024 } },
    { { q = 6, sigma = 0.9 }, { 128, 256, 512, 1024 } },
    { { q = 7, lattice = "square" }, { 12, 16, 24, 32 } },
    { { q = 10, lattice = "square" }, { 12, 16, 24, 32 } },
    { { q = 3, lattice = "cubic" }, { 6, 8, 10, 12 } },
}
local RIVAL_COLOURS, SYMBOLS = { multibond = 3, demon = 4 }, { [""] = 1, optimal = 3, ["1/k"] = 2 }
local function effort(sweeps, round_trips)
    local share = fh.by_profile { quick = 0.25, paper = 1 }
    return { sweeps = share * sweeps, round_trips = math.max(50, share * round_trips) }
end
local EFFORT = { cluster = effort(2.4e6, 700), single = effort(6e5, 70) }
EFFORT.multibond, EFFORT.demon = effort(1e6, 300), effort(1e6, 300)

local sheet = fh.sheet(
    "methods",
    "The paper's updates and their forerunners: times in sweeps, their exponents z, and the CPU time of a sample",
    "model | L | method | tunneling time | z | τ_{eff} | z | ns/spin | ms/sample | gain"
)
local panels = {}
for i, each in ipairs(MODELS) do
    local model, name = each[1], study.name(each[1])
    local sizes = { table.unpack(each[2], 1, fh.by_profile { quick = 3, paper = 4 }) }
    local record = study.record(model, sizes, EFFORT)
    local costs = record.rows.costs
    local largest = { table.unpack(costs, #costs - #costs // #sizes + 1) }
    panels[i] = { title = name, legend = "below", y = { label = "ms for an independent sample", log = true } }
    panels[i].x = { label = "L", log = model.sigma and 2 }
    for position, cost in ipairs(largest) do
        local function z(field)
            return fh.fit.exponent(study.by_size(costs, cost.method, field))
        end
        local gain = position > 1 and largest[1].sample / cost.sample
        local row = sheet:row(name, cost.size, cost.method, cost.tunneling, z "tunneling", cost.tau_eff)
        row[7], row[8], row[9], row[10] = z "tau_eff", cost.nanoseconds, cost.sample, gain
        local points = study.by_size(costs, cost.method, "sample")
        local update, ensemble = cost.method:match "^(%a+),? ?(.*)"
        local colour, symbol = fh.update_colour[update] or RIVAL_COLOURS[update], SYMBOLS[ensemble]
        table.insert(
            panels[i],
            { points = points, label = cost.method, style = "joined", colour = colour, symbol = symbol }
        )
    end
    local text =
        "%s: tunneling is %s; optimal shortens τ_{eff} of cluster %s times; the best of these is %s."
    local ends = record.rows.ends == "peaks" and "between the peaks"
        or "across ⟨E⟩ ± one standard deviation"
    sheet:note(
        text,
        name,
        ends,
        largest[1].tau_eff / largest[2].tau_eff,
        table.concat(study.best(largest), " or ")
    )
    sheet.runs, machine = fh.join(sheet.runs, record.runs), record.machine
end
sheet:note [[The gain is over cluster with a flat histogram. Methods within two standard errors of the best
    share its place.]]
sheet:note "The multibond method is that of Janke and Kappler (1995), and the demon method that of Rummukainen (1993)."
sheet:note("%s", machine)
fh.plot {
    name = "methods",
    panels = panels,
    caption = [[The CPU time of one independent sample at the transition, for each method on five models. The colour is
        the update, and the symbol the ensemble. All methods of one size share the weights of one seed.]],
}
sheet:write()
