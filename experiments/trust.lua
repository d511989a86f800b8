-- Are the error bars right whenever a result is called reliable? Many seeds of models with exact answers, each
-- stopped at lengths from far too short to ample. Everything is simulated anew.
local failure = require "flathist.failure"
local fh = require "flathist"
local random_test = require "flathist.checks.random_test"
local solvable = require "flathist.exact.solvable"
local trust = require "flathist.checks.trust"

local SEEDS, RANDOM_SEED, RANDOM_RUNS = 20, 1, 3000

local function ring(q, size)
    return solvable.averages(solvable.ring(q, size), size)
end
local function torus(size)
    return function(temperature)
        return fh.exact.kaufman(size, temperature)
    end
end
local function mean_field(q, size)
    return solvable.averages(solvable.complete_graph(q, size), size)
end
local function square(q, size, request)
    request.q, request.lattice, request.size = q, "square", size
    return request
end
local function all_pairs(q, size, request)
    request.q, request.size = q, size
    function request.couplings()
        return 1 / size
    end
    return request
end
local function continuous_ring(name, spin, components, update, sweeps)
    local request =
        { spin = spin, components = components, size = 12, update = update, window = "full", sweeps = sweeps }
    return { name, request, 0.5, solvable.averages(solvable.continuous_ring(spin, components or 3, 12), 12) }
end
local function triangular(r, dx, dy)
    return (r == 1 or dx * dy == 1) and 1 or 0
