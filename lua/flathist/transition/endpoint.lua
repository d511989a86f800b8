-- Where a field ends a line of first-order transitions. On the line, P(E) has no skew, and its kurtosis tends to 1.
-- Beyond the end it tends to 3. At an end of the mean-field kind P is exp(-x^4), whose kurtosis lies between.
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local fh = require "flathist"
local warnings = require "flathist.warnings"

local endpoint = { KURTOSIS = 2.18844 } -- Gamma(5/4) Gamma(1/4)/Gamma(3/4)^2

local MOST_STEPS = 12

-- The skewness and the kurtosis of a histogram, when beta is raised by `tilt`.
local function shape(bins, tilt)
    local weights, sum, mean, moment = {}, 0, 0, { 0, 0, 0, 0 }
    for k, bin in ipairs(bins) do
        weights[k] = math.exp(bin.ln_p.value - tilt * (bin.energy - bins[1].energy))
        sum, mean = sum + weights[k], mean + weights[k] * bin.energy
    end
    for k, bin in ipairs(bins) do
        for n = 2, 4 do
            moment[n] = moment[n] + weights[k] / sum * (bin.energy - mean / sum) ^ n
        end
    end
    return moment[3] / moment[2] ^ 1.5, moment[4] / moment[2] ^ 2, math.sqrt(moment[2])
end

--- The temperature near the peak of C_v at which P(E) has no skew, and the kurtosis there.
---@param run flathist.Run
---@return { field: number, temperature: flathist.Estimate, kurtosis: flathist.Estimate }
function endpoint.balance(run)
    local near = run.tc_cv.value
    local function balanced(sample)
        local bins = fh.collect(sample:histogram(near), function(bin)
            return bin.ln_p and bin
        end)
        local reach = 1 / select(3, shape(bins, 0))
        local tilt = engine.root(function(tilt)
            return (shape(bins, tilt))
        end, -reach, reach, 1e-7 * reach)
        return tilt and { temperature = 1 / (1 / near + tilt), kurtosis = select(2, shape(bins, tilt)) } or {}
    end
    local found = { field = run.field }
    for _, name in ipairs { "temperature", "kurtosis" } do
        found[name] = run:jackknife(function(sample)
            return balanced(sample)[name]
        end)
    end
    return found
end

local function in_fields(model, fields, sweeps)
    return fh.simulate {
        model,
        field = fh.map(fields, function(field)
            return tonumber(("%.3g"):format(field))
        end),
        sweeps = sweeps,
    }
end

--- A first guess, from short runs in a field that doubles until it is beyond the end.
---@param model table with a size
---@return number
function endpoint.rough_field(model)
    local field = 0.002 * fh.run({ model, sweeps = 2e5 }).tc_cv.value
    for _ = 1, MOST_STEPS do
        if endpoint.balance(in_fields(model, { field }, 1e5)[1]).kurtosis.value > endpoint.KURTOSIS then
            return field / math.sqrt(2)
        end
        field = 2 * field
    end
    failure.raise(1, "no field up to %g ends the transition", field)
end

-- The field at which a straight line through the kurtosis has the critical value, and the temperature there.
local function interpolated(rows)
    local function line_about(field, name)
        return fh.fit.series(
            fh.points(rows, function(row)
                return row.field - field
            end, name),
            { 0, 1 }
        )
    end
    local first = line_about(rows[2].field, "kurtosis")
    local field = rows[2].field + (endpoint.KURTOSIS - first[1].value) / first[2].value
    local error = line_about(field, "kurtosis")[1].error / first[2].value
    local temperature = line_about(field, "temperature")
    return fh.estimate(field, math.abs(error)),
        temperature[1] + fh.estimate(0, math.abs(error * temperature[2].value))
end

--- The end for one size, from three fields around a guess. They are moved until it lies between them.
---@param model table with a size
---@param guess number
---@param sweeps number of each run
---@return table end with its `size`, `field`, `temperature` and warnings, and the `rows` of the three fields
---@return flathist.Run[]
function endpoint.of_size(model, guess, sweeps)
    local spread, all = math.min(0.3, 8 / math.sqrt(model.size)), {}
    for _ = 1, MOST_STEPS do
        local runs = in_fields(model, { guess * (1 - spread), guess, guess * (1 + spread) }, sweeps)
        local found = warnings.none { size = model.size, rows = fh.map(runs, endpoint.balance) }
        found.field, found.temperature = interpolated(found.rows)
        all = fh.join(all, runs)
        local miss = found.field.value / guess - 1
        if math.abs(miss) <= spread then
            for _, run in ipairs(runs) do
                warnings.take(found, run, run.label)
            end
            return found, all
        end
        guess = guess * (1 + math.max(-2 * spread, math.min(2 * spread, miss)))
    end
    failure.raise(1, "the end of the line was not found at L = %d", model.size)
end

return endpoint
