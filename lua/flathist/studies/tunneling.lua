-- The runs and fits behind Table I and Fig. 2, on the full window. The paper does not give its sizes.
local fh = require "flathist"
local record = require "flathist.runs.record"
local seeds = require "flathist.studies.seeds"

local study = {}

-- For each size, the sweeps of CU and of SSU over all seeds. They give CU some hundreds of round trips, and SSU
-- from 20 to as many. The quick profile takes the first `quick` sizes. At sigma = 0.6 there is no dip below L = 1024,
-- and at 16384 one walker may never finish learning the full window.
-- stylua: ignore
local PLANS = {
    ["chain-q6-sigma0.7"] = { quick = 3, { 256, 2e6, 2e6 }, { 512, 2e6, 2e6 }, { 1024, 3e6, 3e6 }, { 2048, 4e6, 3e6 } },
    ["chain-q3-sigma0.6"] = { quick = 4, { 256, 4e5, 3e5 }, { 512, 4e5, 3e5 }, { 1024, 6e5, 4e5 }, { 2048, 1e6, 4e5 },
                              { 3072, 1e6 }, { 4096, 1e6, 4e5 }, { 8192, 1e6, 4e5 } },
    ["chain-q3-sigma0.4"] = { quick = 4, { 256, 4e5, 3e5 }, { 512, 4e5, 4e5 }, { 1024, 1e6, 6e5 }, { 2048, 1e6, 6e5 },
                              { 4096, 1e6 } },
    ["square-q7"] = { quick = 4, { 12, 2e6, 2e6 }, { 16, 2e6, 3e6 }, { 24, 4e6, 6e6 }, { 32, 4e6, 8e6 },
                      { 48, 4e6, 1e7 } },
    ["square-q10"] = { quick = 4, { 12, 2e6, 4e6 }, { 16, 2e6, 6e6 }, { 24, 4e6, 8e6 }, { 32, 6e6, 1e7 },
                       { 48, 8e6, 1.2e7 } },
}

--- The two kinds of end point: the peaks at equal heights, and <E> +- one standard deviation at T_c(C_v).
---@alias flathist.Ends "peaks"|"deviation"

---@class flathist.Tunneling
---@field size integer
---@field distance number between the ends
---@field single flathist.Estimate?
---@field cluster flathist.Estimate?

study.name = require("flathist.studies.methods").name

local function key_of(model)
    return ("%s-q%d%s"):format(model.lattice, model.q, model.sigma and "-sigma" .. model.sigma or "")
end

