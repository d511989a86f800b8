-- Weighted least squares on points { x, estimate }. Errors follow from those of the points, until they are widened.
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"

---@alias flathist.Point { [1]: number, [2]: flathist.Estimate|number }

---@class flathist.Fit
---@field [integer] flathist.Estimate the coefficients
---@field chi_squared number
---@field dof integer
---@field at fun(x: number): number

local fit = {}

local function is_finite(x)
    return math.abs(x) < math.huge
end

--- y = c[1] terms(x)[1] + c[2] terms(x)[2] + ...
---@param points flathist.Point[]
---@param terms fun(x: number): number[]
---@return flathist.Fit
function fit.linear(points, terms)
    local rows, count = {}, #terms(1)
    if count == 0 or #points < count then
        failure.bad_input("a fit of %d terms cannot be made to %d points", count, #points)
    end
    for i, point in ipairs(points) do
        local y = estimate.of(point[2]) or { value = 0 / 0, error = 0 }
        rows[i] = terms(point[1])
        rows[i].value, rows[i].error = y.value, y.error
        if not is_finite(y.value) or not is_finite(y.error) or y.error <= 0 then
            failure.bad_input("point %d of the fit needs a value and a positive error", i)
        end
        for c, term in ipairs(rows[i]) do
            if not is_finite(term) then
                failure.bad_input("term %d of the fit is not finite at point %d", c, i)
            end
        end
    end
    local values, errors, chi_squared = engine.fit(rows, count)
    local result = { chi_squared = chi_squared, dof = #points - count }
    for c, value in ipairs(values) do
        result[c] = estimate.new(value, errors[c])
    end
    function result.at(x)
        local y = 0
        for c, term in ipairs(terms(x)) do
            y = y + result[c].value * term
        end
        return y
    end
    return result
end

--- y = c[1] x^powers[1] + c[2] x^powers[2] + ...
---@param points flathist.Point[]
---@param powers number[]
---@return flathist.Fit
function fit.series(points, powers)
    return fit.linear(points, function(x)
        local terms = {}
        for c, power in ipairs(powers) do
            terms[c] = x ^ power
        end
        return terms
    end)
end

local LEAST_EXPONENT, GREATEST_EXPONENT = 0.05, 5

-- Where `excess` rises through 0 on the way from one exponent to another, or else the end that is nearer to that.
local function zero_of(excess, from, to)
    return engine.root(excess, math.min(from, to), math.max(from, to), 1e-7)
        or excess(from) > 0 and from
        or to
end

--- y = c[1] + c[2] x^(-exponent), with the exponent free between 0.05 and 5. The limit depends on it far from
--- linearly, so each error reaches to the further end of the region where chi^2 is within 1 of its minimum.
---@param points flathist.Point[] three or more
---@return flathist.Fit|{ exponent: flathist.Estimate }
function fit.limit(points)
    fit.series(points, { 0, -1, -2 }) -- refuses points that cannot determine three parameters
    local function given(exponent)
        return fit.series(points, { 0, -exponent })
    end
    local best = zero_of(function(exponent)
        return given(exponent + 1e-6).chi_squared - given(exponent - 1e-6).chi_squared
    end, LEAST_EXPONENT, GREATEST_EXPONENT)
    local result = given(best)
    local function excess(exponent)
        return given(exponent).chi_squared - result.chi_squared - 1
    end
    local low, high = zero_of(excess, best, LEAST_EXPONENT), zero_of(excess, best, GREATEST_EXPONENT)
    for step = 0, 200 do
        local other = given(low + (high - low) * step / 200)
        local room = math.sqrt(math.max(0, result.chi_squared + 1 - other.chi_squared))
        for c, coefficient in ipairs(result) do
            local reach = math.abs(other[c].value - coefficient.value) + room * other[c].error
            result[c] = estimate.new(coefficient.value, math.max(coefficient.error, reach))
        end
    end
    result.exponent, result.dof = estimate.new(best, math.max(best - low, high - best)), result.dof - 1
    return result
end

--- y = amplitude x^exponent, as a straight line through the logarithms.
---@param points flathist.Point[]
---@return flathist.Fit|{ amplitude: flathist.Estimate, exponent: flathist.Estimate }
function fit.power_law(points)
    local logarithms = {}
    for i, point in ipairs(points) do
        logarithms[i] = { math.log(point[1]), point[2] and estimate.log(estimate.of(point[2])) }
    end
    local result = fit.series(logarithms, { 0, 1 })
    local line = result.at
    result.amplitude, result.exponent = estimate.exp(result[1]), result[2]
    function result.at(x)
        return math.exp(line(math.log(x)))
    end
    return result
end

--- The one policy for a result that rests on a fit. Its error is scaled up until chi^2 equals the degrees of freedom,
--- and a systematic shift is added in quadrature.
---@param fitted flathist.Fit
---@param result flathist.Estimate
---@param shift number
---@return flathist.Estimate
function fit.widened(fitted, result, shift)
    local scale = fitted.dof > 0 and math.sqrt(math.max(1, fitted.chi_squared / fitted.dof)) or 1
    return estimate.new(result.value, scale * result.error) + estimate.new(0, math.abs(shift))
end

--- A result of fitting a law, by that policy. The shift is that from dropping the first point, if one can be spared.
---@param points flathist.Point[] by rising size
---@param law number[]|fun(points: flathist.Point[]): flathist.Fit the powers of a series, or a function that fits
---@param pick (fun(fitted: flathist.Fit, points: flathist.Point[]): flathist.Estimate)? or the first coefficient
---@return flathist.Estimate
---@return flathist.Fit
function fit.result(points, law, pick)
    local function of(some)
        local fitted = type(law) == "table" and fit.series(some, law) or law(some)
        return pick and pick(fitted, some) or fitted[1], fitted
    end
    local result, fitted = of(points)
    local shift = fitted.dof > 0 and of({ table.unpack(points, 2) }).value - result.value or 0
    return fit.widened(fitted, result, shift), fitted
end

--- The exponent of a power law, likewise. Nil for fewer than two points.
---@param points flathist.Point[] by rising x
---@return flathist.Estimate? exponent
function fit.exponent(points)
    return #points > 1
            and fit.result(points, fit.power_law, function(fitted)
                return fitted.exponent
            end)
        or nil
end

--- How well a law fits, as "chi^2/dof".
---@param fitted flathist.Fit?
---@return string?
function fit.quality(fitted)
    return fitted and ("%.1f/%d"):format(fitted.chi_squared, fitted.dof)
end

--- The straight line between the two points around x, or through the two at the nearer end.
---@param points { [1]: number, [2]: number }[] by rising x
---@param x number
---@return number
function fit.interpolate(points, x)
    local right = 2
    while right < #points and points[right][1] < x do
        right = right + 1
    end
    local a, b = points[right - 1], points[right]
    return a[2] + (x - a[1]) / (b[1] - a[1]) * (b[2] - a[2])
end

--- Points from a list of runs or rows. `x` and `y` are names of fields, or functions of a row.
--- Rows that lack either are left out.
---@param rows table[]
---@param x string|fun(row: table): any
---@param y string|fun(row: table): any
---@return flathist.Point[]
function fit.points(rows, x, y)
    local function get(row, field)
        if type(field) == "function" then
            return field(row)
        end
        return row[field]
    end
    local points = {}
    for _, row in ipairs(rows) do
        local point = { get(row, x), (get(row, y)) }
        points[#points + 1] = point[1] and point[2] and point or nil
    end
    return points
end

--- The points with x from `from` to `to`.
---@param points flathist.Point[]
---@param from number
---@param to number
---@return flathist.Point[]
function fit.within(points, from, to)
    return fit.points(points, function(point)
        return point[1] >= from and point[1] <= to and point[1]
    end, 2)
end

--- The mean height of a curve. Its points are correlated, so the error is their mean error: an upper bound.
---@param points flathist.Point[]
---@return flathist.Estimate
function fit.mean_of(points)
    local value, error = 0, 0
    for _, point in ipairs(points) do
        value, error = value + point[2].value / #points, error + point[2].error / #points
    end
    return estimate.new(value, error)
end

return fit
