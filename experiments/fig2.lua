-- Fig. 2: tunneling times of the three chains. The runs are those of Table I.
local fh = require "flathist"
local study = require "flathist.studies.tunneling"

local panels = {}
for _, model in ipairs(fh.paper.table1) do
    if model.lattice == "chain" then
        local runs, sizes = study.runs(model), study.sizes(model)
        local panel = {
            title = ("q = %d, σ = %g"):format(model.q, model.sigma),
            x = { label = "L", log = 2, from = 0.8 * sizes[1], to = 1.25 * sizes[#sizes] },
            y = { label = "tunneling time (sweeps)", log = true },
            legend = "top left",
        }
        for colour, update in ipairs { "single", "cluster" } do
            local own = runs:where { update = update }
            local fit = study.fits(own)
            local label = ("%s, z = %s; paper %s"):format(fh.update_name[update], fit.exponent, model[update])
            table.insert(
                panel,
                { points = fh.points(own, "size", "tunneling_time"), label = label, colour = colour }
            )
            table.insert(
                panel,
                { curve = fit.at, from = 0.9 * sizes[1], to = 1.1 * sizes[#sizes], colour = colour }
            )
        end
        table.insert(panels, panel)
    end
end
fh.plot { name = "fig2", panels = panels }