local function plan_of(model)
    local plan = PLANS[key_of(model)]
    return { table.unpack(plan, 1, fh.by_profile { quick = plan.quick, paper = #plan }) }
end

local function request_for(model)
    local boundary = model.lattice == "square" and "helical" or nil
    return { lattice = model.lattice, q = model.q, sigma = model.sigma, boundary = boundary }
end

-- The ends come from a run of their own, on the auto window, which places them several times better.
local function measure_size(model, size, cluster_sweeps, single_sweeps)
    local shared = request_for(model)
    shared.size = size
    local sites = model.sigma and size or size * size
    local count = sites > 1000 and 4 or 8
    local sweeps = model.sigma and math.min(6e6, 1.5e10 // size) or 2e6
    local peaks = fh.run { shared, ensemble = "optimal", sweeps = sweeps }
    shared.walkers = 1
    local clusters =
        fh.simulate { shared, window = "full", seed = seeds.first(count), sweeps = cluster_sweeps // count }
    local singles = single_sweeps
        and fh.simulate {
            shared,
            update = "single",
            weights = fh.join(clusters),
            sweeps = single_sweeps // count,
        }
    local function times(low, high, distance)
        return {
            size = size,
            distance = distance.value * sites,
            single = singles and seeds.between(singles, low, high, distance),
            cluster = seeds.between(clusters, low, high, distance),
        }
    end
    local mean = peaks:thermo(peaks.tc_cv)
    local deviation = peaks.tc_cv.value * (mean.cv / sites) ^ 0.5
    return {
        deviation = times(mean.energy.value - deviation, mean.energy.value + deviation, 2 * deviation),
        peaks = peaks.latent_heat and times(peaks.energy_ordered, peaks.energy_disordered, peaks.latent_heat),
    },
        fh.join({ peaks }, seeds.as_parts(fh.join(clusters, singles or {})))
end

local function measure(model)
    local times, runs = { peaks = {}, deviation = {} }, {}
    for i, entry in ipairs(plan_of(model)) do
        local found, own = measure_size(model, table.unpack(entry))
        times.deviation[i], times.peaks[#times.peaks + 1], runs =
            found.deviation, found.peaks, fh.join(runs, own)
    end
    return times, runs
end

-- Both take the weights of a cluster run, and the ends of the multibond one.
local function measure_rivals(model)
    local shared = request_for(model)
    shared.size = fh.map(plan_of(model), function(entry)
        return entry[1]
    end)
    local learned = fh.simulate { shared, window = "full", sweeps = 1 }
    local runs = fh.simulate {
        shared,
        update = { "multibond", "demon" },
        weights = function(point)
            return learned:find { size = point.size }
        end,
        sweeps = 1e6,
        round_trips = fh.by_profile { quick = 50, paper = 80 },
    }
    local times = fh.collect(runs:where { update = "multibond", trip_ends = "peaks" }, function(run)
        local low, high, demon =
            run.energy_ordered, run.energy_disordered, runs:find { size = run.size, update = "demon" }
        return {
            size = run.size,
            multibond = run:tunneling_between(low, high),
            demon = demon:tunneling_between(low, high),
        }
    end)
    return times, runs
end

--- Our own exponents of the multibond and demon methods, on the square lattice, where the paper quotes theirs.
---@param model { lattice: string, q: integer }
---@return flathist.Estimate? multibond
---@return flathist.Estimate? demon
---@return table[] runs
function study.rivals(model)
    if model.lattice ~= "square" then
        return nil, nil, {}
    end
    local stored = record.of("rivals-square-q" .. model.q, function()
        return measure_rivals(model)
    end)
    local times = stored.rows
    return fh.fit.exponent(fh.points(times, "size", "multibond")),
        fh.fit.exponent(fh.points(times, "size", "demon")),
        stored.runs
end

--- The tunneling times of one model of Table I, for each kind of end point.
---@param model { lattice: string, q: integer, sigma: number? }
---@return table<flathist.Ends, flathist.Tunneling[]> times
---@return flathist.Ends ends the paper's peaks, if both updates have them at three sizes
---@return table[] runs
function study.times(model)
    local stored = record.of("tunneling-times-" .. key_of(model), function()
        return measure(model)
    end)
    return stored.rows,
        #fh.points(stored.rows.peaks, "size", "single") >= 3 and "peaks" or "deviation",
        stored.runs
end

--- Writes the tables of the times themselves, one for each kind of end point.
---@param models { lattice: string, q: integer, sigma: number? }[]
function study.list_times(models)
    local columns = "model | L | SSU | CU"
    local sheets = {
        peaks = fh.sheet(
            "table1-times",
            "Tunneling times in sweeps, between the peaks of P(E), where it has two",
            columns
        ),
        deviation = fh.sheet(
            "table1-times-deviation",
            "Tunneling times in sweeps, across ⟨E⟩ ± one standard deviation at T_{c}(C_{v})",
            columns
        ),
    }
    for _, ends in ipairs { "peaks", "deviation" } do
        for _, model in ipairs(models) do
            for _, each in ipairs(study.times(model)[ends]) do
                sheets[ends]:row(study.name(model), each.size, each.single, each.cluster)
            end
        end
        sheets[ends]:write()
    end
end

--- The exponents against L and against E_d - E_o, with their fits. On the square lattice that distance grows as L^2, so
--- its power is doubled to compare with z.
---@param model { lattice: string }
---@param times flathist.Tunneling[]
---@param update string
---@return flathist.Estimate z
---@return flathist.Fit
---@return flathist.Estimate by_distance
---@return flathist.Fit
function study.exponents(model, times, update)
    local by_size, by_distance = fh.points(times, "size", update), fh.points(times, "distance", update)
    return fh.fit.exponent(by_size),
        fh.fit.power_law(by_size),
        (model.lattice == "square" and 2 or 1) * fh.fit.exponent(by_distance),
        fh.fit.power_law(by_distance)
end

return study
