-- A panel that shows a configuration, with a square for each spin.
local failure = require "flathist.failure"
local panel = require "flathist.plot.panel"
local series = require "flathist.plot.series"
local text = require "flathist.output.text"

local picture = {}

-- A wheel of soft colours, whose lightness varies too.
local PALETTE = "set palette functions 0.55 - 0.4 * cos(2 * pi * gray), 0.55 - 0.3 * cos(2 * pi * (gray - 0.1)), "
    .. "0.6 + 0.3 * cos(2 * pi * (gray - 0.15))"

---@param given { title: string|flathist.Math|nil, hues: number[][] } rows of places on the colour wheel, from 0 to 1
---@return flathist.Layout
function picture.lay_out(given)
    failure.check_keys(given, { "title", "hues" }, "a picture")
    local width, height = #given.hues[1], #given.hues
    local cell = math.min(panel.FRAME_WIDTH / width, panel.FRAME_HEIGHT / height)
    local commands =
        { "unset border; unset tics; unset key; unset colorbox; set cbrange [0:1]", PALETTE, "$hues << END" }
    for _, row in ipairs(given.hues) do
        local numbers = {}
        for x, hue in ipairs(row) do
            numbers[x] = series.number(hue)
        end
        table.insert(commands, table.concat(numbers, " "))
    end
    table.insert(commands, "END")
    commands[#commands + 1] = given.title
        and ("set label %s at graph 0.5, graph 1.06 center"):format(text.gnuplot_label(given.title))
    local across, up = panel.FRAME_WIDTH / cell, panel.FRAME_HEIGHT / cell
    local ranges = { width - 1 - across, width - 1 + across, height - 1 - up, height - 1 + up }
    table.insert(
        commands,
        ("plot [%f/2:%f/2] [%f/2:%f/2] $hues matrix with image"):format(table.unpack(ranges))
    )
    return { commands = commands, left = 0.05, right = 0.05, top = 0.4, bottom = 0.1 }
end

return picture
