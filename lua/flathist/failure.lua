-- Errors that are the user's to mend. They carry an exit status, and print without a traceback.
local engine = require "flathist.engine"

---@class flathist.Failure
---@field status integer 1 failed, 2 bad input, 75 stopped and resumable
---@field message string
local Failure = engine.Failure

function Failure:__tostring()
    return self.message
end

local failure = {}

failure.BAD_INPUT, failure.STOPPED = 2, 75
--- The status with which a replay ends for lack of data. It never reaches the shell.
failure.NOT_STORED = 3

---@param status integer
---@param format string
function failure.raise(status, format, ...)
    error(setmetatable({ status = status, message = format:format(...) }, Failure))
end

---@param format string
function failure.bad_input(format, ...)
    failure.raise(failure.BAD_INPUT, format, ...)
end

---@param value any
---@return boolean
function failure.is(value)
    return getmetatable(value) == Failure
end

--- Refuses a table with a named key that is not in `known`, so that a typing slip cannot become a default.
---@param options table
---@param known string[]
---@param where string
function failure.check_keys(options, known, where)
    if type(options) ~= "table" then
        failure.bad_input("%s takes a table, not a %s", where, type(options))
    end
    local allowed, unknown = {}, {}
    for _, key in ipairs(known) do
        allowed[key] = true
    end
    for key in pairs(options) do
        if math.type(key) ~= "integer" and not allowed[key] then
            table.insert(unknown, tostring(key))
        end
    end
    if #unknown > 0 then
        table.sort(unknown)
        local keys = table.concat(known, ", ")
        failure.bad_input(
            "unknown key '%s' in %s; the keys are %s",
            table.concat(unknown, "', '"),
            where,
            keys
        )
    end
end

--- A metatable for results, which makes the reading of an unknown field an error. The known ones may be nil.
---@param what string such as "a row of thermo"
---@param known string the names of the fields, with blanks between
---@return metatable
function failure.only_fields(what, known)
    known = known:gsub("%s+", " ")
    return {
        __index = function(_, key)
            if type(key) == "string" and not (" " .. known .. " "):find(" " .. key .. " ", 1, true) then
                failure.bad_input(
                    "%s has no field '%s'; its fields are %s",
                    what,
                    key,
                    (known:gsub(" ", ", "))
                )
            end
        end,
    }
end

return failure
