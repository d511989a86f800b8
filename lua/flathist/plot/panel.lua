-- One panel of a figure: its axes, its legend and its frame. Lengths are in inches.
local axis = require "flathist.plot.axis"
local failure = require "flathist.failure"
local legend = require "flathist.plot.legend"
local series = require "flathist.plot.series"
local text = require "flathist.output.text"

---@class flathist.Panel
---@field [integer] flathist.Series
---@field title (string|flathist.Math)?
---@field x flathist.Axis
---@field y flathist.Axis
---@field y2 flathist.Axis?
---@field legend string? such as "top left"; it moves if something would cross it there

---@class flathist.Layout
---@field commands string[] for gnuplot, but for the margins
---@field left number the room for the labels,
---@field right number
---@field top number
---@field bottom number and for a legend below them

local panel = { FRAME_WIDTH = 4, FRAME_HEIGHT = 3 }

local LETTER, ROW, SAMPLE = 0.083, 0.18, 0.5
-- The share by which a free upper end may grow, to make room for the legend.
local HEADROOM = { 0, 0.1, 0.2, 0.3, 0.45 }

local function width_of(label)
    return LETTER * text.width((text.plain(label):gsub("[_^]", "")))
end

local function vertical_axis(drawn)
    return drawn.given.right and "y2" or "y"
end

