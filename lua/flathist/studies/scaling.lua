-- The layout of Figs. 4 and 6: a time against the size, for both updates, with fits and the paper's values.
local fh = require "flathist"

local scaling = {}

---@param name string
---@param label flathist.Math
---@param paper table by update, and `exponent`
---@param points_of fun(update: string): flathist.Point[]
---@return flathist.Figure
function scaling.figure(name, label, paper, points_of)
    local figure =
        { name = name, title = "q = 6, σ = 0.9", y = { label = label, log = true }, legend = "top left" }
    for colour, update in ipairs { "single", "cluster" } do
        local points = points_of(update)
        local fit, title = fh.fit.power_law(points), fh.update_name[update]
        figure.x = { label = "L", log = 2, from = 0.8 * points[1][1], to = 1300 }
        table.insert(
            figure,
            { points = points, label = ("%s, z = %s"):format(title, fit.exponent), colour = colour }
        )
        table.insert(
            figure,
            { curve = fit.at, from = 0.9 * points[1][1], to = 1.1 * points[#points][1], colour = colour }
        )
        table.insert(figure, {
            points = fh.paper.points(paper[update]),
            label = ("%s, paper, z = %s"):format(title, paper.exponent[update]),
            colour = colour,
            style = "open",
        })
    end
    return figure
end

return scaling
