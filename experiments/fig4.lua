-- Fig. 4: the effective autocorrelation time against the size. The runs are those of Table II.
local fh = require "flathist"
local times = require("flathist.studies.effective_times").times "full"

require("flathist.studies.scaling").draw("fig4", "τ_{eff}", fh.paper.table2, times)
