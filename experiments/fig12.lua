-- Fig. 12: the peak of the Binder cumulant against the size, and the sizes at which the chain turns first-order.
local fh = require "flathist"
local study = require "flathist.studies.three_states"

local panels, claims = {}, {}
local function claim(text, theirs, ours)
    table.insert(claims, { text, theirs, ours, select(2, fh.verdict.factor(ours, theirs)) })
end

for _, sigma in ipairs { 0.5, 0.2 } do
    local runs, paper = study.cluster(sigma), fh.paper.three_states[sigma]
    local peaks = study.by_size(runs, "binder_max", 512)
    claim(
        fh.math("σ = %g: L_{co}, where U_{L}^{max} is least", sigma),
        paper.crossover,
        study.turning_size(peaks, -1)
    )
    for _, field in ipairs { "tc_cv", "tc_chi" } do
        if paper.turning[field] then
            local name =
                fh.math("σ = %g: L at which T_{c}(%s) turns", sigma, field == "tc_cv" and "C_{v}" or "χ")
            claim(name, paper.turning[field], study.turning_size(study.by_size(runs, field, 512), 1))
        end
    end
    local panel = {
        title = "q = 3, σ = " .. sigma,
        x = { label = "L", log = 2, from = 400, to = 1.3 * runs[#runs].size },
        y = { label = fh.math "U_{L}^{max}" },
        legend = "top center",
        { points = peaks, label = "ours" },
        { x = paper.crossover, label = fh.math "L_{co}, paper" },
    }
    if paper.binder_limit then
        local fit = study.extrapolation(runs, "binder_max", 16384, 65536)
        claim(
            fh.math "σ = 0.5: U_{∞} − 1, by a/L from L = 16384",
            paper.binder_limit - 1,
            fit and fit[1] - 1
        )
        table.insert(panel, { y = paper.binder_limit, label = "limit, paper" })
    end
    table.insert(panels, panel)
end

fh.claims("fig12", "Fig. 12: the crossover of the three-state chain", claims, {
    notes = {
        "A turning size is the vertex of a parabola in ln L through three sizes. It needs a size beyond it.",
    },
})
fh.plot { name = "fig12", panels = panels }
