-- Fig. 10: the specific heat of the three-state chain. The runs are those of Table IV.
local fh = require "flathist"
local paper = fh.paper.table4.cluster
local runs = require("flathist.studies.three_states").cluster(0.5)

-- The small sizes and the large ones need different scales.
local verdicts, agreeing = {}, 0
local function panel(first, last, from, to)
    local result, peaks =
        { x = { label = "T", from = from, to = to }, y = { label = fh.math "C_{v}", from = 0 } }, {}
    for i = first, last do
        local run = runs[i]
        local curve = fh.points(run:thermo(fh.range(from, to, 161)), "temperature", function(row)
            return row.covered and row.cv
        end)
        table.insert(result, {
            points = curve,
            label = "L = " .. run.size,
            style = "band",
            shade = (i - first) / (last - first),
        })
        table.insert(peaks, { paper.tc_cv[run.size], paper.cv_max[run.size] })
        table.insert(verdicts, fh.verdict.word(run.cv_max, paper.cv_max[run.size]))
        agreeing = agreeing + (verdicts[#verdicts] == "agrees" and 1 or 0)
    end
    table.insert(result, { points = peaks, label = "paper", style = "open", colour = 7, symbol = 3 })
    return result
end

local tc = runs[#runs].tc_cv.value
local width = 12 * tc / math.sqrt(runs[#runs].sites * runs[#runs].cv_max.value)
local panels = { panel(1, 6, 0.95 * tc, 1.035 * tc), panel(7, #runs, tc - width / 2, tc + width) }
fh.conclude { "%d of the %d peaks of C_{v} have the paper's height.", agreeing, #verdicts, verdicts = verdicts }
fh.plot {
    name = "fig10",
    panels = panels,
    caption = [[The specific heat of the chain with q = 3 and σ = 0.5, by cluster updates, for (a) the small sizes and
        (b) the large ones. A curve ends where its run's window does. The circles are the peaks of the paper's Table
        IV.]],
}
