-- Table II by the paper's own procedure: its update as written, weights by Wang-Landau and a spline, and tau_eff from
-- the scatter of 20 separate runs.
local fh = require "flathist"
local record = require "flathist.runs.record"
local seeds = require "flathist.studies.seeds"
local study = require "flathist.studies.effective_times"

local RUNS, BINS = 20, 128

local function measure(size)
    local model = { q = 6, sigma = 0.9, size = size, update = "literal", walkers = 1 }
    local learned = fh.run {
        model,
        window = "full",
        bins = BINS,
        scheme = "wang-landau",
        beta_from = "spline",
        final_ln_f = fh.by_profile { quick = 1e-4, paper = 1e-7 },
        sweeps = 1,
    }
    local sweeps = fh.by_profile { quick = 1e5, paper = 1e6 }
    local runs = fh.simulate { model, weights = learned, seed = seeds.first(RUNS), sweeps = sweeps }
    local tc, heat = seeds.mean_of(runs, "tc_cv").value, seeds.mean_of(runs, "cv_max").value
    local rows = fh.map(runs, function(run)
        return run:thermo(tc)
    end)
    local error = seeds.scatter(fh.map(rows, function(row)
        return row.energy.value
    end))
    return {
        size = size,
        by_scatter = error ^ 2 * sweeps / (2 * heat * tc ^ 2 / size),
        by_blocks = seeds.mean_of(rows, "tau_eff"),
    },
        fh.join(seeds.as_parts { learned }, runs)
end

local stored = record.of("literal_times", function()
    local rows, runs = {}, {}
    for i, size in ipairs(fh.by_profile { quick = { 128 }, paper = { 128, 256 } }) do
        rows[i], runs[i] = measure(size)
    end
    return rows, fh.join(table.unpack(runs))
end)

local sheet = fh.sheet(
    "literal_times",
    "τ_{eff} of CU by the paper's procedure, for q = 6 and σ = 0.9",
    "L | from the scatter of the runs | from the blocks in each | Table II, ours | Table II, the paper's"
)
local paper, ours, words = fh.paper.table2.cluster, study.times("full").cluster, {}
for i, row in ipairs(stored.rows) do
    sheet:row(row.size, row.by_scatter, row.by_blocks, ours[i][2], paper[row.size])
    words[i] = ("%s by scatter and %s by blocks at L = %d"):format(row.by_scatter, row.by_blocks, row.size)
end

-- The scatter of n runs gives the time times chi^2/(n - 1), whose logarithm has the variance 2/(n - 1).
local excess = 0
for _, point in ipairs(ours) do
    excess = excess + math.log(paper[point[1]] / point[2].value) / #ours
end
local distance = excess / math.sqrt(2 / (RUNS - 1) / #ours)
local text =
    [[A time from the scatter of %d runs is good to %.0f%%. If the paper's four have that error, their mean excess over
    ours is %.1f times its own.]]
sheet:note(text, RUNS, 100 * math.sqrt(2 / (RUNS - 1)), distance)
sheet:note(
    [[The paper does not give its bins. We take %d, since on our default of up to 512 Wang-Landau did not become flat in
    the sweeps that it is allowed.]],
    BINS
)
sheet:write(stored.runs)
fh.conclude {
    "The paper's own procedure gives %s.",
    table.concat(words, ", and "),
    differences = {
        {
            of = "table2",
            subject = "the cluster times",
            so = [[That rules out our faster sweep, our learner and our estimator. The single-spin times agree, which
                speaks against another definition of τ_{eff} or another window. A poorer β(E) would lengthen only the
                cluster times, as Fig. 16 shows; that is a guess.]],
            [[Ours are %s. Its update as written, with weights from Wang-Landau and a spline, gives %s, where the
            paper has %d and %d. Its four times lie %.1f errors above ours on average, even if each is good only to
            %.0f%%.]],
            require("flathist.studies.scaling").ratios(ours, paper),
            table.concat(words, ", and "),
            paper[ours[1][1]],
            paper[ours[2][1]],
            distance,
            100 * math.sqrt(2 / (RUNS - 1)),
        },
    },
}
