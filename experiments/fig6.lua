-- Fig. 6: the equilibrium time against the size. The runs are those of Table III.
local fh = require "flathist"
local times = require("flathist.studies.relaxation").times()

require("flathist.studies.scaling").draw("fig6", "τ_{eq}", fh.paper.table3, times)
