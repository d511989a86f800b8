-- Whether the weights make our cluster times shorter than Table II's: tau_eff when S(E) and beta(E) are learned as the
-- paper learns them, by Wang-Landau and a spline. The paper does not give its bins, so we take every power of two.
local fh = require "flathist"
local record = require "flathist.runs.record"
local seeds = require "flathist.studies.seeds"
local study = require "flathist.studies.effective_times"

local SIZE, BINS = 512, { 16, 32, 64, 128, 256, 512 }
local ours = fh.within(study.times("full").cluster, SIZE, SIZE)[1][2]

-- The root mean square of the bonds' beta(E) over ours, less 1, at the canonical energies of the transition.
local function error_of_beta(run, own)
    local sum, weight = 0, 0
    for _, point in ipairs(own:profile("ln_p", own.tc_cv)) do
        local ratio = fh.interpolate(run:bond_beta(), point[1]) / fh.interpolate(own:bond_beta(), point[1])
        sum, weight = sum + math.exp(point[2].value) * (ratio - 1) ^ 2, weight + math.exp(point[2].value)
    end
    return math.sqrt(sum / weight)
end

local stored = record.of("learned_weights", function()
    local runs = fh.simulate {
        { q = 6, sigma = 0.9, size = SIZE, window = "full", measure_every = 1 },
        scheme = "wang-landau",
        beta_from = "spline",
        final_ln_f = fh.by_profile { quick = 1e-4, paper = 1e-7 },
        learning_sweeps = fh.by_profile { quick = 4e6, paper = false } or nil,
        bins = BINS,
        seed = { 1, 2 },
        sweeps = fh.by_profile { quick = 2e6, paper = 4e6 },
    }
    local rows, own = {}, study.stationary(SIZE, 1)[1]
    for i, run in ipairs(runs) do -- weights that keep the walk from the transition give no time
        local time = run.flatness > 0.1 and run:thermo(own.tc_cv).tau_eff
        rows[#rows + 1] = time
                and { run = i, bins = run.bins, beta_error = error_of_beta(run, own), tau_eff = time }
            or nil
    end
    return rows, runs
end)

local theirs, rows, measured, longest = fh.paper.table2.cluster[SIZE], {}, {}, nil
for i, bins in ipairs(BINS) do
    local times, errors = {}, {}
    for _, row in ipairs(stored.rows) do
        if row.bins == bins then
            times[#times + 1], errors[#errors + 1] = row.tau_eff, row.beta_error
        end
    end
    rows[i] = { bins, false, "no flat histogram" }
    if #times > 1 then
        local time = seeds.mean(times)
        longest, measured[#measured + 1] = longest and longest.value > time.value and longest or time, bins
        rows[i] = { bins, 100 * fh.mean(errors), time, time / ours, time / theirs }
    end
end

local shows = (
    "Weights learned by Wang-Landau and a spline, on %d to %d bins, give at most %s at L = "
    .. "%d, where ours give %s and the paper has %d."
):format(measured[1], measured[#measured], longest, SIZE, ours, theirs)
local meaning = fh.verdict.less(longest, theirs / 1.5) == "holds"
        and "So that way of learning does not explain the gap at these bins. Others, or another spline, could."
    or "So that way of learning could explain the gap. We cannot show that it did, as the paper gives "
        .. "neither its bins nor its spline."
fh.table {
    name = "learned_weights",
    title = fh.math("τ_{eff} of CU with the paper's way of learning, for q = 6, σ = 0.9 and L = %d", SIZE),
    columns = { "bins", "error of β(E), %", fh.math "τ_{eff}", "over ours", "over the paper's" },
    rows = rows,
    notes = {
        shows,
        meaning,
        "Each row is the mean of two seeds. Our spline is a least-squares cubic, with knots ten bins apart.",
    },
    runs = fh.map(stored.rows, function(row)
        return stored.runs[row.run]
    end),
}
fh.conclude { shows }
