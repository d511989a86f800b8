-- Averages over seeds that each learn their own weights. A time depends on the weights, so only such an average has an
-- error that includes their learning. The seeds are always the first few, and their number is fixed beforehand.
local fh = require "flathist"

local seeds = {}

---@param count integer
---@return number[]
function seeds.first(count)
    return fh.range(1, count, count)
end

--- The mean of one estimate from each seed. It is not weighted, since the error of a time grows with its value. A few
--- seeds may agree by chance, so the error is the larger of those from their scatter and from their own errors.
---@param estimates flathist.Estimate[]
---@return flathist.Estimate
function seeds.mean(estimates)
    local own = 0
    local by_scatter = fh.mean(fh.map(estimates, function(estimate)
        own = own + estimate / #estimates
        return estimate.value
    end))
    return #estimates > 1 and by_scatter.error > own.error and by_scatter or own
end

--- The same for a field of runs, or a function of a run. Nil unless every run has it.
---@param runs table[]
---@param field string|fun(run: table): flathist.Estimate?
---@return flathist.Estimate?
function seeds.mean_of(runs, field)
    local found = fh.collect(runs, function(run)
        return type(field) == "function" and field(run) or type(field) == "string" and run[field]
    end)
    return #found == #runs and seeds.mean(found) or nil
end

--- The standard deviation of independent samples, with its error.
---@param samples number[]
---@return flathist.Estimate
function seeds.scatter(samples)
    local _, deviation = fh.mean(samples)
    return fh.estimate(deviation, deviation / math.sqrt(2 * (#samples - 1)))
end

--- Any function of independent samples, with its error from leaving out one at a time.
---@generic T
---@param samples T[]
---@param quantity fun(samples: T[]): number
---@return flathist.Estimate
function seeds.jackknife(samples, quantity)
    local _, deviation = fh.mean(fh.map(samples, function(_, left_out)
        local others = { table.unpack(samples) }
        table.remove(others, left_out)
        return quantity(others)
    end))
    return fh.estimate(quantity(samples), deviation * (#samples - 1) / math.sqrt(#samples))
end

--- The tunneling time of runs of equal length between two energies per spin. It is their rates that are averaged,
--- since a short run has few round trips.
---@param runs flathist.Run[]
---@param low number
---@param high number
---@return flathist.Estimate
function seeds.tunneling_time(runs, low, high)
    return 1
        / seeds.mean_of(runs, function(run)
            local counted = run.stored:tunneling(low, high)
            local rate = 4 * counted.round_trips / run.sweeps_done
            return fh.estimate(rate, counted.time and rate * counted.time.error / counted.time.value or rate)
        end)
end

--- The same between two uncertain ends. The error of their distance tells how they are correlated.
---@param runs flathist.Run[]
---@param low flathist.Estimate
---@param high flathist.Estimate
---@param distance flathist.Estimate
---@return flathist.Estimate
function seeds.between(runs, low, high, distance)
    local function slope(down, up) -- over a step that is wide enough to hold many round trips
        local step = distance.value / 8
        local longer = seeds.tunneling_time(runs, low.value - down * step, high.value + up * step)
        local shorter = seeds.tunneling_time(runs, low.value + down * step, high.value - up * step)
        return (longer.value - shorter.value) / (2 * step)
    end
    local by_low, by_high = slope(1, 0), slope(0, 1)
    local twice_covariance = low.error ^ 2 + high.error ^ 2 - distance.error ^ 2
    local variance = (by_low * low.error) ^ 2
        + (by_high * high.error) ^ 2
        - by_low * by_high * twice_covariance
    return seeds.tunneling_time(runs, low.value, high.value)
        + fh.estimate(0, math.sqrt(math.max(0, variance)))
end

--- For a record: the costs of runs that are too short to be judged one by one. Only a failure to learn is kept.
---@param runs flathist.Run[]
---@return table[]
function seeds.as_parts(runs)
    return fh.map(runs, function(run)
        return {
            label = run.label,
            build = run.build,
            warnings = run.converged and {} or run.warnings,
            learning_seconds = run.learning_seconds,
            production_seconds = run.production_seconds,
        }
    end)
end

return seeds
