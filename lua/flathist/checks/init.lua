-- The comparisons of `make check`. Each function simulates, and returns a list of comparisons.
local comparison = require "flathist.studies.comparison"
local fh = require "flathist"
local methods = require "flathist.studies.methods"
local timing = require "flathist.studies.timing"

local checks = {}
local compare, compare_averages = comparison.add, comparison.add_averages

local function by_every_method(model, sweeps, ...)
    local others =
        { { update = "mixed", ensemble = "tempering" }, { update = "heat-bath" }, { update = "mixed" }, ... }
    local cases = fh.collect(fh.join(methods.serving(model), others), function(method)
        return methods.serves(method.update, model)
            and timing.changed(model, { update = method.update, ensemble = method.ensemble })
    end)
    cases.window, cases.sweeps = "full", sweeps
    return fh.simulate(cases)
end

local SMALL_MODELS = {
    { { q = 3, sigma = 0.5, size = 10 }, 1.3 }, -- even, so it has the distance L/2
    { { q = 2, sigma = 0.8, size = 13 }, 1.1 },
    { { q = 6, sigma = 0.3, size = 8 }, 1.7 },
    { { q = 2, lattice = "square", size = 4 }, 1.2 },
    { { q = 7, lattice = "square", size = 3 }, 0.8 },
    { { q = 3, lattice = "square", size = 4, boundary = "helical" }, 1.0 },
}

--- Small chains and tori against enumeration, for every update and ensemble.
---@param sweeps number
---@return flathist.Comparison[]
function checks.enumerated(sweeps)
    local list = {}
    for _, case in ipairs(SMALL_MODELS) do
        local model, temperature = table.unpack(case)
        local exact = fh.exact.enumerate(model):thermo(temperature)
        local runs = by_every_method(model, sweeps, { update = "literal" })
        for _, run in ipairs(runs) do
            compare_averages(
                list,
                run,
                temperature,
                exact,
                { "energy", "cv", "free_energy", "magnetization", "chi" }
            )
        end
    end
    return list
end

local function require_flat(list, name, run)
    local passed = run.converged and run.flatness >= 0.3 and run.round_trips >= 20
    local text = "%s: flatness %.2f from %d round trips"
    table.insert(
        list,
        { name = text:format(name, run.flatness, run.round_trips), allowance = 0, passed = passed }
    )
end

--- With no option but the model, learning must give a flat histogram and enough round trips.
---@param sizes { chain: integer[], square: integer[] }
---@return flathist.Comparison[]
function checks.learning(sizes)
    local list = {}
    local runs = fh.simulate {
        { q = { 2, 3, 6, 12 }, sigma = { 0.2, 0.5, 0.9 }, size = sizes.chain },
        { q = { 2, 7, 10, 20 }, lattice = "square", size = sizes.square },
        sweeps = 1e6, -- stays at the hot end of sigma = 0.2 are long, and make a shorter histogram ragged
        round_trips = 40,
    }
    for _, run in ipairs(runs) do
        require_flat(list, run.label, run)
    end
    return list
end

-- A random tree, with further edges at random.
local function uneven_graph()
    local edges, density = {}, 0.8 * math.random() ^ 2
    for j = 2, math.random(3, 12) do
        local parent = math.random(j - 1)
        for i = 1, j - 1 do
            if i == parent or math.random() < density then
                table.insert(edges, { i, j, 10 ^ (3 * math.random() - 1.5) })
            end
        end
    end
    return { q = math.random(2, 5), couplings = edges }
end

--- Graphs of up to 12 sites whose couplings span three decades, against enumeration. The first is a chain with
--- one bond that is a hundred times as strong as the others.
---@param count integer
---@return flathist.Comparison[]
function checks.uneven_graphs(count)
    local graphs, list = { { q = 3, couplings = {} }, sweeps = 5e5 }, {}
    for i = 1, 11 do
        graphs[1].couplings[i] = { i, i + 1, i == 6 and 100 or 1 }
    end
    math.randomseed(1)
    for n = 2, count do
        graphs[n] = uneven_graph()
    end
    for n, run in ipairs(fh.simulate(graphs)) do
        local name, temperature = ("uneven graph %d"):format(n), ({ 10, 1, 3 })[n % 3 + 1]
        local row, exact = run:thermo(temperature), fh.exact.enumerate(graphs[n]):thermo(temperature)
        require_flat(list, name, run)
        if row.warning_codes[1] == "wide_bins" then -- as the warning advises
            row = fh.run({ graphs[n], sweeps = graphs.sweeps, bins = 1024 }):thermo(temperature)
        end
        compare(
            list,
            ("%s T=%g free_energy"):format(name, temperature),
            row.free_energy,
            exact.free_energy,
            row.reliable
        )
    end
    return list
