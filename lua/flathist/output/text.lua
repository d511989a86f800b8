-- Text for the terminal, CSV, Markdown, LaTeX and gnuplot. A plain string is never markup in any of them.
-- Only text.math(...) has subscripts and superscripts, written _{...} and ^{...}.
local estimate = require "flathist.estimate"

local text = {}

---@class flathist.Math
---@field source string
local Math = {}

--- A line break in the format counts as a space, with the indent that follows it.
---@param source string
---@return flathist.Math
function text.math(source, ...)
    source = source:gsub("\n%s*", " ")
    return setmetatable({ source = select("#", ...) > 0 and source:format(...) or source }, Math)
end

-- Passes ordinary text through `escape`, and wraps the scripts in the formats for "_" and "^".
local function render(value, escape, scripts)
    if getmetatable(value) ~= Math then
        return (escape(type(value) == "number" and ("%.6g"):format(value) or tostring(value or "")))
    end
    local parts, done = {}, 1
    for start, mark, script, finish in value.source:gmatch "()([_^]){([^{}]*)}()" do
        table.insert(parts, (escape(value.source:sub(done, start - 1))))
        table.insert(parts, scripts[mark]:format((escape(script))))
        done = finish
    end
    return table.concat(parts) .. escape(value.source:sub(done))
end

local function one_line(s)
    return s:gsub("%c", " ")
end

---@param value any
---@return string
function text.plain(value)
    if math.type(value) == "integer" then
        return tostring(value)
    end
    return render(value, one_line, { _ = "_%s", ["^"] = "^%s" })
end
Math.__tostring = text.plain

--- The same text, or the same math, with some plain words after it.
---@param value any
---@param words string
---@return string|flathist.Math
function text.followed_by(value, words)
    return getmetatable(value) == Math and text.math("%s%s", value.source, words)
        or text.plain(value) .. words
end

--- A spreadsheet would take a cell that starts with = + - or @ for a formula, so that gets an apostrophe.
---@param value any
---@return string
function text.csv(value)
    if type(value) == "number" then
        return estimate.exact_text(value)
    end
    local s = type(value) == "string" and value or text.plain(value)
    s = s:find "^[=+@\t\r-]" and "'" .. s or s
    return s:find '[",\r\n]' and '"' .. s:gsub('"', '""') .. '"' or s
end

local function is_numeric(value)
    return type(value) == "number" or estimate.is(value)
end

---@param value any
---@return string
function text.markdown(value)
    return is_numeric(value) and text.plain(value)
        or render(value, function(s)
            return one_line(s):gsub("[\\`*_<>|%[%]&$~#]", "\\%0")
        end, { _ = "<sub>%s</sub>", ["^"] = "<sup>%s</sup>" })
end

local latex_symbols = { ["²"] = "$^2$", ["–"] = "--", ["−"] = "$-$" }
local commands =
    [[α alpha β beta γ gamma δ delta ε epsilon λ lambda ξ xi ρ rho σ sigma τ tau χ chi Δ Delta
    Σ Sigma ∞ infty ± pm × times ≤ leq ≥ geq ≈ approx ∝ propto → to ⟨ langle ⟩ rangle < textless
    > textgreater | textbar \ textbackslash ^ textasciicircum ~ textasciitilde ` textasciigrave]]
for symbol, command in commands:gmatch "(%S+)%s+(%S+)" do
    latex_symbols[symbol] = (command:find "^text" and "\\%s{}" or "$\\%s$"):format(command)
end
for symbol in ("#$%&_{}"):gmatch "." do
    latex_symbols[symbol] = "\\" .. symbol
end
for symbol in ("[]*"):gmatch "." do -- after \\ these would be read as its options
    latex_symbols[symbol] = "{" .. symbol .. "}"
end

---@param value any
---@return string
function text.latex(value)
    return is_numeric(value) and "$" .. text.plain(value):gsub("e%+?(-?)0*(%d+)", "\\times10^{%1%2}") .. "$"
        or render(value, function(s)
            return one_line(s):gsub(utf8.charpattern, latex_symbols)
        end, { _ = "\\textsubscript{%s}", ["^"] = "\\textsuperscript{%s}" })
end

--- A quoted string in which nothing but letters and digits is left for gnuplot to act on.
---@param s string
---@return string
function text.gnuplot_string(s)
    return '"'
        .. s:gsub("[^%w .,()=/-]", function(byte)
            return ("\\%03o"):format(byte:byte())
        end)
        .. '"'
end

---@param value any
---@return string
function text.gnuplot_label(value)
    if getmetatable(value) ~= Math then
        return text.gnuplot_string(tostring(value)) .. " noenhanced"
    end
    local marked = render(value, function(s)
        return s:gsub("[\\_^@&~{}]", "\\%0")
    end, { _ = "_{%s}", ["^"] = "^{%s}" })
    return text.gnuplot_string((marked:gsub("([^\\])(_{%w*}%^{)", "%1@%2"))) .. " enhanced" -- @ stacks the two
end

--- Columns on a terminal.
---@param s string
---@return integer
function text.width(s)
    return utf8.len(s) or #s
end

--- Breaks lines between words.
---@param s string
---@param width integer
---@return string
function text.wrapped(s, width)
    local lines = { "" }
    for word in s:gmatch "%S+" do
        if lines[#lines] ~= "" and text.width(lines[#lines] .. word) >= width then
            table.insert(lines, "")
        end
        lines[#lines] = lines[#lines] .. (lines[#lines] == "" and "" or " ") .. word
    end
    return table.concat(lines, "\n")
end

--- A time in the unit that suits it, such as "12 min".
---@param seconds number
---@return string
function text.duration(seconds)
    return seconds < 100 and ("%.0f s"):format(seconds)
        or seconds < 6000 and ("%.0f min"):format(seconds / 60)
        or ("%.1f h"):format(seconds / 3600)
end

return text
