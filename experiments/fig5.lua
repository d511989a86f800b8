-- Fig. 5: how the energies of 1000 chains approach the stationary histogram. The runs are those of Table III.
local fh = require "flathist"
local study = require "flathist.studies.relaxation"

fh.plot {
    name = "fig5",
    panels = fh.map({ "cluster", "single" }, function(update)
        local measured = study.measure(512, update)
        return {
            title = fh.update_name[update] .. ": q = 6, σ = 0.9, L = 512",
            x = {
                label = "t (sweeps)",
                from = 0,
                to = 1.1 * math.max(measured.curve[#measured.curve][1], fh.paper.table3[update][512].value),
            },
            y = { label = "χ²(t)/r", log = true, from = 0.2 },
            { points = measured.curve, label = "1000 chains, 20 bins", style = "band" },
            { y = 1 + study.BAND, label = "equilibrium band" },
            { y = 1 - study.BAND },
            { x = measured.tau_eq, label = fh.math("τ_{eq} = %s", measured.tau_eq), colour = 1 },
            {
                x = fh.paper.table3[update][512],
                label = "paper, " .. tostring(fh.paper.table3[update][512]),
                colour = 2,
            },
        }
    end),
}
