-- Fig. 17: beta(E) from the transition matrix after the first 2000 sweeps of Wang-Landau, from nothing.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local study = require "flathist.studies.strong_chain"

local SWEEPS = 2000
local final = study.transition()
local early = fh.simulate {
    study.MODEL,
    window = ("%.3f:%.3f"):format(final.lowest_energy, final.highest_energy),
    scheme = "wang-landau",
    start = "predictor",
    learning_sweeps = SWEEPS,
    walkers = 1,
    seed = fh.range(1, 12, 12),
    sweeps = 1, -- only the weights are used
}

local curves = fh.map(early, function(run)
    return run:bond_beta()
end)
local best = final:bond_beta()
local deviation = fh.mean(fh.map(curves, function(curve)
    local inside, squares = fh.within(curve, final.energy_ordered.value, final.energy_disordered.value), 0
    for _, point in ipairs(inside) do
        squares = squares + (point[2] / fh.interpolate(best, point[1]) - 1) ^ 2
    end
    return math.sqrt(squares / #inside)
end))
local trips, theirs = study.early_round_trips(SWEEPS), fh.paper.fig17.round_trips
fh.claims("fig17", "Fig. 17: β(E) after 2000 sweeps, for " .. study.NAME, {
    { "relative error between the peaks (rms)", "reliable", deviation, fh.verdict.less(deviation, 0.02) },
    fh.claim.rough("round trips in those sweeps", theirs, trips.auto.cluster),
}, {
    notes = { "We take reliable to mean within 2%, a fifth of the error that Fig. 16 shows to be harmful." },
    runs = { final },
})
local sheet = fh.sheet(
    "fig17-trips",
    "Round trips in the first 2000 sweeps of Wang-Landau",
    "walk | auto window | full window"
)
local most = trips.auto.cluster
for _, kind in ipairs(lone.KINDS) do
    sheet:row(lone.NAMES[kind], trips.auto[kind], trips.full[kind])
    most = trips.auto[kind].value > most.value and trips.auto[kind] or most
end
sheet:note [[The walks start from S = 0, with the predictor and ln f = 5. A trip ends a twentieth of the window from
    its edges.]]
sheet:write()

fh.conclude {
    "After 2000 sweeps β(E) is good to %s%%, and CU has made %s round trips, where the paper has %d.",
    100 * deviation,
    trips.auto.cluster,
    theirs,
    differences = {
        {
            subject = "the accuracy of β(E)",
            [[The paper calls it reliable, and gives no figure. Ours is good to %s%%, which cannot be told from the
            2%% that we chose beforehand as the meaning of that word.]],
            100 * deviation,
        },
        {
            subject = "50 round trips",
            ending = "refuted",
            shown = fh.verdict.less(most, theirs / 1.5) == "holds",
            [[Even at ln f = 5 and on the narrow window, no update and no reading of a visit makes more than %s in
            2000 sweeps. The paper's own tunneling time for this model allows %.0f at most.]],
            most,
            SWEEPS / (4 * fh.paper.fig16.tunneling_time[1]),
        },
    },
}

-- One run is shown, with the scatter of all as its error.
local points = {}
for k = 1, #curves[1], 10 do
    local _, scatter = fh.mean(fh.map(curves, function(curve)
        return curve[k][2]
    end))
    table.insert(points, { curves[1][k][1], fh.estimate(curves[1][k][2], scatter) })
end
fh.plot {
    name = "fig17",
    title = "q = 6, σ = 0.5, L = 512",
    x = { label = "E/L" },
    y = { label = "β(E)" },
    legend = "bottom left",
    caption = [[β(E) from the transition matrix after the first 2000 sweeps of one Wang-Landau run, beside the final
        estimate. The error bars are the scatter between twelve such runs.]],
    { points = points, label = "transition matrix, 2000 sweeps" },
    { points = best, label = "final estimate", style = "line", colour = 7 },
}
