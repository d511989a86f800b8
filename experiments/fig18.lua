-- Fig. 18: how soon Wang-Landau reaches the ground state, with and without the predictor. The paper gives no ln f for
-- this figure, so we take four, and judge by the 5 with which it starts elsewhere.
local fh = require "flathist"
local study = require "flathist.studies.strong_chain"
local paper = fh.paper.fig18

local LN_F = { 5, 1, 0.1, 0.01 }
local MOST_SWEEPS = fh.by_profile { quick = 1e6, paper = 1e7 }

local sheet = fh.sheet(
    "fig18-gains",
    "Fig. 18: sweeps to the ground state, for each ln f and both readings of a visit",
    "SSU visits | ln f | SSU without the predictor | by filling | SSU with it | gain | CU with it"
)
local fill, gains = study.entropy_to_fill(), { sweeps = {}, attempts = {} }
for _, kind in ipairs { "sweeps", "attempts" } do
    for i, ln_f in ipairs(LN_F) do
        local filling = fill / ln_f / (kind == "attempts" and study.MODEL.size or 1)
        local without = filling.value < MOST_SWEEPS and study.descent(kind, "nothing", ln_f).time
        local with = study.descent(kind, "predictor", ln_f).time
        gains[kind][i] = with and (without or filling) / with
        local cluster = study.descent("cluster", "predictor", ln_f).time
        sheet:row(
            kind == "sweeps" and "each sweep" or "each attempt",
            ln_f,
            without,
            filling,
            with,
            gains[kind][i],
            cluster
        )
    end
end
sheet:note [[The predictor gives a bin its S at the first visit, by integrating the β(E) read so far. Without it,
    S must first be filled up to ln g in every bin, which takes about the sweeps of the column by filling. Where those
    are too many to simulate, the gain rests on them.]]

local ratios = fh.map(LN_F, function(ln_f)
    return study.descent("sweeps", "predictor", ln_f).time / study.descent("cluster", "predictor", ln_f).time
end)
local ratio = ratios[1]
fh.claims("fig18", "Fig. 18: sweeps to the ground state, for " .. study.NAME, {
    fh.claim.rough("the predictor gains a factor of about", paper.gain, gains.sweeps[1]),
    { "with the predictor, SSU over CU", "a little above 1", ratio, select(2, fh.verdict.rough(ratio, 1)) },
}, { notes = { "Here ln f is 5, and a visit is a sweep." } })
sheet:write()
fh.conclude {
    "The predictor gains a factor of %s at ln f = 5, and %s at 0.01; the paper has about %d.",
    gains.sweeps[1],
    gains.sweeps[#LN_F],
    paper.gain,
    differences = {
        {
            subject = "the gain of 1000",
            [[With a visit at each sweep the gain is %s, %s, %s and %s at ln f = 5, 1, 0.1 and 0.01, because a walk
            without a predictor has to fill S up. With a visit at each attempt it is %s at most. So the paper's gain
            is possible, but only at a small ln f, and it does not say which it took.]],
            gains.sweeps[1],
            gains.sweeps[2],
            gains.sweeps[3],
            gains.sweeps[4],
            gains.attempts[#LN_F],
        },
        {
            subject = "SSU against CU",
            [[With the predictor the paper finds CU a little faster than SSU. The ratio of our sweeps is %s, %s, %s and
            %s at ln f = 5, 1, 0.1 and 0.01. So this too fits a small ln f, and not the 5 by which we judge.]],
            table.unpack(ratios),
        },
    },
}

local function panel(ln_f)
    local result = {
        title = "ln f = " .. ln_f,
        x = { label = "E/L" },
        y = { label = "sweeps to first reach this energy", log = true },
        legend = "below",
    }
    for i, case in ipairs { { "sweeps", "nothing" }, { "sweeps", "predictor" }, { "cluster", "predictor" } } do
        local update = case[1] == "cluster" and "cluster" or "single"
        local is_run = case[2] == "predictor" or fill.value / ln_f < MOST_SWEEPS
        result[i] = {
            points = is_run and study.descent(case[1], case[2], ln_f).curve or {},
            label = fh.update_name[update] .. (case[2] == "predictor" and ", predictor" or ", none"),
            style = case[2] == "predictor" and "band" or "dashed",
            colour = fh.update_colour[update],
        }
    end
    table.insert(result, { x = study.transition().ground_energy, label = "ground state" })
    return result
end
fh.plot {
    name = "fig18",
    panels = { panel(LN_F[1]), panel(LN_F[3]) },
    caption = [[The sweeps that Wang-Landau takes from S = 0 to first reach each energy, for q = 6, σ = 0.5 and L =
        512, with a visit at each sweep. A smaller ln f slows the walk without a predictor in proportion, and not the
        others.]],
}
