-- Figures in SVG, PNG and PDF. This is the only caller of gnuplot.
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local files = require "flathist.files"
local settings = require "flathist.settings"
local text = require "flathist.text"

---@class flathist.Axis
---@field label string|flathist.Math
---@field log (boolean|integer)? true, or the base
---@field from number?
---@field to number?

---@class flathist.Series
---@field points flathist.Point[]? either this,
---@field curve (fun(x: number): number)? or this between `from` and `to`,
---@field x number? or a vertical line,
---@field y number? or a horizontal one
---@field from number?
---@field to number?
---@field label (string|flathist.Math)?
---@field style ("points"|"open"|"line"|"dashed"|"band")?
---@field colour integer? from 1, or 0 for grey; by default the series' position
---@field right boolean? against the axis y2

---@class flathist.Panel
---@field [integer] flathist.Series
---@field title (string|flathist.Math)?
---@field x flathist.Axis
---@field y flathist.Axis
---@field y2 flathist.Axis?
---@field legend string? such as "top left"

---@class flathist.Figure: flathist.Panel
---@field name string the files are plots/NAME.svg, .png and .pdf
---@field panels flathist.Panel[]? in place of the figure's own series

local PANEL_KEYS = { "title", "x", "y", "y2", "legend" }
local SERIES_KEYS = { "points", "curve", "x", "y", "from", "to", "label", "style", "colour", "right" }
-- Okabe and Ito's colours, which stay apart for colour-blind readers.
local COLOURS = { "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#882255" }
local FILLED_SYMBOLS = { 5, 9, 7, 13, 11 }
local STYLES = {
    points = "using 1:2:3 $axes with yerrorbars pointtype $symbol pointsize $size",
    open = "using 1:2:3 $axes with yerrorbars pointtype $open pointsize 1.0",
    line = "using 1:2 $axes with lines linewidth 1.5",
    dashed = "using 1:2 $axes with lines linewidth 1.3 dashtype 2",
    band = "using 1:2 $axes with lines linewidth 1.5",
}
-- Each with how a whole file ends: gnuplot reports success even when the disk is full.
local FORMATS = {
    { "svg", "svg size %d,%d font 'DejaVu Sans,14' background 'white'", 110, "</svg>" },
    { "png", "pngcairo size %d,%d font 'DejaVu Sans,10' fontscale 2 linewidth 2 pointscale 2", 200, "IEND" },
    { "pdf", "pdfcairo size %fin,%fin font 'DejaVu Sans,12' pointscale 0.6", 1, "%%EOF" },
}

local function number(x)
    if type(x) ~= "number" then
        failure.bad_input("a plot needs a number, not the %s '%s'", type(x), tostring(x))
    end
    return (x ~= x or math.abs(x) == math.huge) and "NaN" or ("%.12e"):format(x)
end

local function data_block(name, series, logarithmic)
    local points = series.points or {}
    for i = 0, series.curve and 100 or -1 do
        local from, to = series.from, series.to
        local x = logarithmic and from * (to / from) ^ (i / 100) or from + (to - from) * i / 100
        points[i + 1] = { x, series.curve(x) }
    end
    local lines = { name .. " << END" }
    for _, point in ipairs(points) do
        local y = estimate.of(point[2])
        table.insert(
            lines,
            ("%s %s %s"):format(number(estimate.of(point[1]).value), number(y.value), number(y.error))
        )
    end
    return table.concat(lines, "\n") .. "\nEND", #points
end

local function axis_commands(name, axis, commands)
    failure.check_keys(axis or {}, { "label", "log", "from", "to" }, "a plot's axis")
    if not axis then
        return
    end
    local from, to = axis.from and number(axis.from) or "*", axis.to and number(axis.to) or "*"
    table.insert(commands, ("set %slabel %s"):format(name, text.gnuplot_label(axis.label or "")))
    table.insert(commands, ("set %srange [%s:%s]"):format(name, from, to))
    if axis.log then
        table.insert(
            commands,
            ("set logscale %s %s"):format(name, number(axis.log == true and 10 or axis.log))
        )
    end
    table.insert(commands, ("set format %s '%s'"):format(name, axis.log == true and "10^{%L}" or "%.8g"))
end

local function legend_position(position)
    local known = { top = true, bottom = true, left = true, right = true, center = true, below = true }
    for word in position:gmatch "%S+" do
        if not known[word] then
            failure.bad_input("legend is made of top, bottom, left, right, center and below, not '%s'", word)
        end
    end
    return (position:gsub("below", "below height 1")) -- clear of the axis label
end

