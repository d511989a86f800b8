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

-- So many may each have their own line, or be named in one.
local MOST_APART = 3

-- A record of an earlier release has only the texts.
local function codes_of(result)
    return result.warning_codes or result.warnings
end

--- The warnings of several results, after the names of their sources. A code that many have is told once, in the words
--- of the first.
---@param results flathist.Warned[]
---@param names string[]
---@return flathist.Warned
function warnings.pooled(results, names)
    local all, sources, told = warnings.none {}, {}, {}
    for i, result in ipairs(results) do
        for _, code in ipairs(codes_of(result)) do
            sources[code] = sources[code] or {}
            local list = sources[code]
            list[#list + 1], list.last = list.last ~= i and names[i] or nil, i
        end
    end
    for i, result in ipairs(results) do
        for n, code in ipairs(codes_of(result)) do
            local list, text = sources[code], ("%s: %s"):format(names[i], result.warnings[n])
            if #list > MOST_APART then
                local others = table.concat(list, ", ", 2, MOST_APART + 1)
                local rest = #list > MOST_APART + 1 and (" and %d more"):format(#list - MOST_APART - 1) or ""
                text = not told[code] and ("%s (likewise %s%s)"):format(text, others, rest) or nil
            end
            told[code] = true
            warnings.add(all, code, text)
        end
        all.sweeps_advised = result.sweeps_advised
                and math.max(all.sweeps_advised or 0, result.sweeps_advised)
            or all.sweeps_advised
    end
    return all
end

return warnings