end
local branches, uneven = {}, {}
for i = 2, 48 do
    branches[i - 1] = { i // 2, i, 1 + i % 3 / 2 }
end
for i = 0, 19 do
    uneven[i + 1] = { i // 2, (i // 2 + 1 + i % 2 * 2) % 10, 0.5 + i * 7 % 5 / 4 }
end
local tree = solvable.averages(solvable.tree(3, branches), 48)

-- A name, a request with ample sweeps, a temperature, and the exact averages unless enumeration gives them. No model
-- that is long enough to be steered has exact ones. That case takes them from a run without steering or windows.
-- stylua: ignore
local CASES = {
    { "ring, q = 3", { q = 3, size = 32, sweeps = 8e5 }, 0.4, ring(3, 32) },
    { "ring, q = 2, canonical", { q = 2, size = 200, temperature = 0.5, sweeps = 1e5 }, 0.5, ring(2, 200) },
    { "long-range chain", { q = 3, sigma = 0.5, size = 10, sweeps = 2e5 }, 1.3 },
    { "long-range chain, literal", { q = 6, sigma = 0.3, size = 8, update = "literal", sweeps = 1e5 }, 1.7 },
    { "long-range chain, single", { q = 2, sigma = 0.8, size = 13, update = "single", sweeps = 3e5 }, 1.1 },
    { "Ising torus", square(2, 16, { sweeps = 3e5 }), 1.14, torus(16) },
    { "Ising torus, single", square(2, 8, { update = "single", sweeps = 6e5 }), 1.2, torus(8) },
    { "Ising torus, full", square(2, 12, { window = "full", sweeps = 4e5 }), 1, torus(12) },
    { "Ising torus, canonical", square(2, 24, { temperature = 1.13, sweeps = 5e4 }), 1.135, torus(24) },
    { "3 × 3, q = 30", square(30, 3, { sweeps = 6e5 }), 0.56 },
    { "3 × 3, q = 30, canonical", square(30, 3, { temperature = 0.5, sweeps = 1e6 }), 0.5 },
    { "mean field", all_pairs(6, 32, { sweeps = 3e5 }), 0.24, mean_field(6, 32) },
    { "mean field, canonical", all_pairs(4, 64, { temperature = 0.3, update = "single", sweeps = 2e5 }),
      0.3, mean_field(4, 64) },
    { "tree", { q = 3, couplings = branches, sweeps = 6e5 }, 0.55, tree },
    { "graph, single", { q = 4, couplings = uneven, update = "single", sweeps = 4e5 }, 0.9 },
    { "graph, Wang-Landau", { q = 3, couplings = uneven, scheme = "wang-landau", sweeps = 2e5 }, 1 },
    { "multibond, graph", { q = 4, couplings = uneven, update = "multibond", sweeps = 2e5 }, 0.9 },
    { "demon, Ising torus", square(2, 8, { update = "demon", sweeps = 1e5 }), 1.2, torus(8) },
    { "optimal, mean field", all_pairs(6, 32, { ensemble = "optimal", sweeps = 3e5 }), 0.24, mean_field(6, 32) },
    { "1/k, Ising torus", square(2, 8, { ensemble = "1/k", update = "single", sweeps = 5e5 }), 1.2, torus(8) },
    { "heat bath, Ising torus", square(2, 16, { update = "heat-bath", sweeps = 6e5 }), 1.14, torus(16) },
    { "mixed, Ising torus", square(2, 16, { update = "mixed", ensemble = "optimal", sweeps = 1e5 }), 1.14, torus(16) },
    { "tempering, mean field", all_pairs(6, 48, { ensemble = "tempering", sweeps = 6e5 }), 0.24, mean_field(6, 48) },
    { "tempering, Ising torus", square(2, 12, { update = "heat-bath", ensemble = "tempering", window = "full",
      sweeps = 4e6 }), 1, torus(12) },
    { "windows, Ising torus", square(2, 12, { window = "full", windows = 6, sweeps = 4e5 }), 1, torus(12) },
    { "windows, mean field", all_pairs(6, 32, { windows = 4, sweeps = 3e5 }), 0.24, mean_field(6, 32) },
    { "windows, optimal, mean field", all_pairs(6, 96, { windows = 6, ensemble = "optimal", sweeps = 3e5 }), 0.24,
      mean_field(6, 96) },
    { "steered, 32 windows", { q = 3, sigma = 0.5, size = 1024, windows = 32, walkers = 2, measure_every = 8,
      sweeps = 6e5 }, 1.68, reference = { measure_every = 1, ensemble = "optimal", sweeps = 6e6 } },
    { "merged, Ising torus", square(2, 12, { window = "full", sweeps = 4e5 }), 1, torus(12),
      merged = { {}, { windows = 3 } } },
    { "merged, mean field", all_pairs(6, 32, { sweeps = 4e5 }), 0.24, mean_field(6, 32),
      merged = { { window = "full" }, { ensemble = "optimal" }, { windows = 2 } } },
    continuous_ring("XY ring", "vector", 2, "cluster", 3e5),
    continuous_ring("XY ring, single", "vector", 2, "single", 3e5),
    continuous_ring("Heisenberg ring", "vector", 3, "cluster", 1.2e7),
    continuous_ring("Heisenberg ring, single", "vector", 3, "single", 6e6),
    continuous_ring("nematic ring", "nematic", nil, "cluster", 1e6),
    continuous_ring("nematic ring, single", "nematic", nil, "single", 3e5),
    { "four XY spins", { spin = "vector", components = 2, sigma = 0.5, size = 4, window = "full", sweeps = 3e5 },
      1, solvable.averages(solvable.xy_chain(4, 0.5), 4) },
    { "shallow dip, same weights", square(6, 10, { sweeps = 5e5 }), same_weights = true },
    { "triangular, same weights", square(6, 10, { couplings = triangular, sweeps = 2e5 }), same_weights = true },
}

local rows, pooled, failed = {}, { distances = {}, reliable = 0, ample = 0 }, 0
local function add_row(name, result, count)
    local scatter, furthest, passed = trust.judge(result, count)
    local function percent(share)
        return math.floor(100 * share + 0.5)
    end
    local worst = tonumber(("%.1f"):format(furthest))
    table.insert(rows, {
        name,
        #result.distances,
        scatter,
        worst,
        percent(result.reliable),
        percent(result.ample),
        passed and "pass" or "FAIL",
    })
    failed = failed + (passed and 0 or 1)
end
for _, case in ipairs(CASES) do
    local result = trust.measure(case, SEEDS)
    add_row(case[1], result, SEEDS)
    table.move(result.distances, 1, #result.distances, #pooled.distances + 1, pooled.distances)
    pooled.reliable, pooled.ample =
        pooled.reliable + result.reliable / #CASES, pooled.ample + result.ample / #CASES
end
add_row("all", pooled)

fh.table {
    name = "trust",
    title = ("Results that were called reliable, against exact answers, over %d seeds"):format(SEEDS),
    columns = {
        "case",
        "results",
        "scatter/error",
        "worst distance",
        "% reliable",
        "% of the ample",
        "verdict",
    },
    rows = rows,
    notes = { trust.RULE, ("%d passed, %d failed"):format(#rows - failed, failed) },
}
fh.plot {
    name = "trust",
    x = { label = "distance from the exact value, in standard errors", from = -5.5, to = 5.5 },
    y = { label = "density", log = true, from = 3e-5, to = 3 },
    { points = trust.density(pooled.distances), label = "reliable results" },
    {
        curve = function(x)
            return math.exp(-x * x / 2) / math.sqrt(2 * math.pi)
        end,
        from = -5,
        to = 5,
        label = "Gaussian",
    },
}

local random = random_test.measure(RANDOM_SEED, RANDOM_RUNS)
local scatter, furthest = trust.judge { distances = random.distances, ample = 1 }
fh.table {
    name = "trust-random",
    title = "Models, options and ways of reading that were drawn at random, against exact answers",
    columns = {
        "runs",
        "results",
        "scatter/error",
        "worst distance",
        "% of the ample rows",
        "faults",
        "verdict",
        "not learned",
    },
    rows = {
        {
            random.runs,
            #random.distances,
            scatter,
            tonumber(("%.1f"):format(furthest)),
            math.floor(100 * random.reliable / random.covered),
            #random.faults,
            random_test.passes(random) and "pass" or "FAIL",
            #random.unlearned,
        },
    },
    notes = { random_test.RULE },
}
for _, fault in ipairs(fh.join(random.faults, random.unlearned)) do
    print(fault)
end
failed = failed + (random_test.passes(random) and 0 or 1)
if failed > 0 then
    failure.raise(1, "%d rows failed", failed)
end