local function series_commands(panel, index, commands, plots)
    local series, name = panel[index], "$data" .. index
    failure.check_keys(series, SERIES_KEYS, "a plot's series")
    local shade = series.colour or (series.x or series.y) and 0 or index
    local colour = (" linecolor rgb '%s'"):format(
        shade == 0 and "#666666" or COLOURS[(shade - 1) % #COLOURS + 1]
    )
    local title = series.label and " title " .. text.gnuplot_label(series.label) or " notitle"
    if series.x or series.y then
        local at, dashes =
            number(estimate.of(series.x or series.y).value), series.x and " dashtype 3" or " dashtype 2"
        local line = series.x and "first %s, graph 0 to first %s, graph 1"
            or "graph 0, first %s to graph 1, first %s"
        table.insert(
            commands,
            "set arrow from " .. line:format(at, at) .. " nohead linewidth 1.3" .. dashes .. colour
        )
        plots[#plots + 1] = series.label and "keyentry with lines linewidth 1.3" .. dashes .. colour .. title
            or nil
        return
    end
    local style = series.style or series.curve and "line" or "points"
    if not STYLES[style] then
        failure.bad_input("style must be points, open, line, dashed or band, not '%s'", tostring(style))
    end
    local block, count = data_block(name, series, panel.x and panel.x.log)
    if count == 0 then
        return
    end
    local symbol = FILLED_SYMBOLS[(shade - 1) % #FILLED_SYMBOLS + 1]
    local axes = series.right and "axes x1y2" or ""
    table.insert(commands, block)
    if style == "band" then
        local band =
            "%s using 1:($2-$3):($2+$3) %s with filledcurves fillstyle transparent solid 0.3 noborder"
        table.insert(plots, band:format(name, axes) .. colour .. " notitle")
    end
    local fields = { axes = axes, symbol = symbol, open = symbol - 1, size = count > 30 and 0.35 or 0.8 }
    table.insert(plots, name .. " " .. STYLES[style]:gsub("%$(%a+)", fields) .. colour .. title)
end

local function panel_commands(panel)
    local commands, plots =
        { "reset", "set errorbars 0.5", "set pointintervalbox 0.01", "set tics scale 0.8" }, {}
    table.insert(
        commands,
        ("set key %s Left reverse samplen 2"):format(legend_position(panel.legend or "top right"))
    )
    commands[#commands + 1] = panel.title and "set title " .. text.gnuplot_label(panel.title)
    commands[#commands + 1] = panel.y2 and "set y2tics; set ytics nomirror"
    for _, name in ipairs { "x", "y", "y2" } do
        axis_commands(name, panel[name], commands)
    end
    for index in ipairs(panel) do
        series_commands(panel, index, commands, plots)
    end
    if not table.concat(plots):find "%$data" then
        plots = { "[0.1:1][0.1:1] NaN title 'no data'" }
    end
    return table.concat(commands, "\n") .. "\nplot " .. table.concat(plots, ", ")
end

local function draw(path, terminal, ending, script)
    local temporary = files.temporary(path)
    local output = text.gnuplot_string(temporary:find "^/" and temporary or "./" .. temporary)
    local source = os.tmpname() -- a file, since a pipe to a gnuplot that has quit would kill us
    files.write(
        source,
        ("set encoding utf8\nset terminal %s\nset output %s\n%s\n"):format(terminal, output, script)
    )
    local pipe = io.popen(("gnuplot -d < '%s' 2>&1"):format((source:gsub("'", "'\\''"))))
    local complaints, ran = pipe:read "a", pipe:close()
    os.remove(source)
    if not (ran and (files.read(temporary) or ""):find(ending, -32, true) and os.rename(temporary, path)) then
        os.remove(temporary)
        failure.raise(
            1,
            "cannot draw %s: %s",
            path,
            ran and "it came out cut; is the disk full?" or "gnuplot failed:\n" .. complaints
        )
    end
end

local plot = {}

--- Draws a figure of one panel, or of `panels`: up to three in a row, and more in rows of two.
---@param figure flathist.Figure
function plot.draw(figure)
    failure.check_keys(figure, { "name", "panels", table.unpack(PANEL_KEYS) }, "plot")
    if type(figure.name) ~= "string" then
        failure.bad_input "a plot needs the key 'name'"
    end
    if settings.replay then
        return table.insert(settings.replay.figures, figure)
    end
    local panels = figure.panels or { figure }
    local across = #panels <= 3 and #panels or 2
    local down = (#panels + across - 1) // across
    local script = { ("set multiplot layout %d,%d"):format(down, across) }
    if figure.panels and figure.title then
        script[1] = script[1] .. " title " .. text.gnuplot_label(figure.title)
    end
    for _, panel in ipairs(panels) do
        if figure.panels then
            failure.check_keys(panel, PANEL_KEYS, "a plot's panel")
        end
        table.insert(script, panel_commands(panel))
    end
    table.insert(script, "unset multiplot\nunset output")
    local stem = settings.plots .. "/" .. figure.name
    files.make_folders(stem)
    for _, format in ipairs(FORMATS) do
        local extension, terminal, per_inch, ending = table.unpack(format)
        terminal = terminal:format(5.5 * across * per_inch, 4 * down * per_inch)
        draw(stem .. "." .. extension, terminal, ending, table.concat(script, "\n"))
    end
    io.stdout:write(("Drew %s.svg, .png and .pdf\n"):format(text.plain(stem)))
end

return plot