end

local function against_kaufman(runs)
    local list = {}
    for _, run in ipairs(runs) do
        for _, temperature in ipairs { 0.7, 1, 1.135, 1.3, 2.5 } do
            local exact = fh.exact.kaufman(run.size, temperature)
            compare_averages(list, run, temperature, exact, { "energy", "cv", "free_energy" })
        end
    end
    return list
end

--- Two states on a 16 x 16 torus against Kaufman's partition function.
---@param sweeps number
---@return flathist.Comparison[]
function checks.kaufman(sweeps)
    return against_kaufman(by_every_method({ q = 2, lattice = "square", size = 16 }, sweeps))
end

--- The same on 24 x 24 sites with several windows, and with those runs merged.
---@param sweeps number
---@return flathist.Comparison[]
function checks.windows(sweeps)
    local runs = fh.simulate {
        q = 2,
        lattice = "square",
        size = 24,
        window = "full",
        windows = { 2, 6, 16 },
        sweeps = sweeps,
    }
    local merged = fh.merge(runs, { output = runs[1].path .. ".merged", force = true })
    return against_kaufman(fh.join(runs, { merged }))
end

-- The name, the key of the exact value, the power of 1/L in the leading correction, and the measurement.
local FIRST_ORDER = {
    { "T_c", "temperature", 2, "tc_cv" },
    { "e_o", "energy_ordered", 1, "energy_ordered" },
    { "e_d", "energy_disordered", 1, "energy_disordered" },
    { "latent heat", "latent_heat", 1, "latent_heat" },
    {
        "2f^s",
        "tension",
        1,
        function(run)
            return run.interface_free_energy and run.interface_free_energy / run.size
        end,
    },
}

--- The first-order transition, extrapolated in L.
---@param q integer
---@param sizes integer[]
---@param round_trips integer
---@return flathist.Comparison[]
function checks.first_order(q, sizes, round_trips)
    local runs = fh.simulate { q = q, lattice = "square", size = sizes, round_trips = round_trips }
    local list = {}
    for _, quantity in ipairs(FIRST_ORDER) do
        local name, key, power, field = table.unpack(quantity)
        comparison.add_limit(list, name, runs, field, power, fh.exact.square(q)[key])
    end
    return list
end

local function pooled_error(estimates)
    local squares = 0
    for _, each in ipairs(estimates) do
        squares = squares + each.error ^ 2 / #estimates
    end
    return math.sqrt(squares)
end

local function values_of(estimates)
    return fh.map(estimates, function(each)
        return each.value
    end)
end

--- tau_eff against its definition, the scatter of <E> over 400 short runs; and its error against its own scatter
--- over 40 seeds. All have the same weights.
---@param model table
---@param sweeps number of each short run, which should be a hundred times the slowest relaxation
---@return flathist.Comparison[]
function checks.effective_time(model, sweeps)
    local SHORT_RUNS, SEEDS = 400, 40
    local first = fh.run { model, window = "full", sweeps = 10 * sweeps }
    local function at_the_peak(count, length, walkers)
        local seeds = fh.range(1, count, count)
        return fh.map(
            fh.simulate { model, weights = first, seed = seeds, sweeps = length, walkers = walkers },
            function(run)
                return run:thermo(first.tc_cv)
            end
        )
    end
    local function column(rows, name)
        return fh.map(rows, function(row)
            return row[name]
        end)
    end
    local long = at_the_peak(SEEDS, 10 * sweeps, 4)
    local time, deviation = fh.mean(values_of(column(long, "tau_eff")))
    local variance = fh.mean(values_of(column(long, "cv"))) * first.tc_cv.value ^ 2 / first.sites
    local _, scatter = fh.mean(values_of(column(at_the_peak(SHORT_RUNS, sweeps, 1), "energy")))
    local by_scatter = fh.estimate(1, math.sqrt(2 / (SHORT_RUNS - 1))) * scatter ^ 2 * sweeps / (2 * variance)
    local calibration = deviation / pooled_error(column(long, "tau_eff"))

    local list = {}
    local name = ("%s tau_eff = %s"):format(first.label, time)
    compare(list, name .. " over that of 400 runs", time / by_scatter, 1, first.reliable)
    compare(
        list,
        name .. " scatter over error",
        fh.estimate(calibration, 1 / math.sqrt(2 * (SEEDS - 1))),
        1,
        first.reliable
    )
    return list
end

return checks
