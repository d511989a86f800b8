-- JSON with keys in a fixed order, and numbers that lose no bits.
local dkjson = require "dkjson"
local estimate = require "flathist.estimate"

local json = {}

local Number = {
    __tojson = function(self)
        return self[1] == self[1] and math.abs(self[1]) < math.huge and estimate.exact_text(self[1]) or "null"
    end,
}

local function prepare(value)
    if value == nil then
        return dkjson.null
    elseif type(value) == "number" then
        return setmetatable({ value }, Number)
    elseif estimate.is(value) then
        return json.object(value, { "value", "error" })
    end
    return value
end

--- The named fields of `source`, in that order, with null for those that are missing.
---@param source table
---@param keys string[]
---@return table
function json.object(source, keys)
    local object = setmetatable({}, { __jsonorder = keys })
    for _, key in ipairs(keys) do
        object[key] = prepare(source[key])
    end
    return object
end

---@param value table
function json.print(value)
    io.stdout:write(dkjson.encode(value), "\n")
end

return json
