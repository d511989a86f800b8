-- Error bars against exact answers, over many seeds, for `make trust`.
local failure = require "flathist.failure"
local fh = require "flathist"
local simulate = require "flathist.runs.simulate"
local solvable = require "flathist.exact.solvable"
local timing = require "flathist.studies.timing"

---@class flathist.TrustCase
---@field [1] string its name
---@field [2] table the request, with an ample number of `sweeps`
---@field [3] number? the temperature at which averages are compared, if the model has exact ones
---@field [4] (fun(temperature: number): table)? the exact averages; by default from enumeration
---@field reference table? in place of exact answers: what differs in a far longer run of the model
---@field merged table[]? the ways in which the runs differ that are merged for each seed
---@field same_weights boolean? for all seeds, which lets the times be checked too

---@class flathist.Distance
---@field seed integer
---@field quantity string
---@field value number in standard errors

---@class flathist.Trial
---@field distances flathist.Distance[] of the results that were called reliable
---@field reliable number the share of runs that were, at all lengths
---@field ample number the same at the ample length

local trust = {}

-- Each seed is stopped and judged at these shares of the ample length.
local LENGTHS = { 1 / 1000, 1 / 100, 1 / 30, 1 / 10, 1 / 3, 1 }
local LEAST_SCATTER, MOST_SCATTER, LEAST_RELIABLE = 0.8, 1.2, 0.95

-- An error is itself an estimate, often from 24 blocks, so right errors give distances that follow Student's t.
-- That passes 5 once in 21000 results, and 6 once in 290000. A single case has too few results for a share of far ones.
local FAR, ONE_FAR_IN, FURTHEST = 5, 5000, 6

trust.RULE = (
    "A row passes if its scatter is %g to %g of the error, no result is %d standard errors off, and %d%% of the ample "
    .. "runs are reliable. The scatter may miss by two of its own errors, and so may the share of a single case. Of "
    .. "all results together, at most one in %d may be %d errors off."
):format(LEAST_SCATTER, MOST_SCATTER, FURTHEST, 100 * LEAST_RELIABLE, ONE_FAR_IN, FAR)

-- These have no exact value. Their error is checked against their scatter about the mean of the ample runs.
local WITHOUT_ANSWER = { "tunneling_time", "latent_heat", "tau_eff" }

local function model_of(request)
    local model = {}
    for _, parameter in ipairs(require("flathist.parameters").all) do
        model[parameter.name] = parameter.of_model and request[parameter.name] or nil
    end
    return model
end

local function enumerated(request)
    local levels = fh.exact.enumerate(model_of(request))
    return function(temperature)
        return levels:thermo(temperature)
    end
end

local function compare(distances, seed, result, exact, quantities)
    for _, quantity in ipairs(result.reliable and quantities or {}) do
        local measured = result[quantity]
        if measured and exact and exact[quantity] then
            local gap = measured - exact[quantity]
            local value = gap.value / gap.error
            table.insert(distances, { seed = seed, quantity = quantity, value = value })
        end
    end
end

