-- Fig. 11: the finite-size transition temperatures against 1/L, with the fits of Table V.
local fh = require "flathist"
local study = require "flathist.studies.three_states"
local runs, paper = study.cluster(0.5), fh.paper.three_states

local function panel(smallest, from, to)
    local result =
        { x = { label = "1000/L", from = 0 }, y = { label = fh.math "T_{c}(L)" }, legend = "below" }
    for i, field in ipairs { "tc_cv", "tc_chi" } do
        local colour, name = ({ 1, 3 })[i], study.NAMES[field]
        local ours = study.against_inverse(study.by_size(runs, field, smallest))
        local theirs = study.against_inverse(
            fh.within(fh.paper.points(fh.paper.table4.cluster[field]), smallest, math.huge)
        )
        table.insert(result, { points = ours, label = fh.math(name), colour = colour })
        table.insert(
            result,
            { points = theirs, label = fh.math("%s, paper", name), colour = colour, style = "open" }
        )
        local _, fit = study.extrapolation(runs, field, from, to)
        result[#result + 1] = fit and study.line_to_infinity(fit, from, { colour = colour })
    end
    return result
end

local all, middle, largest = panel(256, 256, 4096), panel(2048, 256, 4096), panel(8192, 16384, 65536)
local earlier = fh.paper.table5_earlier[1][2]
table.insert(all, { y = paper.monroe, label = "Monroe (1999)" })
table.insert(
    all,
    { points = { { 0, earlier } }, label = "Reynal, Diep (2004)", colour = 7, style = "open", symbol = 4 }
)
middle.x.to = 0.52
local crossover = study.turning_size(study.by_size(runs, "binder_max", 512), -1)
local length =
    study.correlation_length(study.by_size(runs, "interface_free_energy", table.unpack(paper[0.5].fit_range)))
middle[#middle + 1] = crossover and { x = 1000 / crossover, label = fh.math "L_{co}", colour = 7 }
table.insert(middle, { x = 1000 / length, label = fh.math "ξ_{d}", colour = 4 })

local turning, theirs = study.turning_size(study.by_size(runs, "tc_cv", 512), 1), paper[0.5].turning.tc_cv
fh.conclude {
    "T_{c}(C_{v}) rises to a maximum at L = %s, and then falls; the paper puts that near %d.",
    turning or "a size that these runs do not reach",
    theirs,
    verdicts = { (select(2, fh.verdict.rough(turning, theirs))) },
}
fh.plot {
    name = "fig11",
    panels = { all, middle, largest },
    caption = fh.math [[The transition temperatures of the chain with q = 3 and σ = 0.5 against 1/L. (a) The lines
        through L = 256 to 4096, and two earlier values for the infinite chain. (b) The same lines where the points
        leave them, with our L_{co} from Fig. 12 and our ξ_{d} from Fig. 14. (c) The lines through the three largest
        sizes, which give the paper's final value. The points there still curve.]],
}
