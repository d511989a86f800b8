-- Equilibrium times of the six-state chain, for Table III and Figs. 5 and 6 (Sec. IV B).
local effective_times = require "flathist.studies.effective_times"
local fh = require "flathist"
local record = require "flathist.runs.record"

-- The chains come in groups, each with the weights of another seed.
local CHAINS, GROUPS, BINS = 1000, 8, 20
-- chi^2/r has stayed in its band if this share of the snapshots lies there, over a further STAY of the time so far.
local SHARE_INSIDE, STAY = 0.8, 0.2

local study = {}

--- In equilibrium chi^2/r stays within this of 1 about 19 times in 20.
study.BAND = 2 * math.sqrt(2 / (BINS - 1))

study.RULE = "The time is read by the paper's rule: χ²/r has come down to 1, and then stays in its band. Even in "
    .. "equilibrium one snapshot in twenty lies outside, so we ask that four in five lie inside, for a further "
    .. "fifth of the time. The 1000 chains are shared among the weights of eight seeds. The error is the scatter of "
    .. "that reading when the noise between those groups is drawn anew."

---@return integer[]
function study.sizes()
    return fh.by_profile { quick = { 64, 128, 256, 512 }, paper = { 128, 256, 512, 1024 } }
end

---@class flathist.Relaxation
---@field every integer sweeps between snapshots
---@field expected number[][] [group][bin]: the chains that equilibrium would put there
---@field counts integer[][][] [snapshot][group][bin]

local function zeros()
    return fh.range(0, 0, BINS)
end

