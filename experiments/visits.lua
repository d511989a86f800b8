-- A test of Figs. 8 and 9: both readings of a visit, equal sweeps, and four times the seeds.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local study = require "flathist.studies.wang_landau"

local sheet = fh.sheet(
    "visits",
    "The errors of SSU over those of CU after Wang-Landau, for q = 6, σ = 0.9 and L = 512",
    "SSU | stages | seeds | its sweeps over CU's | ln n(E) at ln f = 0.04 | ln n(E) at the end | the first over the"
        .. " second | C_{v} | the variance of C_{v}"
)
local function compare(kind, rule)
    local single, cluster = study.lone_scatter(kind, rule), study.lone_scatter("cluster", rule)
    local coarse, fine, heat =
        single.coarse / cluster.coarse, single.fine / cluster.fine, single.heat / cluster.heat
    sheet:row(
        lone.NAMES[kind]:gsub("SSU, ", ""),
        rule == "equal" and "of equal sweeps" or "until flat",
        single.seeds,
        rule == "equal" and 1 or single.sweeps / cluster.sweeps,
        coarse,
        fine,
        coarse / fine,
        heat,
        heat ^ 2
    )
    return { drop = coarse / fine, heat = heat, cut_short = single.cut_short }
end
local sweeps, attempts, flat =
    compare("sweeps", "equal"), compare("attempts", "equal"), compare("attempts", "flat")

local cluster = study.lone_scatter("cluster", "equal")
sheet:note(
    [[Each walk learns alone, on 128 bins, down to ln f = %.2g. In equal stages of %d sweeps, CU leaves errors of %s in
    ln n(E) and %s%% in C_{v}. A stage that waits for a flat histogram may be ten times as long. That limit ended %d
    stages of SSU and %d of CU, out of %d each. Figs. 8 and 9 have the fourth case, with a visit at each sweep and
    stages that end when flat.]],
    study.fine_ln_f(),
    study.STAGE_SWEEPS,
    cluster.fine,
    100 * cluster.heat,
    flat.cut_short,
    study.lone_scatter("cluster", "flat").cut_short,
    study.lone_scatter("cluster", "flat").seeds * study.stages()
)
sheet:write()
fh.conclude {
    "At equal sweeps CU lowers the error of C_{v} by %s if a visit is a sweep, and by %s if it is an attempt.",
    sweeps.heat,
    attempts.heat,
    differences = {
        {
            of = "fig8",
            subject = "a larger gain at a larger ln f",
            [[With the paper's twelve runs we cannot decide this. With four times as many, and equal sweeps, the gain
            at ln f = 0.04 is %s times that at the end if a visit is a sweep, and %s times if it is an attempt.]],
            sweeps.drop,
            attempts.drop,
        },
        {
            of = "fig9",
            subject = "the gain of nearly ten",
            [[At equal sweeps the error of C_{v} falls by %s if a visit is a sweep, and by %s if it is an attempt. With
            stages that end when flat the latter is %s. The paper likens its gain to that in τ_{eff}, which is a ratio
            of variances. As such our first gain is %s, and the paper's own Table II gives only %.1f for the errors.]],
            sweeps.heat,
            attempts.heat,
            flat.heat,
            sweeps.heat ^ 2,
            math.sqrt(fh.paper.table2.single[512] / fh.paper.table2.cluster[512]),
        },
    },
}
