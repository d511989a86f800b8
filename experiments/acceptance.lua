-- Sec. IV A: the analytic acceptance rate on the square lattice. To first order in the step eps = |E_b - E_a|,
-- a move is rejected with probability eps dDelta/sqrt(2 pi), where dDelta = |beta'| sqrt(|E|/(e^beta - 1)).
-- The paper has half of that. The formula takes S as smooth, with beta(E) as its slope.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local record = require "flathist.runs.record"
local seeds = require "flathist.studies.seeds"

local SLICES, WALKS = 10, 16

-- The integral of a spline through the measured ln g.
local function smooth(walk, run)
    local bins, measured =
        run:learned(), fh.points(run:histogram(), "energy", function(row)
            return row.ln_g and row.ln_g.value
        end)
    walk:set_weights(fh.map(bins, function(bin)
        return fh.interpolate(measured, bin.energy)
    end))
    local slope, entropy = walk:progress().slope, { 0 }
    for k = 2, #bins do
        entropy[k] = entropy[k - 1] + (slope[k - 1] + slope[k]) / 2 * (bins[k].energy - bins[k - 1].energy)
    end
    walk:set_weights(entropy, slope)
end

-- For each slice of the window, the share of one walk's moves that were rejected, and the formula for those moves.
local function rejections(walk, run)
    local bins, slope = run:learned(), walk:progress().slope
    local function place(energy)
        return (energy - bins[1].energy) / (bins[2].energy - bins[1].energy) + 1
    end
    local function beta(energy)
        local k = math.max(1, math.min(#bins - 1, math.floor(place(energy))))
        return slope[k] + (place(energy) - k) * (slope[k + 1] - slope[k])
    end
    local slices = fh.map(fh.range(0, 0, SLICES), function()
        return { moves = 0, measured = 0, formula = 0, steps = 0, variances = 0 }
    end)
    local trace = walk:trace(fh.by_profile { quick = 4e4, paper = 3e5 })
    for t = 1, #trace.energy - 1 do
        local before, proposal = trace.energy[t], trace.proposal[t]
        local slice = slices[math.max(1, math.min(SLICES, math.ceil(place(before) * SLICES / #bins)))]
        local variance = -before / (math.exp(beta(before)) - 1)
        slice.moves, slice.variances = slice.moves + 1, slice.variances + variance
        slice.steps = slice.steps + (proposal - before) ^ 2
        slice.formula = slice.formula
            + math.abs(beta(proposal) - beta(before)) * math.sqrt(variance / (2 * math.pi))
        slice.measured = slice.measured + (trace.energy[t + 1] == proposal and 0 or 1)
    end
    -- The step is the difference of the bonds' fluctuations at its two ends, and A depends on their mean. For Gaussians
    -- that has the variance of one, less a quarter of the step's.
    for _, slice in ipairs(slices) do
        slice.corrected = slice.formula * math.sqrt(1 - slice.steps / (4 * slice.variances))
    end
    return slices
end

local function ratio(walks, slices, above, below)
    return seeds.jackknife(walks, function(some)
        local sums = { 0, 0 }
        for _, walk in ipairs(some) do
            for _, slice in ipairs(slices) do
                sums = { sums[1] + walk[slice][above], sums[2] + walk[slice][below] }
            end
        end
        return sums[1] / sums[2]
    end)
end

local stored = record.of("acceptance", function()
    local sweeps = fh.by_profile { quick = 4e6, paper = 2e7 }
    local run = fh.run { q = 7, lattice = "square", size = 32, sweeps = sweeps }
    local rough, smoothed = {}, {}
    for i, walk in ipairs(lone.walks(run, "cluster", WALKS)) do
        rough[i] = rejections(walk, run)
        smooth(walk, run)
        smoothed[i] = rejections(walk, run)
    end
    local function over(slices)
        return {
            measured = ratio(smoothed, slices, "measured", "moves"),
            formula = ratio(smoothed, slices, "formula", "moves"),
            ratio = ratio(smoothed, slices, "measured", "formula"),
            corrected = ratio(smoothed, slices, "measured", "corrected"),
            rough = ratio(rough, slices, "measured", "formula"),
        }
    end
    local inner = fh.range(2, SLICES - 1, SLICES - 2) -- at the ends the window rejects moves too
    local rows = fh.map(inner, function(slice)
        local row = over { slice }
        row.energy = run.lowest_energy + (slice - 0.5) / SLICES * (run.highest_energy - run.lowest_energy)
        return row
    end)
    return { slices = rows, all = over(inner) }, { run }
end)

local sheet = fh.sheet(
    "acceptance",
    "Sec. IV A: the rejection rate of the cluster update, for q = 7 on the 32 × 32 lattice",
    "E/N | measured | formula | ratio | ratio to the paper's formula | ratio with learned weights"
        .. " | ratio to the next order"
)
for _, row in ipairs(stored.rows.slices) do
    local energy = tonumber(("%.2f"):format(row.energy))
    sheet:row(energy, row.measured, row.formula, row.ratio, 2 * row.ratio, row.rough, row.corrected)
end
local all = stored.rows.all
local text = "On average, rejections are %s times those of the paper's formula"
sheet:claim(select(2, fh.verdict.rough(2 * all.ratio, 1)), text, 2 * all.ratio)
sheet:note "The weights are a spline through the ln g of a long run, since the formula takes S as smooth."
sheet:note "The mean of the negative half of a Gaussian is δΔ/√(2π). The paper has half of that, and our formula all."
sheet:note [[The formula takes the step in E as independent of the number of bonds. The last column allows for their
    correlation, as if both were Gaussian.]]
sheet:write(stored.runs)
fh.conclude {
    "With smooth weights, moves are rejected %s times as often as the paper's formula says.",
    2 * all.ratio,
    differences = {
        {
            subject = "an excess of rejections",
            ending = "mended",
            shown = fh.verdict.less(all.ratio, 1) == "holds",
            so = [[So the excess came from the roughness of learned weights, and the comparison now uses smooth ones.]],
            "With learned weights we reject %s times what first order gives, and with smooth ones %s times.",
            all.rough,
            all.ratio,
        },
        {
            subject = "the factor in the formula",
            ending = "refuted",
            shown = fh.verdict.less(1.5, 2 * all.ratio) == "holds",
            [[The paper's formula has half the mean of a truncated Gaussian. We measure %s times its rejections. With
            that slip undone the ratio is %s, and with the correlation of the step and the bonds allowed for it is
            %s.]],
            2 * all.ratio,
            all.ratio,
            all.corrected,
        },
    },
}
