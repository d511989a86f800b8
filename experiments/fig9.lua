-- Fig. 9: the specific heat straight from the learned density of states, and its relative error.
local fh = require "flathist"
local seeds = require "flathist.studies.seeds"
local study = require "flathist.studies.wang_landau"

local runs, reference = study.runs(study.fine_ln_f())
local temperatures = fh.range(0.98 * reference.tc_cv.value, 1.02 * reference.tc_cv.value, 41)

local heat = { x = { label = "T" }, y = { label = fh.math "C_{v}" } }
local errors = {
    x = { label = "T" },
    y = { label = fh.math "error of one run / C_{v}", from = 0 },
}
local at_transition = {}
for _, update in ipairs { "cluster", "single" } do
    local curves = fh.map(runs:where { update = update }, function(run)
        return run:learned_averages(temperatures)
    end)
    local means, relative = {}, {}
    for i, temperature in ipairs(temperatures) do
        local samples = fh.map(curves, function(curve)
            return curve[i]
        end)
        means[i] = { temperature, (fh.mean(samples)) }
        relative[i] = { temperature, seeds.scatter(samples) / means[i][2].value }
    end
    at_transition[update] = relative[#temperatures // 2 + 1][2]
    local name, colour = fh.update_name[update], fh.update_colour[update]
    table.insert(heat, { points = means, label = name, colour = colour })
    table.insert(errors, { points = relative, label = name, colour = colour, style = "band" })
end
table.insert(heat, {
    points = fh.points(reference:thermo(temperatures), "temperature", "cv"),
    label = "production",
    style = "line",
    colour = 0,
})

local gain, paper = at_transition.single / at_transition.cluster, fh.paper.fig9.gain
fh.claims(
    "fig9",
    fh.math("Fig. 9: the error of C_{v} at ln f = %.2g, for q = 6, σ = 0.9 and L = 512", study.fine_ln_f()),
    { fh.claim.rough("error of SSU over that of CU at the transition, nearly", paper, gain) },
    { notes = study.notes(runs), runs = { reference } }
)
fh.conclude { "CU lowers the error of C_{v} by a factor of %s; the paper has nearly %d.", gain, paper }
fh.plot {
    name = "fig9",
    panels = { heat, errors },
    caption = fh.math [[(a) C_{v} from the density of states that Wang-Landau learns, as the mean of independent runs,
        beside that of a production run. (b) The relative scatter between those runs. The model has q = 6, σ = 0.9 and
        L = 512.]],
}
