-- Fig. 6: the equilibrium time against the size. The runs are those of Table III.
local fh = require "flathist"
local study = require "flathist.studies.relaxation"

fh.plot(
    require("flathist.studies.scaling").figure(
        "fig6",
        fh.math "τ_{eq} (sweeps)",
        fh.paper.table3,
        function(update)
            return fh.points(study.all(update), "size", "tau_eq")
        end
    )
)
