-- Fig. 2: tunneling times of the three chains. The runs are those of Table I.
local fh = require "flathist"
local study = require "flathist.studies.tunneling"

local panels = {}
for _, model in ipairs(fh.paper.table1) do
    if model.lattice == "chain" then
        local times = study.times(model)
        local smallest, largest = times[1].size, times[#times].size
        local panel = {
            title = ("q = %d, σ = %g"):format(model.q, model.sigma),
            x = { label = "L", log = 2, from = 0.8 * smallest, to = 1.25 * largest },
            y = { label = "tunneling time (sweeps)", log = true },
            legend = "top left",
        }
        for colour, update in ipairs { "single", "cluster" } do
            local points = fh.points(times, "size", update)
            local fit = fh.fit.power_law(points)
            local label = ("%s, z = %s; paper %s"):format(fh.update_name[update], fit.exponent, model[update])
            table.insert(panel, { points = points, label = label, colour = colour })
            table.insert(
                panel,
                { curve = fit.at, from = 0.9 * smallest, to = 1.1 * largest, colour = colour }
            )
        end
        table.insert(panels, panel)
    end
end
fh.plot { name = "fig2", panels = panels }