-- A time depends on the weights, so a case that checks one shares them. Its ends must be of one kind too.
local function compare_with_mean(distances, runs)
    local alike = runs:where { reliable = true, trip_ends = runs[1].trip_ends }
    for _, quantity in ipairs(WITHOUT_ANSWER) do
        local points = fh.points(alike, "seed", quantity)
        local mean = fh.mean(fh.map(points, function(point)
            return point[2].value
        end))
        for _, run in ipairs(#points > 2 and alike or {}) do
            compare(distances, run.seed, run, { [quantity] = mean.value }, { quantity })
        end
    end
end

-- The parts share the sweeps, and each has a seed of its own. Very short parts may have no energy in common, and the
-- refusal to merge them counts as a run that is not reliable.
local function merged_runs(options, parts)
    local merged, shared = {}, timing.changed(options, {})
    shared.seed, shared.sweeps = nil, nil
    for _, seed in ipairs(options.seed) do
        local cases = fh.map(parts, function(part, i)
            return timing.changed(part, { seed = 100 * seed + i, sweeps = options.sweeps // #parts + 1 })
        end)
        local runs = fh.simulate(timing.changed(shared, cases))
        local ok, result = pcall(fh.merge, runs, { output = runs[1].path .. ".merged", force = true })
        if not (ok or failure.is(result) and result.message:find "do not overlap") then
            error(result, 0)
        end
        merged[seed] = ok and result or nil
    end
    return merged
end

-- The right averages at the case's temperature, and the right peak of C_v.
local function answers(case)
    local _, request, temperature, averages = table.unpack(case)
    if case.reference then
        return table.unpack(simulate.afresh(function()
            local run = fh.run(timing.changed(model_of(request), case.reference))
            return { run:thermo(temperature), run:summary() }
        end))
    end
    averages = temperature and (averages or enumerated(request))
    local peak = {}
    if temperature and not request.temperature then
        peak.tc_cv, peak.cv_max = solvable.peak(averages, "cv", temperature)
    end
    return temperature and averages(temperature), peak
end

--- Runs one case.
---@param case flathist.TrustCase
---@param seeds integer
---@return flathist.Trial
function trust.measure(case, seeds)
    local _, request, temperature = table.unpack(case)
    local exact, peak = answers(case)
    local distances, reliable = {}, {}
    local function judge_run(run, seed)
        local row = run:thermo(temperature or run.tc_cv or 1)
        compare(
            distances,
            seed,
            row,
            exact,
            { "energy", "cv", "free_energy", "magnetization", "chi", "binder_m" }
        )
        compare(distances, seed, run, peak, { "tc_cv", "cv_max" })
        return row.reliable and run.reliable
    end
    simulate.afresh(function()
        local options = { seed = fh.range(1, seeds, seeds) }
        for key, value in pairs(request) do
            options[key] = value
        end
        options.weights = case.same_weights and fh.run { model_of(request), sweeps = 1 } or nil
        for i, share in ipairs(LENGTHS) do
            options.sweeps, reliable[i] = math.ceil(share * request.sweeps), 0
            local runs = case.merged and merged_runs(options, case.merged) or fh.simulate(options)
            for seed = 1, seeds do
                reliable[i] = reliable[i] + (runs[seed] and judge_run(runs[seed], seed) and 1 or 0) / seeds
            end
            if share == 1 and case.same_weights then
                compare_with_mean(distances, runs)
            end
        end
    end)
    return { distances = distances, reliable = fh.mean(reliable).value, ample = reliable[#reliable] }
end

-- The root mean square of the distances is the scatter over the error. Those of one seed are correlated, so its own
-- error is from the scatter between seeds.
local function scatter_of(distances)
    local by_seed, squares, furthest = {}, 0, 0
    for _, distance in ipairs(distances) do
        if distance.value ~= distance.value then -- NaN would pass every comparison
            return nil, math.huge
        end
        squares, furthest =
            squares + distance.value ^ 2 / #distances, math.max(furthest, math.abs(distance.value))
    end
    local seeds = {}
    for _, distance in ipairs(distances) do
        seeds[#seeds + 1] = not by_seed[distance.seed] and distance.seed or nil
        by_seed[distance.seed] = (by_seed[distance.seed] or 0) + (distance.value ^ 2 - squares) / #distances
    end
    local variance = 0
    for _, seed in ipairs(seeds) do
        variance = variance + by_seed[seed] ^ 2 * #seeds / (#seeds - 1)
    end
    return #seeds > 1 and fh.estimate(squares, math.sqrt(variance)) ^ 0.5 or nil, furthest
end

--- Applies the rule.
---@param trial flathist.Trial
---@param seeds integer? of a single case
---@return flathist.Estimate? scatter
---@return number furthest
---@return boolean passed
function trust.judge(trial, seeds)
    local scatter, furthest = scatter_of(trial.distances)
    local chance = seeds and 2 * math.sqrt(LEAST_RELIABLE * (1 - LEAST_RELIABLE) / seeds) or 0
    local far = fh.collect(trial.distances, function(distance)
        return math.abs(distance.value) >= FAR
    end)
    local passed = (seeds ~= nil or #far <= #trial.distances / ONE_FAR_IN)
        and fh.verdict.less(scatter, LEAST_SCATTER) ~= "holds"
        and fh.verdict.less(MOST_SCATTER, scatter) ~= "holds"
    return scatter,
        furthest,
        passed and scatter ~= nil and furthest < FURTHEST and trial.ample >= LEAST_RELIABLE - chance - 1e-9
end

--- The histogram of the distances. Its errors take them as independent, and so are too small.
---@param distances flathist.Distance[]
---@return flathist.Point[]
function trust.density(distances)
    local width, counts, points = 0.25, {}, {}
    for _, distance in ipairs(distances) do
        local bin = math.floor(math.max(-FAR, math.min(FAR, distance.value)) / width)
        counts[bin] = (counts[bin] or 0) + 1
    end
    for bin = -FAR / width, FAR / width do
        local count = counts[bin]
        points[#points + 1] = count
            and { (bin + 0.5) * width, fh.estimate(count, math.sqrt(count)) / (width * #distances) }
    end
    return points
end

return trust
