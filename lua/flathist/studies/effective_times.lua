-- The runs of the six-state chain behind Table II and Figs. 3 and 4 (Sec. IV B). Table III takes their weights.
local fh = require "flathist"
local record = require "flathist.runs.record"
local settings = require "flathist.settings"
local seeds = require "flathist.studies.seeds"

local study = { SIZES = { 128, 256, 512, 1024 }, CURVE_SIZE = 512 }

-- For each seed. The error of tau_eff goes as the square root of the time to cross the window, over the sweeps.
local SWEEPS = {
    full = {
        cluster = { quick = { 6e5, 1e6, 1.8e6, 3.2e6 }, paper = { 1e6, 1.5e6, 2.5e6, 4e6 } },
        single = { quick = { 4e5, 6e5, 1.2e6, 4.4e6 }, paper = { 7e5, 1e6, 1.5e6, 2.5e6 } },
    },
    auto = { cluster = { paper = { 4e5, 4e5, 4e5, 4e5 } }, single = { paper = { 3e5, 4e5, 6e5, 1.2e6 } } },
}
local IN_WORDS = { cluster = "cluster updates (CU)", single = "single-spin updates (SSU)" }

--- How many seeds learn their own weights.
---@param window "full"|"auto"
---@return integer
function study.seeds(window)
    return fh.by_profile { quick = 1, paper = window == "full" and 8 or 4 }
end

--- The request for the runs of one row of the table.
---@param window "full"|"auto"
---@param update string
---@param row integer the position of its size
---@return table
function study.request(window, update, row)
    local label = ("%s on %d spins"):format(IN_WORDS[update], study.SIZES[row])
    return {
        label = function(point)
            return study.seeds(window) > 1 and ("%s, seed %d"):format(label, point.seed) or label
        end,
        q = 6,
        sigma = 0.9,
        size = study.SIZES[row],
        update = update,
        window = update == "cluster" and window or nil, -- single spins take the weights of the clusters
        measure_every = 1,
        sweeps = fh.by_profile(SWEEPS[window][update])[row],
        seed = seeds.first(study.seeds(window)),
        walkers = fh.by_profile { quick = 4, paper = 1 },
    }
end

local function simulate(window, update, clusters)
    local plan = fh.map(study.SIZES, function(_, row)
        return study.request(window, update, row)
    end)
    plan.weights = clusters
        and function(point)
            return clusters:find { size = point.size, seed = point.seed }
        end
    return fh.simulate(plan)
end

---@class flathist.EffectiveTime
---@field size integer
---@field tc flathist.Estimate
---@field tau_eff flathist.Estimate
---@field by_seed flathist.Estimate[] each with the error that its own weights leave
---@field curve flathist.Point[]? against the temperature, at CURVE_SIZE

-- Both updates are read at the peak of the cluster runs, which place it best.
local function pooled(runs, tc)
    local function time_at(temperature)
        return seeds.mean_of(runs, function(run)
            local row = run:thermo(temperature)
            return row.covered and row.tau_eff
        end)
    end
    local row = { size = runs[1].size, tc = seeds.mean_of(runs, "tc_cv"), tau_eff = time_at(tc) }
    row.by_seed = fh.map(runs, function(run)
        return run:thermo(tc).tau_eff
    end)
    if row.size == study.CURVE_SIZE then
        row.curve = fh.collect(fh.range(0.95 * tc, 1.05 * tc, 41), function(temperature)
            local time = time_at(temperature)
            return time and { temperature, time }
        end)
    end
    return row
end

local function announce(words)
    if not settings.quiet then
        io.stderr:write(words, "\n")
    end
end

local function measure(window)
    announce(
        ("Table II: the sweeps for one independent sample, on the %s window of energies."):format(window)
    )
    announce "Step 1 of 2: the rows of cluster updates. Each first learns the weights that make its histogram flat."
    local clusters = simulate(window, "cluster")
    announce "Step 2 of 2: the rows of single-spin updates, with the same weights. These take longer."
    local singles, rows = simulate(window, "single", clusters), { cluster = {}, single = {} }
    for i, size in ipairs(study.SIZES) do
        local own = clusters:where { size = size }
        local tc = seeds.mean_of(own, "tc_cv").value
        rows.cluster[i], rows.single[i] = pooled(own, tc), pooled(singles:where { size = size }, tc)
    end
    return rows, fh.join(singles, clusters)
end

--- The times of both updates with the same weights, by rising size.
---@param window "full"|"auto"
---@return { cluster: flathist.EffectiveTime[], single: flathist.EffectiveTime[] } rows
---@return table[] runs
function study.rows(window)
    local stored = record.of("effective-times-" .. window, function()
        return measure(window)
    end)
    return stored.rows, stored.runs
end

--- tau_eff against the size.
---@param window "full"|"auto"
---@return flathist.Times
function study.times(window)
    local rows = study.rows(window)
    return {
        cluster = fh.points(rows.cluster, "size", "tau_eff"),
        single = fh.points(rows.single, "size", "tau_eff"),
    }
end

--- How much the times of the seeds scatter, in units of their own errors. Learning adds what is above 1.
---@param rows flathist.EffectiveTime[]
---@return flathist.Estimate
function study.scatter_of_seeds(rows)
    local squares, freedom = 0, 0
    for _, row in ipairs(rows) do
        local variance = 0
        local _, deviation = fh.mean(fh.map(row.by_seed, function(time)
            variance = variance + time.error ^ 2 / #row.by_seed
            return time.value
        end))
        squares, freedom = squares + (#row.by_seed - 1) * deviation ^ 2 / variance, freedom + #row.by_seed - 1
    end
    return math.sqrt(squares / freedom) * fh.estimate(1, 1 / math.sqrt(2 * freedom))
end

--- Cluster runs on the full window, each with its own weights. In the paper profile they are those of the table.
---@param size integer
---@param count integer of seeds
---@return flathist.Runs
function study.stationary(size, count)
    local sweeps = 2e3 * size
    for row, tabled in ipairs(fh.by_profile { quick = {}, paper = study.SIZES }) do
        sweeps = tabled == size and SWEEPS.full.cluster.paper[row] or sweeps
    end
    return fh.simulate {
        { q = 6, sigma = 0.9, size = size, window = "full", measure_every = 1 },
        walkers = 1,
        seed = seeds.first(count),
        sweeps = sweeps,
    }
end

return study