-- The function that sorts energies into the bins.
local function coarse_bins(stationary)
    local fine = stationary:learned()
    local width = fine[2].energy - fine[1].energy
    return function(energy)
        local position = math.floor((energy - fine[1].energy) / width + 0.5)
        return math.max(1, math.min(BINS, position * BINS // #fine + 1))
    end
end

local function expected_chains(stationary, bin_of)
    local chains = zeros()
    for _, row in ipairs(stationary:histogram()) do
        chains[bin_of(row.energy)] = chains[bin_of(row.energy)] + row.share.value * CHAINS / GROUPS
    end
    return chains
end

local function count_chains(groups, bin_of)
    local counts = {}
    for g, group in ipairs(groups) do
        for walker = 1, group.walkers do
            for t, energy in ipairs((group:series(walker))) do
                counts[t] = counts[t] or {}
                counts[t][g] = counts[t][g] or zeros()
                counts[t][g][bin_of(energy)] = counts[t][g][bin_of(energy)] + 1
            end
        end
    end
    return counts
end

-- [snapshot][bin]: the sum over the groups, each times its factor, of the surplus of chains in standard deviations.
local function surplus(relaxation, factors)
    local deviation = fh.map(relaxation.expected[1], function(_, bin)
        local chains = 0
        for _, expected in ipairs(relaxation.expected) do
            chains = chains + expected[bin]
        end
        return math.sqrt(chains)
    end)
    return fh.map(relaxation.counts, function(groups)
        return fh.map(deviation, function(_, bin)
            local sum = 0
            for g, counts in ipairs(groups) do
                sum = sum + (factors and factors[g] or 1) * (counts[bin] - relaxation.expected[g][bin])
            end
            return deviation[bin] > 0 and sum / deviation[bin] or 0
        end)
    end)
end

-- chi^2/r at each snapshot.
local function chi_squared(signal, noise)
    return fh.map(signal, function(bins, t)
        local sum = 0
        for bin, value in ipairs(bins) do
            sum = sum + (value + (noise and noise[t][bin] or 0)) ^ 2
        end
        return sum / (#bins - 1)
    end)
end

--- The paper's rule. Nil if the curve ends before it is met.
---@param curve number[] chi^2/r at each snapshot
---@return integer? snapshot
function study.reading(curve)
    for t, value in ipairs(curve) do
        local last, inside = math.ceil((1 + STAY) * t), 0
        for later = t + 1, value <= 1 and last <= #curve and last or t do
            inside = inside + (math.abs(curve[later] - 1) <= study.BAND and 1 or 0)
        end
        if inside > 0 and inside >= SHARE_INSIDE * (last - t) then
            return t
        end
    end
end

-- The decay without its noise, and on past the last snapshot. Late on one mode is left, which falls as an exponential.
-- Its shape is the mean surplus from where chi^2/r is below 30 to where it is below 3.
local function slowest_mode(signal, curve)
    local shape, logarithms = zeros(), {}
    for t, value in ipairs(curve) do
        if value < 3 then
            break
        end
        for bin = 1, value < 30 and BINS or 0 do
            shape[bin] = shape[bin] + signal[t][bin]
        end
        logarithms[#logarithms + 1] = value < 30 and { t, fh.estimate(math.log(value - 1), 1) } or nil
    end
    local decay, norm = fh.fit.series(logarithms, { 0, 1 }).at, chi_squared({ shape })[1]
    return function(t)
        return fh.map(shape, function(value)
            return value * math.sqrt(math.exp(decay(t)) / norm)
        end)
    end
end

-- The scatter of the reading. The difference between two halves of the groups is noise like that of their sum. It is
-- added to the smooth decay in every way, and goes on past the last snapshot by running backwards.
local function error_of_reading(relaxation, signal, curve)
    local mode, readings = slowest_mode(signal, curve), {}
    local smooth = fh.map(fh.range(1, 2 * #curve, 2 * #curve), mode)
    for halves = 0, (1 << GROUPS - 1) - 1 do
        local signs, balance = {}, 0
        for g = 1, GROUPS do
            signs[g] = (halves >> g - 1 & 1) * 2 - 1
            balance = balance + signs[g]
        end
        if balance == 0 then
            local noise = surplus(relaxation, signs)
            for t = 1, #curve do
                noise[2 * #curve + 1 - t] = noise[t]
            end
            table.insert(readings, study.reading(chi_squared(smooth, noise)) or #smooth)
        end
    end
    return select(2, fh.mean(readings))
end

--- Lets the chains go on until the rule is met.
---@param size integer
---@param update string
---@param repeated integer? another number gives other chains with the same weights
---@return flathist.Relaxation
---@return flathist.Run[]
function study.relax(size, update, repeated)
    local stationary = effective_times.stationary(size, GROUPS)
    local bin_of = coarse_bins(stationary[1])
    local relaxation = { every = update == "single" and math.ceil(size ^ 2 / 1000) or size // 16 }
    relaxation.expected = fh.map(stationary, function(run)
        return expected_chains(run, bin_of)
    end)
    local snapshots, most_snapshots = 60, 1000
    local groups
    repeat
        snapshots = snapshots + snapshots // 16
        groups = fh.simulate {
            { q = 6, sigma = 0.9, size = size, update = update, weights = fh.join(stationary) },
            from_ground = true,
            time_series = true,
            series_every = relaxation.every,
            walkers = CHAINS // GROUPS,
            seed = repeated,
            sweeps = relaxation.every * snapshots * CHAINS // GROUPS,
        }
        relaxation.counts = { table.unpack(count_chains(groups, bin_of), 1, snapshots) }
    until study.reading(chi_squared(surplus(relaxation))) or snapshots > most_snapshots
    return relaxation, fh.join(stationary, groups)
end

--- The curve of chi^2/r against the sweeps, and the time by the paper's rule.
---@param relaxation flathist.Relaxation
---@return flathist.Point[] curve
---@return flathist.Estimate? tau_eq
function study.analyse(relaxation)
    local signal = surplus(relaxation)
    local curve = chi_squared(signal)
    local snapshot = study.reading(curve)
    return fh.map(curve, function(value, t)
        return { t * relaxation.every, value }
    end),
        snapshot and fh.estimate(snapshot, error_of_reading(relaxation, signal, curve)) * relaxation.every
end

--- Lets 1000 chains relax from the ground state.
---@param size integer
---@param update string
---@return { curve: flathist.Point[], tau_eq: flathist.Estimate?, runs: table[] }
function study.measure(size, update)
    local stored = record.of(("equilibration-%s-L%d"):format(update, size), function()
        return study.relax(size, update)
    end)
    local curve, time = study.analyse(stored.rows)
    return { curve = curve, tau_eq = time, runs = stored.runs }
end

--- tau_eq against the size.
---@return flathist.Times times
---@return table[] runs
function study.times()
    local times, runs = {}, {}
    for _, update in ipairs { "cluster", "single" } do
        times[update] = fh.map(study.sizes(), function(size, i)
            local measured = study.measure(size, update)
            runs[i] = measured.runs
            return { size, measured.tau_eq }
        end)
    end
    return times, fh.join(table.unpack(runs))
end

return study
