-- A value with its standard error. Arithmetic takes the errors of its operands as independent.
local engine = require "flathist.engine"
local failure = require "flathist.failure"

---@class flathist.Estimate
---@field value number
---@field error number
---@field text string? as it was quoted
local Estimate = engine.Estimate

local estimate = {}

-- All that an estimate prints as, which is a plain number if it has no error.
local function parse(text)
    local digits, last, power = text:match "^([+-]?[%d.]+)%(([%d.]+)%)(.*)$"
    if not digits then
        return tonumber(text), 0
    end
    local exponent = power == "" and 0 or math.tointeger(tonumber(power:match "^[eE]([+-]?%d+)$" or ""))
    local decimals = last:find "%." and 0 or #(digits:match "%.(%d*)" or "")
    return exponent and tonumber(digits .. power),
        exponent and tonumber(("%se%d"):format(last, exponent - decimals))
end

---@param value number|string a number, or text such as "0.7163(2)", "21.9(2.2)" or "8.87(3)e-25"
---@param error number?
---@return flathist.Estimate
function estimate.new(value, error)
    if type(value) == "string" then
        local number, its_error = parse(value)
        if not (number and its_error) then
            failure.bad_input("an estimate is written like 0.7163(2) or 8.87(3)e-25, not '%s'", value)
        end
        return setmetatable({ value = number, error = its_error, text = value }, Estimate)
    end
    return setmetatable({ value = value, error = error or 0 }, Estimate)
end

---@param x any
---@return boolean
function estimate.is(x)
    return getmetatable(x) == Estimate
end

--- A plain number becomes an estimate with no error.
---@param x number|flathist.Estimate
---@return flathist.Estimate
function estimate.of(x)
    return type(x) == "number" and estimate.new(x) or x
end

--- The mean of independent samples.
---@param samples number[]
---@return flathist.Estimate mean
---@return number deviation of one sample
function estimate.mean(samples)
    local sum, squares = 0, 0
    for _, x in ipairs(samples) do
        sum = sum + x
    end
    for _, x in ipairs(samples) do
        squares = squares + (x - sum / #samples) ^ 2
    end
    local deviation = math.sqrt(squares / (#samples - 1))
    return estimate.new(sum / #samples, deviation / math.sqrt(#samples)), deviation
end

---@param x flathist.Estimate
---@return flathist.Estimate
function estimate.log(x)
    return estimate.new(math.log(x.value), x.error / x.value)
end

---@param x flathist.Estimate
---@return flathist.Estimate
function estimate.exp(x)
    return estimate.new(math.exp(x.value), x.error * math.exp(x.value))
end

--- The shortest text that gives a number back exactly.
---@param x number
---@return string
function estimate.exact_text(x)
    if math.type(x) == "integer" then
        return tostring(x)
    end
    for digits = 15, 16 do
        local text = ("%." .. digits .. "g"):format(x)
        if tonumber(text) == x then
            return text
        end
    end
    return ("%.17g"):format(x)
end

-- `rule` gives the value and its two partial derivatives.
local function binary(rule)
    return function(a, b)
        a, b = estimate.of(a), estimate.of(b)
        local value, by_a, by_b = rule(a.value, b.value)
        local from_b = b.error > 0 and by_b * b.error or 0
        return estimate.new(value, math.sqrt((by_a * a.error) ^ 2 + from_b ^ 2))
    end
end

Estimate.__add = binary(function(a, b)
    return a + b, 1, 1
end)
Estimate.__sub = binary(function(a, b)
    return a - b, 1, -1
end)
Estimate.__mul = binary(function(a, b)
    return a * b, b, a
end)
Estimate.__div = binary(function(a, b)
    return a / b, 1 / b, -a / b ^ 2
end)
Estimate.__pow = binary(function(a, b)
    return a ^ b, b * a ^ (b - 1), a ^ b * math.log(a)
end)

function Estimate:__unm()
    return estimate.new(-self.value, self.error)
end

-- The error keeps two digits when it starts with 1 or 2, and one otherwise.
function Estimate:__tostring()
    if self.text then
        return self.text
    end
    local size = math.max(math.abs(self.value), self.error)
    if not (self.error > 1e-15 * size and self.error < math.huge) then
        return ("%.8g"):format(self.value)
    elseif size < 1e-6 or size >= 1e12 then
        local power = math.floor(math.log(size, 10))
        return ("%se%d"):format(self / 10.0 ^ power, power)
    end
    local decimals = -math.floor(math.log(self.error / 2.95, 10))
    if decimals <= 0 then
        local unit = 10 ^ -decimals
        local function rounded(x)
            return math.floor(x / unit + 0.5) * unit
        end
        return ("%.0f(%.0f)"):format(rounded(self.value), rounded(self.error))
    end
    local fixed = "%." .. decimals .. "f"
    local error = self.error >= 0.995 and fixed:format(self.error)
        or ("%.0f"):format(self.error * 10 ^ decimals)
    return ("%s(%s)"):format(fixed:format(self.value), error)
end

return estimate
