-- Every update and ensemble on the same problems, with the same learned S(E) and the same two ends.
local fh = require "flathist"
local parameters = require "flathist.parameters"
local record = require "flathist.runs.record"
local simulate = require "flathist.runs.simulate"
local timing = require "flathist.studies.timing"

local study = {}

---@class flathist.Method
---@field name string
---@field update string
---@field ensemble string

---@class flathist.Cost
---@field size integer
---@field method string
---@field tunneling flathist.Estimate
---@field tau_eff flathist.Estimate
---@field nanoseconds flathist.Estimate for each spin and sweep
---@field sample flathist.Estimate milliseconds for 2 tau_eff sweeps
---@field reliable boolean

--- `literal` is left out: it makes the moves of `cluster`, slowly.
---@type flathist.Method[]
study.ALL = {}
for _, update in ipairs { "cluster", "single", "multibond", "demon" } do
    local rival = update == "multibond" or update == "demon"
    for _, ensemble in ipairs(rival and { "flat" } or { "flat", "optimal", "1/k" }) do
        local name = ensemble == "flat" and update or update .. ", " .. ensemble
        table.insert(study.ALL, { name = name, update = update, ensemble = ensemble })
    end
end

---@param update string
---@param model table
---@return boolean
function study.serves(update, model)
    return (
        pcall(
            parameters.check,
            timing.changed(model, { update = update, size = model.size or not model.couplings and 8 or nil })
        )
    )
end

---@param model table
---@return flathist.Method[]
function study.serving(model)
    return fh.collect(study.ALL, function(method)
        return study.serves(method.update, model) and method
    end)
end

---@param model { lattice: string?, q: integer?, spin: string?, sigma: number? }
---@return string
function study.name(model)
    return ("%s, %s%s"):format(
        model.lattice or "chain",
        model.spin or "q = " .. model.q,
        model.sigma and ", σ = " .. model.sigma or ""
    )
end

--- The same as part of a file's name.
---@param model { lattice: string?, q: integer?, spin: string?, sigma: number? }
---@return string
function study.file_name(model)
    return ("%s-%s%s"):format(
        model.lattice or "chain",
        model.spin or "q" .. model.q,
        model.sigma and "-sigma" .. model.sigma or ""
    )
end

-- A shared machine's speed drifts, so all runs grow by turns, and the scatter of the parts gives the error.
local PARTS = 4

-- Returns the runs, and their nanoseconds for each spin and sweep.
local function grow_by_turns(cases)
    local runs, times = fh.simulate(cases), {}
    for i, run in ipairs(runs) do
        times[i], cases[i].sweeps, cases[i].round_trips = { run.ns_per_spin }, run.sweeps_done, nil
    end
    for part = 2, PARTS do
        local before = runs
        runs = fh.simulate(fh.map(cases, function(case)
            return timing.changed(case, { sweeps = part * case.sweeps })
        end))
        for i, run in ipairs(runs) do
            local spins = run.sites * (run.sweeps_done - before[i].sweeps_done)
            times[i][part] = 1e9 * (run.production_seconds - before[i].production_seconds) / spins
        end
    end
    return runs, fh.map(times, function(parts)
        return (fh.mean(parts))
    end)
end

-- One kind of end point serves all sizes of a model. Both come from the flat cluster run.
local function ends_of(run, by_peaks)
    if by_peaks then
        return run.energy_ordered, run.energy_disordered
    end
    local mean = run:thermo(run.tc_cv)
    local deviation = run.tc_cv.value * math.sqrt(mean.cv.value / run.sites)
    return mean.energy.value - deviation, mean.energy.value + deviation
end

-- Simulates anew, since the cost is part of the result.
local function measure(model, sizes, effort)
    local methods, cases = study.serving(model), {}
    return simulate.afresh(function()
        for _, weights in ipairs(fh.simulate { model, size = sizes, sweeps = 1 }) do
            for _, method in ipairs(methods) do
                table.insert(
                    cases,
                    timing.changed(model, {
                        size = weights.size,
                        weights = weights,
                        update = method.update,
                        ensemble = method.ensemble,
                        sweeps = effort[method.update].sweeps // PARTS,
                        round_trips = effort[method.update].round_trips / PARTS,
                    })
                )
            end
        end
        local runs, nanoseconds = grow_by_turns(cases)
        local references = runs:where { update = "cluster", ensemble = "flat" }
        local by_peaks = #references:where { trip_ends = "peaks" } == #sizes
        local costs = fh.map(runs, function(run, i)
            local reference = references:find { size = run.size }
            local row = run:thermo(reference.tc_cv)
            return {
                size = run.size,
                method = methods[(i - 1) % #methods + 1].name,
                tunneling = run:tunneling_between(ends_of(reference, by_peaks)),
                tau_eff = row.tau_eff,
                nanoseconds = nanoseconds[i],
                sample = 2e-6 * run.sites * row.tau_eff * nanoseconds[i],
                reliable = row.reliable,
            }
        end)
        return { ends = by_peaks and "peaks" or "deviation", costs = costs }, runs
    end)
end

--- The record of one model, whose rows have the kind of `ends` and the list of `costs`, by rising size.
---@param model table
---@param sizes integer[]
---@param effort table<string, { sweeps: number, round_trips: number }> the least of each, by update
---@return flathist.Record
function study.record(model, sizes, effort)
    return record.of("methods-" .. study.file_name(model), function()
        local rows, runs = measure(model, sizes, effort)
        return rows, runs, timing.machine()
    end)
end

--- Points of one field of one method's costs, against the size.
---@param costs flathist.Cost[]
---@param method string
---@param field string
---@return flathist.Point[]
function study.by_size(costs, method, field)
    return fh.collect(costs, function(cost)
        return cost.method == method and cost[field] and { cost.size, cost[field] }
    end)
end

--- The methods that no other beats by two standard errors, the cheapest first.
---@param costs flathist.Cost[] at one size
---@return string[] names
function study.best(costs)
    local ranked = fh.collect(costs, function(cost)
        return cost.reliable and cost.sample and cost
    end)
    table.sort(ranked, function(a, b)
        return a.sample.value < b.sample.value
    end)
    return fh.collect(ranked, function(cost)
        return fh.verdict.less(ranked[1].sample, cost.sample) ~= "holds" and cost.method
    end)
end

return study
