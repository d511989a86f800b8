-- Fig. 4: the effective autocorrelation time against the size. The runs are those of Table II.
local fh = require "flathist"

local runs = fh.simulate {
    q = 6,
    sigma = 0.9,
    size = { 128, 256, 512, 1024 },
    update = { "single", "cluster" },
    measure_every = 1,
    sweeps = fh.by_profile { quick = 3e6, paper = 2e7 },
}

fh.plot(
    require("flathist.studies.scaling").figure(
        "fig4",
        fh.math "τ_{eff} (sweeps)",
        fh.paper.table2,
        function(update)
            return fh.points(runs:where { update = update }, "size", "tau_eff")
        end
    )
)
