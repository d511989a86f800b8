-- A result has `warnings` for people, and as many `warning_codes` for programs. docs/method.md lists the codes.
local warnings = {}

---@class flathist.Warned
---@field warnings string[]
---@field warning_codes string[]
---@field sweeps_advised number?

--- Gives a result its two lists, empty.
---@generic T
---@param result T
---@return T
function warnings.none(result)
    result.warnings, result.warning_codes = {}, {}
    return result
end

---@param result flathist.Warned
---@param code string
---@param text string? nil adds nothing
function warnings.add(result, code, text)
    if text then
        table.insert(result.warnings, text)
        table.insert(result.warning_codes, code)
    end
end

--- Adds a warning that ends in the advice to make so many sweeps. `sweeps_advised` is the most that any asks for.
---@param result flathist.Warned
---@param code string
---@param sweeps number
---@param text string
function warnings.advise(result, code, sweeps, text)
    warnings.add(result, code, ("%s; raise --sweeps to %.0e or more"):format(text, sweeps))
    result.sweeps_advised = math.max(result.sweeps_advised or 0, sweeps)
end

--- Adds those of another result, each after the name of its source if there is one.
---@param result flathist.Warned
---@param other flathist.Warned
---@param source string?
function warnings.take(result, other, source)
    result.sweeps_advised = other.sweeps_advised
            and math.max(result.sweeps_advised or 0, other.sweeps_advised)
        or result.sweeps_advised
    for i, text in ipairs(other.warnings) do
        warnings.add(result, other.warning_codes[i], source and ("%s: %s"):format(source, text) or text)
    end
end

return warnings
