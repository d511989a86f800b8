-- A result has `warnings` for people, and as many `warning_codes` for programs. docs/method.md lists the codes.
local warnings = {}

---@class flathist.Warned
---@field warnings string[]
---@field warning_codes string[]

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

--- Adds those of another result, each after the name of its source if there is one.
---@param result flathist.Warned
---@param other flathist.Warned
---@param source string?
function warnings.take(result, other, source)
    for i, text in ipairs(other.warnings) do
        warnings.add(result, other.warning_codes[i], source and ("%s: %s"):format(source, text) or text)
    end
end

return warnings