-- A point counts for one axis only if the other can show it.
local function scales_of(axes, all)
    local values, symbols = { x = {}, y = {}, y2 = {} }, { x = {}, y = {}, y2 = {} }
    for _, drawn in ipairs(all) do
        local y = vertical_axis(drawn)
        values.x[#values.x + 1], values.y[#values.y + 1] = drawn.x, drawn.y
        for _, row in ipairs(drawn.rows) do
            if axis.admits(axes.x, row[1]) and axis.admits(axes[y], row[2]) then
                local error = (drawn.has_symbols or drawn.style == "band") and row[3] or 0
                table.insert(values.x, row[1])
                table.move({ row[2], row[2] + error, row[2] - error }, 1, 3, #values[y] + 1, values[y])
                symbols.x[#symbols.x + 1] = drawn.has_symbols and row[1] or nil
                symbols[y][#symbols[y] + 1] = drawn.has_symbols and row[2] or nil
            end
        end
    end
    local scales = {}
    for name, given in pairs(axes) do
        scales[name] = axis.scale(given, values[name], symbols[name])
    end
    return scales
end

local function strokes_of(scales, all)
    local strokes = {}
    local function place(name, value)
        return axis.can_show(scales[name], value) and axis.place(scales[name], value) or -1
    end
    for _, drawn in ipairs(all) do
        local x, y, name, last =
            drawn.x and place("x", drawn.x), drawn.y and place("y", drawn.y), vertical_axis(drawn)
        strokes[#strokes + 1] = x and { x, 0, x, 1 } or y and { 0, y, 1, y } or nil
        for _, row in ipairs(drawn.rows) do
            if axis.can_show(scales.x, row[1]) and axis.can_show(scales[name], row[2]) then
                x, y = place("x", row[1]), place(name, row[2])
                table.insert(strokes, { x, place(name, row[2] - row[3]), x, place(name, row[2] + row[3]) })
                local is_line = not drawn.has_symbols or drawn.style == "joined"
                strokes[#strokes + 1] = is_line and last and { last[1], last[2], x, y } or nil
                last = { x, y }
            end
        end
    end
    return strokes
end

-- The command for the legend, and the room that it takes below the panel. It may raise the upper end of y.
local function place_legend(given, scales, all)
    local entries, width = 0, 0
    for _, drawn in ipairs(all) do
        if drawn.given.label then
            entries, width = entries + 1, math.max(width, SAMPLE + width_of(drawn.given.label))
        end
    end
    local own, look = scales.y, " Left reverse samplen 2 spacing 1.1"
    for _, more in ipairs(entries == 0 and { 0 } or (given.legend or ""):find "below" and {} or HEADROOM) do
        scales.y = { from = own.from, to = axis.value_at(own, 1 + more), log = own.log }
        local height = entries * ROW / panel.FRAME_HEIGHT
        local x, y = legend.place(given.legend, width / panel.FRAME_WIDTH, height, strokes_of(scales, all))
        if x or entries == 0 then
            return ("set key at graph %f, graph %f top left%s"):format(x or 0, y or 1, look), 0
        elseif given.y and given.y.to then
            break
        end
    end
    scales.y = own
    local rows = math.ceil(entries / math.max(1, (panel.FRAME_WIDTH + SAMPLE) // width))
    local command = "set key at graph 0.5, graph %f top center vertical maxrows %d%s"
    return command:format(-0.62 / panel.FRAME_HEIGHT, math.max(1, rows), look), rows * ROW + 0.05
end

-- Returns the width of the longest label of a tick.
local function add_axis(name, given, scale, commands)
    local ticks, widest = {}, 0
    for i, tick in
        ipairs(axis.ticks(scale, function(label)
            return name == "x" and math.max(0.45, width_of(label) + 0.2) / panel.FRAME_WIDTH
                or 0.36 / panel.FRAME_HEIGHT
        end))
    do
        local label = text.gnuplot_label(text.math("%s", tick[2] and (tick[2].source or tick[2]) or ""))
        ticks[i] = ("%s %s %d"):format(
            label:gsub(" enhanced$", ""),
            series.number(tick[1]),
            tick[2] and 0 or 1
        )
        widest = math.max(widest, width_of(tick[2]))
    end
    commands[#commands + 1] = scale.log and "set logscale " .. name or nil
    table.insert(
        commands,
        ("set %srange [%s:%s]"):format(name, series.number(scale.from), series.number(scale.to))
    )
    table.insert(commands, ("set %stics (%s); unset m%stics"):format(name, table.concat(ticks, ", "), name))
    local label = text.gnuplot_label(given.label or "")
    if name == "x" then
        table.insert(
            commands,
            ("set label %s at graph 0.5, graph %f center"):format(label, -0.45 / panel.FRAME_HEIGHT)
        )
    else
        local away = (widest + 0.3) / panel.FRAME_WIDTH
        local format = "set label %s at graph %f, graph 0.5 center rotate by 90"
        table.insert(commands, format:format(label, name == "y" and -away or 1 + away))
    end
    return widest
end

local function checked_axes(given)
    local axes = {}
    for _, name in ipairs { "x", "y", "y2" } do
        axes[name] = given[name] or {}
        failure.check_keys(axes[name], { "label", "log", "from", "to" }, "a plot's axis")
        series.number(axes[name].from or 0)
        series.number(axes[name].to or 0)
        if type(axes[name].log or true) ~= "boolean" and tonumber(series.number(axes[name].log)) <= 1 then
            failure.bad_input("the base of a logarithmic axis must be above 1, not %s", axes[name].log)
        end
    end
    return axes
end

---@param given flathist.Panel
---@param letter string? that names it among several
---@return flathist.Layout
function panel.lay_out(given, letter)
    local axes, all, plots = checked_axes(given), {}, {}
    legend.check(given.legend)
    for index, each in ipairs(given) do
        all[index] = series.work_out(each, index, axes.x.log)
    end
    local scales = scales_of(axes, all)
    local key, below = place_legend(given, scales, all)
    local commands = { "set errorbars 0.5", "set pointintervalbox 0.01", "set tics scale 0.8, 0.4", key }
    local layout =
        { commands = commands, bottom = 0.65 + below, top = (given.title or letter) and 0.4 or 0.15 }
    local last_label = add_axis("x", axes.x, scales.x, commands)
    layout.left = add_axis("y", axes.y, scales.y, commands) + 0.5
    layout.right = given.y2 and add_axis("y2", axes.y2, scales.y2, commands) + 0.5 or 0.1 + last_label / 2
    commands[#commands + 1] = given.y2 and "set ytics nomirror"
    local heading = "set label %s at graph %s, graph 1.06 %s"
    commands[#commands + 1] = given.title and heading:format(text.gnuplot_label(given.title), 0.5, "center")
    commands[#commands + 1] = letter and heading:format(text.gnuplot_label(letter), -0.03, "right")
    for _, drawn in ipairs(all) do
        series.to_gnuplot(drawn, commands, plots)
    end
    local has_data = table.concat(plots):find "%$data"
    table.insert(commands, "plot " .. (has_data and table.concat(plots, ", ") or "NaN title 'no data'"))
    return layout
end

return panel
