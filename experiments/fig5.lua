-- Fig. 5: how the energies of 1000 chains approach the stationary histogram. The runs are those of Table III.
local fh = require "flathist"
local study = require "flathist.studies.relaxation"

local SIZE = 512
local panels, values, verdicts = {}, {}, {}
for i, update in ipairs { "cluster", "single" } do
    local measured, theirs, colour =
        study.measure(SIZE, update), fh.paper.table3[update][SIZE], fh.update_colour[update]
    panels[i] = {
        title = fh.update_name[update] .. ": q = 6, σ = 0.9, L = 512",
        legend = "below",
        x = { label = "t (sweeps)", from = 0 },
        y = { label = "χ²(t)/r", log = true, from = 0.2 },
        { points = measured.curve, label = "1000 chains", style = "line", colour = colour },
        { y = 1 + study.BAND, label = "equilibrium band" },
        { y = 1 - study.BAND },
        { x = measured.tau_eq, label = fh.math("τ_{eq} = %s", measured.tau_eq), colour = colour },
        { x = theirs, label = "paper, " .. tostring(theirs), colour = 7 },
    }
    values[i], values[i + 2], verdicts[i] = measured.tau_eq, theirs, fh.verdict.word(measured.tau_eq, theirs)
end
fh.conclude {
    "χ²/r settles after %s sweeps of CU and %s of SSU; the paper reads off %s and %s.",
    verdicts = verdicts,
    table.unpack(values, 1, 4),
}
fh.plot {
    name = "fig5",
    panels = panels,
    caption = [[How far the energies of 1000 chains are from the stationary histogram, on 20 bins, after t sweeps from
        the ground state: (a) cluster updates, (b) single-spin updates. In equilibrium χ²/r lies between the dashed
        lines 19 times in 20.]],
}
