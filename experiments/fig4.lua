-- Fig. 4: the effective autocorrelation time against the size. The runs are those of Table II.
local fh = require "flathist"

local runs = fh.simulate {
    q = 6,
    sigma = 0.9,
    size = { 128, 256, 512, 1024 },
    update = { "single", "cluster" },
    energy = "exact",
    sweeps = fh.by_profile { quick = 3e6, paper = 2e7 },
}

local figure = {
    name = "fig4",
    title = fh.math "q = 6, σ = 0.9, at T_{c}(C_{v})",
    x = { label = "L", log = 2, from = 100, to = 1300 },
    y = { label = fh.math "τ_{eff} (sweeps)", log = true },
    legend = "top left",
}
for colour, update in ipairs { "single", "cluster" } do
    local name, paper = fh.update_name[update], fh.paper.table2
    local points = fh.points(runs:where { update = update }, "size", "tau_eff")
    local fit = fh.fit.power_law(points)
    table.insert(
        figure,
        { points = points, label = ("%s, z = %s"):format(name, fit.exponent), colour = colour }
    )
    table.insert(figure, { curve = fit.at, from = 115, to = 1140, colour = colour })
    table.insert(figure, {
        points = fh.paper.points(paper[update]),
        label = ("%s, paper, z = %s"):format(name, paper.exponent[update]),
        colour = colour,
        style = "open",
    })
end
fh.plot(figure)
