-- Fig. 8: the statistical error of the density of states that Wang-Landau learns.
local fh = require "flathist"
local study = require "flathist.studies.wang_landau"

local factors = { study.COARSE_LN_F, study.fine_ln_f() }
local runs = study.runs(factors)

local function entropies_of(own)
    return fh.map(own, function(run)
        return fh.map(run:learned(), function(row)
            return row.entropy
        end)
    end)
end

-- Neighbouring bins are gathered, so that the curve can be seen through its noise.
local function error_curve(own)
    local bins, curve, GATHERED = own[1]:learned(), {}, 8
    local points = fh.map(study.error_by_bin(entropies_of(own)), function(error, k)
        return { bins[k].energy / own[1].sites, error }
    end)
    for first = 1, #points - GATHERED + 1, GATHERED do
        local from, to = points[first][1], points[first + GATHERED - 1][1]
        table.insert(curve, { (from + to) / 2, fh.mean_of(fh.within(points, from, to)) })
    end
    return curve
end

local panels, claims, gains, means = {}, {}, {}, {}
for i, ln_f in ipairs(factors) do
    panels[i] = {
        title = ("ln f = %.2g"):format(ln_f),
        x = { label = "E/L" },
        y = { label = "error of ln n(E)", from = 0 },
    }
    means[i] = {}
    for _, update in ipairs { "cluster", "single" } do
        local own, name = runs:where { update = update, final_ln_f = ln_f }, fh.update_name[update]
        means[i][update] = study.mean_error(entropies_of(own))
        table.insert(
            panels[i],
            { points = error_curve(own), label = name, style = "band", colour = fh.update_colour[update] }
        )
    end
    gains[i] = means[i].single / means[i].cluster
    claims[i] = fh.claim.above(("error of SSU over that of CU, at ln f = %.2g"):format(ln_f), 1, gains[i])
end
table.insert(claims, fh.claim.above("the first gain over the second", 1, gains[1] / gains[2]))

local TOGETHER = 4
local by_rule = study.runs(study.COARSE_LN_F, { update = "cluster", schedule = "zhou-bhatt" })
local rule_alone = means[1].cluster / study.mean_error(entropies_of(by_rule))
local averaging = study.error_when_averaged(1) / study.error_when_averaged(TOGETHER)
local text = ("error of CU at ln f = %.2g, over that with Zhou and Bhatt's rule"):format(study.COARSE_LN_F)
table.insert(claims, fh.claim.above(text, 1, averaging))
text =
    [[Zhou and Bhatt (2005) average several runs after each stage, and end a stage by a count of visits. The last row
    is the gain from averaging %d, which costs as many times the sweeps. Their count alone gains %s.]]
fh.claims("fig8", "Fig. 8: the error of ln n(E), for q = 6, σ = 0.9 and L = 512", claims, {
    notes = { fh.math(text, TOGETHER, rule_alone), table.unpack(study.notes(runs)) },
})
fh.conclude {
    "The error of ln n(E) with SSU is %s times that with CU at ln f = %.2g, and %s times at %.2g.",
    gains[1],
    factors[1],
    gains[2],
    factors[2],
}
fh.plot {
    name = "fig8",
    panels = panels,
    caption = [[The scatter of ln n(E) between independent Wang-Landau runs, for q = 6, σ = 0.9 and L = 512, after an
        early stage (a) and after the last (b). The bands show the error of that scatter.]],
}
