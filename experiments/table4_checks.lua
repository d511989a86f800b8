-- Tests of the two sizes at which Table IV differs from the paper's.
local fh = require "flathist"
local record = require "flathist.runs.record"
local study = require "flathist.studies.three_states"
local paper = fh.paper.table4.cluster

local MODEL, SMALL, CUTS = { q = 3, sigma = 0.5 }, 128, { -2.45, -2.35, -2.25, -2.15 }
local LARGE = fh.by_profile { quick = 8192, paper = 32768 }
local clusters = study.cluster(0.5)

-- A canonical run by the paper's own update has no window and no weights. A window that cuts the distribution has no
-- reliable peak, so its highest C_v is searched for.
local small = record.of("table4-small", function()
    local sweeps, near = fh.by_profile { quick = 4e5, paper = 2e6 }, clusters[1].tc_cv.value
    local temperature = tonumber(("%.2f"):format(near))
    local canonical =
        fh.run { MODEL, size = SMALL, update = "literal", temperature = temperature, sweeps = sweeps }
    local cut = fh.simulate {
        MODEL,
        size = SMALL,
        sweeps = 2 * sweeps,
        window = fh.map(CUTS, function(lowest)
            return lowest .. ":0"
        end),
    }
    local peaks = fh.map(cut, function(run)
        local rows = run:thermo(fh.range(0.99 * near, 1.02 * near, 491))
        table.sort(rows, function(a, b)
            return a.cv.value > b.cv.value
        end)
        return { temperature = rows[1].temperature, cv = rows[1].cv }
    end)
    local parts = require("flathist.studies.seeds").as_parts(cut)
    return { temperature = temperature, cv = canonical:thermo(temperature).cv, cut = peaks },
        fh.join({ canonical }, parts)
end).rows

local sheet = fh.sheet("table4_checks-small", "The peak of C_{v} at L = 128", "run | T | C_{v}")
sheet:row("Table IV, ours", clusters[1].tc_cv, clusters[1].cv_max)
sheet:row("canonical, by the paper's update as written", small.temperature, small.cv)
for i, peak in ipairs(small.cut) do
    sheet:row(
        ("without the energies below %g per spin"):format(CUTS[i]),
        tonumber(("%.4f"):format(peak.temperature)),
        peak.cv
    )
end
sheet:row("Table IV, the paper's", paper.tc_cv[SMALL], paper.cv_max[SMALL])
sheet:note("The ground state lies at %.3f per spin.", clusters[1].ground_energy)
sheet:write()

local large = record.of("table4-large", function()
    local runs = fh.simulate {
        { size = LARGE, measure_every = 1, sweeps = fh.by_profile { quick = 1e6, paper = 3e6 } },
        { size = { 3 * LARGE // 4, 3 * LARGE // 2 }, sweeps = fh.by_profile { quick = 1e6, paper = 2e6 } },
        q = MODEL.q,
        sigma = MODEL.sigma,
        ensemble = "optimal",
        walkers = 2,
        seed = 3,
    }
    return { exact = runs[1].tc_cv, neighbours = fh.points({ runs[2], runs[3] }, "size", "tc_cv") }, runs
end)

-- A parabola in ln L, through the four other sizes from half to twice this one.
local others = fh.join(
    study.by_size(clusters, "tc_cv", LARGE // 2, LARGE // 2),
    large.rows.neighbours,
    study.by_size(clusters, "tc_cv", 2 * LARGE, 2 * LARGE)
)
local between, fit = fh.fit.result(others, function(points)
    return fh.fit.linear(points, function(size)
        return { 1, math.log(size / LARGE), math.log(size / LARGE) ^ 2 }
    end)
end)
local ours, theirs = clusters:find({ size = LARGE }).tc_cv, paper.tc_cv[LARGE]
local further = (large.rows.exact + between) / 2
local columns = "run | L | T_{c}(C_{v}) | from ours | from the paper's"
sheet = fh.sheet(
    "table4_checks-large",
    ("T_{c}(C_{v}) around L = %d, with distances in standard errors"):format(LARGE),
    columns
)
local function compare(name, value)
    sheet:row(name, LARGE, value, (fh.verdict.value(value, ours)), (fh.verdict.value(value, theirs)))
end
for _, point in ipairs(others) do
    sheet:row("steered", table.unpack(point))
end
compare("a parabola in ln L through those", between)
compare("the exact energy at every sweep", large.rows.exact)
compare("the mean of the last two", further)
sheet:row("Table IV, ours", LARGE, ours)
sheet:row("Table IV, the paper's", LARGE, theirs)
sheet:note("The parabola has χ²/dof = %s.", fh.fit.quality(fit))
sheet:write(large.runs)

fh.conclude {
    "At L = 128 a canonical run gives C_{v} = %s. At L = %d the exact energy at every sweep gives T_{c}(C_{v}) = %s.",
    small.cv,
    LARGE,
    large.rows.exact,
    differences = {
        {
            of = "table4",
            subject = "the peak at L = 128",
            ending = "refuted",
            shown = fh.verdict.less(paper.cv_max[SMALL], small.cv) == "holds",
            so = [[That is above the paper's maximum. Cutting the window moves the peak the paper's way, so we guess
                that its window was too narrow.]],
            [[We find C_{v}^{max} = %s, and the paper %s. A canonical run, which has no window and no weights, gives
            C_{v} = %s at T = %g.]],
            clusters[1].cv_max,
            paper.cv_max[SMALL],
            small.cv,
            small.temperature,
        },
        {
            of = "table4",
            subject = "T_{c} at L = 32768",
            [[We find %s, and the paper %s. A run with the exact energy at every sweep gives %s, and a curve through
            four other sizes %s. Their mean is %.1f errors from our value and %.1f from the paper's. That shows no
            fault in the steering, and we guess that both values are off by chance.]],
            ours,
            theirs,
            large.rows.exact,
            between,
            math.abs((fh.verdict.value(further, ours))),
            math.abs((fh.verdict.value(further, theirs))),
        },
    },
}
