-- The range and the ticks of an axis. They are worked out here, since gnuplot would snap a logarithmic axis to whole
-- decades, put points on the frame, and let long labels run together.
local text = require "flathist.output.text"

---@class flathist.Axis
---@field label string|flathist.Math
---@field log (boolean|integer)? true, or the base
---@field from number?
---@field to number?

---@class flathist.Scale an axis as it is drawn
---@field from number
---@field to number
---@field log (boolean|integer)?

---@alias flathist.Tick { [1]: number, [2]: string|flathist.Math|nil } a minor one has no label

local MARGIN, CLEARANCE = 0.05, 0.02

local axis = {}

local function along(scale, value)
    return scale.log and math.log(value) or value
end

local function back(scale, length)
    return scale.log and math.exp(length) or length
end

--- Whether an axis of this kind can show a value at all.
---@param given flathist.Axis|flathist.Scale
---@param value number
---@return boolean
function axis.can_show(given, value)
    return math.abs(value) < math.huge and (value > 0 or not given.log)
end

--- Where a value lies, from 0 at one end to 1 at the other.
---@param scale flathist.Scale
---@param value number
---@return number
function axis.place(scale, value)
    local from = along(scale, scale.from)
    return (along(scale, value) - from) / (along(scale, scale.to) - from)
end

--- The inverse of `place`.
---@param scale flathist.Scale
---@param place number
---@return number
function axis.value_at(scale, place)
    local from = along(scale, scale.from)
    return back(scale, from + place * (along(scale, scale.to) - from))
end

--- Whether a value lies within the ends that were given.
---@param given flathist.Axis
---@param value number
---@return boolean
function axis.admits(given, value)
    local from, to = given.from or -math.huge, given.to or math.huge
    return axis.can_show(given, value) and value >= math.min(from, to) and value <= math.max(from, to)
end

--- An end that is not given lies a little beyond the values. One that is given moves only to clear a symbol.
---@param given flathist.Axis
---@param values number[] all that should be seen
---@param symbols number[] those of them that are drawn as symbols
---@return flathist.Scale
function axis.scale(given, values, symbols)
    local low, high = math.huge, -math.huge
    for _, value in ipairs(values) do
        if axis.admits(given, value) then
            low, high = math.min(low, along(given, value)), math.max(high, along(given, value))
        end
    end
    local from = given.from and axis.can_show(given, given.from) and along(given, given.from)
    local to = given.to and axis.can_show(given, given.to) and along(given, given.to)
    if low > high then
        low, high = from or to or 0, to or from or 0
    end
    local span = (to or high) - (from or low)
    if math.abs(span) <= 1e-12 * math.abs(low) then
        span = given.log and 10 or low ~= 0 and math.abs(low) or 10
        to = from ~= to and to
    end
    from, to = from or low - MARGIN * span, to or high + MARGIN * span
    for _, value in ipairs(symbols) do
        if span > 0 and axis.admits(given, value) then
            from = math.min(from, along(given, value) - CLEARANCE * span)
            to = math.max(to, along(given, value) + CLEARANCE * span)
        end
    end
    return { from = back(given, from), to = back(given, to), log = given.log }
end

local function ends_of(scale)
    return math.min(scale.from, scale.to), math.max(scale.from, scale.to)
end

local function with_minus(label)
    return (label:gsub("^-([0.]*)$", "%1"):gsub("-", "−"))
end

-- Multiples of a step, all with the same decimals, and one minor tick between each two.
local function even_ticks(scale, step)
    local low, high = ends_of(scale)
    local power, largest = math.floor(math.log(step, 10) + 1e-9), math.max(math.abs(low), math.abs(high))
    local format = (largest >= 1e7 or largest < 1e-4)
            and ("%%.%de"):format(math.max(0, math.floor(math.log(largest, 10)) - power))
        or ("%%.%df"):format(math.max(0, -power))
    local ticks = {}
    for half = math.ceil(2 * low / step - 1e-9), math.floor(2 * high / step + 1e-9) do
        local label = half == 0 and format:find "e" and "0" or with_minus(format:format(half * step / 2))
        table.insert(ticks, { half * step / 2, half % 2 == 0 and label or nil })
    end
    return ticks
end

-- These multiples of every `stride`th power get a label.
local function logarithmic_ticks(scale, base, multiples, stride)
    local low, high = ends_of(scale)
    local as_powers = base == 10 and (low < 1e-3 or high >= 1e5 or high > 3e3 * low) or high >= 1e8
    local ticks = {}
    for power = math.floor(math.log(low, base)), math.ceil(math.log(high, base)) do
        for multiple = 1, base == 10 and stride == 1 and 9 or 1 do
            local value = multiple * base ^ power
            local exponent = with_minus(tostring(power))
            local label = as_powers
                    and text.math("%s%g^{%s}", multiple > 1 and multiple .. "×" or "", base, exponent)
                or with_minus(("%.8g"):format(value))
            if value >= low and value <= high then
                table.insert(ticks, { value, multiples[multiple] and power % stride == 0 and label or nil })
            end
        end
    end
    return ticks
end

-- How many labels there are, or nil if two of them come too close.
local function labels_that_fit(scale, ticks, room_for)
    local count, last = 0, nil
    for _, tick in ipairs(ticks) do
        if tick[2] then
            local gap = last and math.abs(axis.place(scale, tick[1]) - axis.place(scale, last[1]))
            if gap and gap < (room_for(tick[2]) + room_for(last[2])) / 2 then
                return nil
            end
            count, last = count + 1, tick
        end
    end
    return count
end

--- The densest round ticks whose labels keep apart.
---@param scale flathist.Scale
---@param room_for fun(label: string|flathist.Math): number the share of the axis that a label needs
---@return flathist.Tick[]
function axis.ticks(scale, room_for)
    if scale.log then
        local base = scale.log == true and 10 or scale.log
        for stride = 0, 400 do
            local multiples = stride == 0 and { true, true, [5] = true } or { true }
            local ticks = logarithmic_ticks(scale, base, multiples, math.max(1, stride))
            local count = labels_that_fit(scale, ticks, room_for)
            local low, high = ends_of(scale)
            if count and (count >= 3 or high > 10 * low) then
                return ticks
            elseif count then -- too short a range for powers
                break
            end
        end
    end
    local unit = 10 ^ math.floor(math.log(math.abs(scale.to - scale.from) / 10, 10))
    for _, multiple in ipairs { 1, 2, 5, 10, 20, 50 } do
        local ticks = even_ticks(scale, multiple * unit)
        if labels_that_fit(scale, ticks, room_for) then
            return ticks
        end
    end
    return even_ticks(scale, 100 * unit)
end

return axis
