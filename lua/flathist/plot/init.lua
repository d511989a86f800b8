-- Figures in SVG, PNG and PDF. This is the only caller of gnuplot.
local failure = require "flathist.failure"
local files = require "flathist.files"
local panel = require "flathist.plot.panel"
local picture = require "flathist.plot.picture"
local settings = require "flathist.settings"
local text = require "flathist.output.text"

---@class flathist.Figure: flathist.Panel
---@field name string the files are plots/NAME.svg, .png and .pdf
---@field panels flathist.Panel[]? in place of the figure's own series
---@field caption (string|flathist.Math)? for the report

local PANEL_KEYS = { "title", "x", "y", "y2", "legend" }
-- Each with how a whole file ends: gnuplot reports success even when the disk is full.
local FORMATS = {
    { "svg", "svg size %.0f,%.0f font 'DejaVu Sans,14' background 'white'", 110, "</svg>" },
    {
        "png",
        "pngcairo size %.0f,%.0f font 'DejaVu Sans,10' fontscale 2 linewidth 2 pointscale 2",
        200,
        "IEND",
    },
    { "pdf", "pdfcairo size %fin,%fin font 'DejaVu Sans,12' pointscale 0.6", 1, "%%EOF" },
}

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

-- Frames have one size and line up, and each row and column gets the room that its labels need.
local function arranged(layouts, across, title)
    local function most(side, is_among)
        local room = 0
        for i, layout in ipairs(layouts) do
            room = is_among((i - 1) // across, (i - 1) % across) and math.max(room, layout[side]) or room
        end
        return room
    end
    local lefts, tops, width, height = {}, {}, 0, title and 0.3 or 0
    for column = 0, across - 1 do
        local function in_column(_, other)
            return other == column
        end
        lefts[column] = width + most("left", in_column)
        width = lefts[column] + panel.FRAME_WIDTH + most("right", in_column)
    end
    for row = 0, (#layouts - 1) // across do
        local function in_row(other)
            return other == row
        end
        tops[row] = height + most("top", in_row)
        height = tops[row] + panel.FRAME_HEIGHT + most("bottom", in_row)
    end
    local script = { "set multiplot" .. (title and " title " .. text.gnuplot_label(title) or "") }
    for i, layout in ipairs(layouts) do
        local left, top = lefts[(i - 1) % across], height - tops[(i - 1) // across]
        local margins = "reset\nset margins screen %f, screen %f, screen %f, screen %f"
        local right, bottom = left + panel.FRAME_WIDTH, top - panel.FRAME_HEIGHT
        table.insert(script, margins:format(left / width, right / width, bottom / height, top / height))
        table.insert(script, table.concat(layout.commands, "\n"))
    end
    return table.concat(script, "\n") .. "\nunset multiplot\nunset output", width, height
end

local plot = {}

--- Draws a figure of one panel, or of `panels`: up to three in a row, and more in rows of two.
---@param figure flathist.Figure
---@param options { folder: string?, report_to: file*? }? in place of plots/ and of standard output
function plot.draw(figure, options)
    options = type(options) == "table" and options or {} -- fh.map passes a position
    failure.check_keys(figure, { "name", "panels", "caption", table.unpack(PANEL_KEYS) }, "plot")
    if type(figure.name) ~= "string" then
        failure.bad_input "a plot needs the key 'name'"
    end
    if settings.replay then
        return table.insert(settings.replay.figures, figure)
    end
    local panels, layouts = figure.panels or { figure }, {}
    for i, each in ipairs(panels) do
        if figure.panels and not each.hues then
            failure.check_keys(each, PANEL_KEYS, "a plot's panel")
        end
        layouts[i] = each.hues and picture.lay_out(each)
            or panel.lay_out(each, #panels > 1 and i <= 26 and ("(%c)"):format(96 + i) or nil)
    end
    local script, width, height =
        arranged(layouts, #panels <= 3 and #panels or 2, figure.panels and figure.title)
    local stem = (options.folder or settings.plots) .. "/" .. figure.name
    files.make_folders(stem)
    for _, format in ipairs(FORMATS) do
        local extension, terminal, per_inch, ending = table.unpack(format)
        draw(stem .. "." .. extension, terminal:format(width * per_inch, height * per_inch), ending, script)
    end
    local stream = options.report_to or io.stdout
    stream:write(("Drew %s.svg, .png and .pdf\n"):format(text.plain(stem)))
end

return plot
