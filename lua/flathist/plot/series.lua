-- One series of a panel: its numbers, and how gnuplot is to draw them.
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local text = require "flathist.output.text"

---@class flathist.Series
---@field points flathist.Point[]? either this,
---@field curve (fun(x: number): number)? or this between `from` and `to`,
---@field x number? or a vertical line,
---@field y number? or a horizontal one
---@field from number?
---@field to number?
---@field label (string|flathist.Math)?
---@field style ("points"|"open"|"joined"|"line"|"dashed"|"band")?
---@field colour integer? from 1, or 0 for grey; by default the series' position
---@field shade number? in place of a colour: from 0 for the first of an ordered set, to 1 for the last
---@field symbol integer? from 1; by default it goes with the colour
---@field right boolean? against the axis y2

---@class flathist.Drawn a series that has been checked and worked out
---@field rows number[][] x, y and its error
---@field x number? of a vertical line,
---@field y number? or of a horizontal one
---@field style string
---@field has_symbols boolean
---@field given flathist.Series
---@field index integer

local KEYS =
    { "points", "curve", "x", "y", "from", "to", "label", "style", "colour", "shade", "symbol", "right" }
-- Okabe and Ito's colours, which stay apart for colour-blind readers.
local COLOURS = { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#882255" }
-- From light to dark, so that the order shows in grey too.
local SHADES = { { 222, 170, 20 }, { 70, 170, 90 }, { 30, 125, 150 }, { 65, 60, 140 }, { 40, 5, 50 } }
local FILLED_SYMBOLS = { 5, 9, 7, 13, 11 }
local STYLES = {
    points = "points pointtype $symbol pointsize $size",
    open = "points pointtype $open pointsize 1.15",
    joined = "linespoints linewidth 1 pointtype $symbol pointsize $size",
    line = "lines linewidth 1.5",
    dashed = "lines linewidth 1.3 dashtype 2",
    band = "lines linewidth 1.5",
}

local series = {}

--- A number as gnuplot reads it. Anything else is refused, since it could be a command.
---@param x any
---@return string
function series.number(x)
    if type(x) ~= "number" then
        failure.bad_input("a plot needs a number, not the %s '%s'", type(x), tostring(x))
    end
    return (x ~= x or math.abs(x) == math.huge) and "NaN" or ("%.12e"):format(x)
end

local function value_and_error(x)
    if not estimate.is(x) then
        series.number(x)
    end
    return estimate.of(x).value, estimate.of(x).error
end

---@param given flathist.Series
---@param index integer its position in the panel
---@param logarithmic any whether the x axis is
---@return flathist.Drawn
function series.work_out(given, index, logarithmic)
    failure.check_keys(given, KEYS, "a plot's series")
    local style = given.style or given.curve and "line" or "points"
    if not STYLES[style] then
        failure.bad_input(
            "style must be points, open, joined, line, dashed or band, not '%s'",
            tostring(style)
        )
    end
    local drawn = { rows = {}, style = style, has_symbols = STYLES[style]:find "pointtype" ~= nil }
    drawn.given, drawn.index = given, index
    drawn.x, drawn.y = given.x and value_and_error(given.x), given.y and value_and_error(given.y)
    for i, point in ipairs(given.points or {}) do
        drawn.rows[i] = { value_and_error(point[1]), value_and_error(point[2]) }
    end
    for i = 0, given.curve and 100 or -1 do
        local from, to = given.from, given.to
        local x = logarithmic and from * (to / from) ^ (i / 100) or from + (to - from) * i / 100
        drawn.rows[i + 1] = { x, value_and_error(given.curve(x)) }
    end
    return drawn
end

local function shade_of(share)
    local place = 1 + math.max(0, math.min(1, share)) * (#SHADES - 1)
    local left, channels = math.min(math.floor(place), #SHADES - 1), {}
    for c, value in ipairs(SHADES[left]) do
        channels[c] = math.floor(value + (place - left) * (SHADES[left + 1][c] - value))
    end
    return ("#%02x%02x%02x"):format(table.unpack(channels))
end

--- Appends what gnuplot needs: to the commands before `plot`, and to the list after it.
---@param drawn flathist.Drawn
---@param commands string[]
---@param plots string[]
function series.to_gnuplot(drawn, commands, plots)
    local given, name, straight = drawn.given, "$data" .. drawn.index, drawn.x or drawn.y
    local number = given.colour or straight and 0 or drawn.index
    local colour = (" linecolor rgb '%s'"):format(
        given.shade and shade_of(given.shade)
            or number == 0 and "#666666"
            or COLOURS[(number - 1) % #COLOURS + 1]
    )
    local title = given.label and " title " .. text.gnuplot_label(given.label) or " notitle"
    if straight then
        local at = series.number(straight)
        local look = " linewidth 1.3 dashtype " .. (drawn.x and 3 or 2) .. colour
        local line = drawn.x and "first %s, graph 0 to first %s, graph 1"
            or "graph 0, first %s to graph 1, first %s"
        table.insert(commands, "set arrow from " .. line:format(at, at) .. " nohead" .. look)
        plots[#plots + 1] = given.label and "keyentry with lines" .. look .. title or nil
        return
    elseif #drawn.rows == 0 then
        return
    end
    table.insert(commands, name .. " << END")
    for _, row in ipairs(drawn.rows) do
        table.insert(
            commands,
            ("%s %s %s"):format(series.number(row[1]), series.number(row[2]), series.number(row[3]))
        )
    end
    table.insert(commands, "END")
    local function add(columns, with, label)
        local axes = given.right and "axes x1y2" or ""
        table.insert(plots, ("%s using %s %s with %s%s%s"):format(name, columns, axes, with, colour, label))
    end
    if drawn.style == "band" then
        add("1:($2-$3):($2+$3)", "filledcurves fillstyle transparent solid 0.25 noborder", " notitle")
    elseif drawn.has_symbols then
        add("1:($3 > 0 ? $2 : NaN):3", "yerrorbars pointtype -1", " notitle")
    end
    local symbol = FILLED_SYMBOLS[((given.symbol or number) - 1) % #FILLED_SYMBOLS + 1]
    local fields = { symbol = symbol, open = symbol - 1, size = #drawn.rows > 30 and 0.45 or 0.8 }
    add("1:2", STYLES[drawn.style]:gsub("%$(%a+)", fields), title)
end

return series
