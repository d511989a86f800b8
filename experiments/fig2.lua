-- Fig. 2: tunneling times of the three chains. The runs are those of Table I.
local fh = require "flathist"
local scaling = require "flathist.studies.scaling"
local study = require "flathist.studies.tunneling"

local panels, verdicts, exponents = {}, {}, { single = {}, cluster = {} }
for i, model in ipairs { table.unpack(fh.paper.table1, 1, 3) } do
    local both, ends = study.times(model)
    panels[i] = {
        title = ("q = %d, σ = %g%s"):format(
            model.q,
            model.sigma,
            ends == "peaks" and "" or ", across ±1 deviation"
        ),
        x = { label = "L", log = 2 },
        y = { label = "tunneling time (sweeps)", log = true },
        legend = "top left",
    }
    for _, update in ipairs(scaling.UPDATES) do
        local points = fh.points(both[ends], "size", update)
        local z, word = scaling.exponent(points, model[update])
        scaling.add_series(panels[i], update, points, "; paper " .. tostring(model[update]))
        verdicts[#verdicts + 1], exponents[update][i] = word, tostring(z)
    end
end
fh.conclude {
    "On the three chains z is %s for SSU, and %s for CU.",
    table.concat(exponents.single, ", "),
    table.concat(exponents.cluster, ", "),
    verdicts = verdicts,
}
fh.plot {
    name = "fig2",
    panels = panels,
    caption = [[The tunneling time between the two peaks of P(E), on the full window of three chains, with power laws.
        The errors include the learning of the weights and the positions of the peaks.]],
}
