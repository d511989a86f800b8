-- Fig. 15: beta(E) from a spline of the Wang-Landau S(E), after ten steps of 10^4 sweeps. The paper does not give its
-- size.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local record = require "flathist.runs.record"

local SIGMAS, SIZE, STEPS, STEP_SWEEPS, SEEDS = { 0.4, 0.5, 0.6 }, 4096, 10, 1e4, 12

-- Production gives the true beta(E).
local runs = fh.simulate {
    q = 3,
    sigma = SIGMAS,
    size = SIZE,
    scheme = "wang-landau",
    beta_from = "spline",
    sweeps = fh.by_profile { quick = 1e6, paper = 1e7 },
}

-- The walks start from the S(E) of half the size, as the paper's do elsewhere.
local function splines(run)
    return record.kept("splines-sigma" .. run.sigma, function()
        local guess = fh.run { q = 3, sigma = run.sigma, size = SIZE // 2, sweeps = 1 }
        local stages =
            lone.wang_landau(lone.walks(run, "cluster", SEEDS, { guess = guess }), STEPS, STEP_SWEEPS)
        local bins = run:learned()
        return fh.map(stages[STEPS], function(progress)
            return fh.collect(progress.slope, function(beta, k)
                return k % 4 == 1 and { bins[k].energy / run.sites, beta }
            end)
        end)
    end).rows
end

local panels, claims = {}, {}
local sheet = fh.sheet(
    "fig15-splines",
    "Fig. 15: β(E) after ten steps, from twelve seeds",
    "σ | rise from the true minimum to the true maximum, % | the same in production, %"
        .. " | scatter of one spline, % | verdict"
)
for i, run in ipairs(runs) do
    -- The area of the loop in beta(E) is the depth of the dip between the peaks.
    claims[i] = {
        fh.math("β(E) has a minimum at σ = %g: area 2F^{s}", run.sigma),
        "above 0",
        run.interface_free_energy,
    }
    local beta, curves = 1 / run.tc_cv.value, splines(run)
    local lowest, highest = { 0, math.huge }, { 0, 0 }
    for _, point in ipairs(fh.within(run:bond_beta(), run.energy_ordered.value, run.energy_disordered.value)) do
        lowest, highest = point[2] < lowest[2] and point or lowest, point[2] > highest[2] and point or highest
    end
    local rise, scatter = fh.mean(fh.map(curves, function(curve)
        return 100 * (fh.interpolate(curve, highest[1]) - fh.interpolate(curve, lowest[1])) / beta
    end))
    local measured = run:profile "beta"
    local function near(point)
        return fh.mean_of(fh.within(measured, point[1] - 0.01, point[1] + 0.01))
    end
    local true_rise = 100 * (near(highest) - near(lowest)) / beta
    sheet:row(run.sigma, rise, true_rise, tonumber(("%.2f"):format(scatter)), fh.verdict.less(0, rise))

    local mean = fh.map(curves[1], function(point, k)
        local centre, deviation = fh.mean(fh.map(curves, function(curve)
            return curve[k][2]
        end))
        return { point[1], fh.estimate(centre.value, deviation) }
    end)
    panels[i] = {
        title = ("q = 3, σ = %g, L = %d"):format(run.sigma, run.size),
        x = { label = "E/L" },
        y = { label = "β(E)", from = 0.98 * beta, to = 1.03 * beta },
        legend = "below",
        { points = mean, label = "splines", style = "band" },
        { points = curves[1], label = "one of them", style = "dashed", colour = 1 },
        { points = measured, label = "production", style = "line", colour = 7 },
        { y = beta, label = fh.math "1/T_{c}(C_{v})" },
    }
end
sheet:note "The verdict is on the minimum: β(E) must rise after it, on average over the seeds."
sheet:write()
fh.claims("fig15", "Fig. 15: the same loops in production", claims, { runs = runs })
fh.conclude {
    "After ten steps the loop in β(E) rises by %s%%, %s%% and %s%% at σ = 0.4, 0.5 and 0.6.",
    sheet.rows[1][2],
    sheet.rows[2][2],
    sheet.rows[3][2],
}
fh.plot {
    name = "fig15",
    panels = panels,
    caption = fh.math [[β(E) of three chains, from a spline through S(E) after ten Wang-Landau steps of 10^{4} cluster
        sweeps. The band is the scatter of one such spline about the mean of twelve. The black line is from a long
        production run.]],
}
