-- Has the walk sampled a temperature well enough for an error bar? Each warning says what to change.
local warnings = require "flathist.warnings"

local sampling = { FEWEST_ROUND_TRIPS = 20 }

-- A walker that has not crossed has not forgotten its start, so many walkers need one trip each.
local function trips_needed(data)
    return math.max(sampling.FEWEST_ROUND_TRIPS, data.walkers)
end

local function ask_for_trips(result, data, code, trips, text)
    warnings.advise(
        result,
        code,
        data.sweeps * 2 * trips_needed(data) / math.max(trips, 1),
        ("%s, where an error bar needs %d"):format(text, trips_needed(data))
    )
end

local function sum_of(list)
    local sum = 0
    for _, value in ipairs(list) do
        sum = sum + value
    end
    return sum
end

---@param data flathist.Evidence
---@return number
function sampling.acceptance(data)
    return sum_of(data.accepted) / sum_of(data.visits)
end

--- The lowest visited bin over the mean, each in units of its target. Bins whose targets are below the mean are
--- pooled until they reach it.
---@param data flathist.Evidence
---@return number
function sampling.flatness(data)
    local visits, targets = {}, {}
    for k, target in ipairs(data.target) do
        if data.visits[k] > 0 then
            visits[#visits + 1], targets[#targets + 1] = data.visits[k], target
        end
    end
    local all, lowest, seen, aim = sum_of(targets), math.huge, 0, 0
    for k, target in ipairs(targets) do
        seen, aim = seen + visits[k], aim + target
        if aim > 0 and aim >= all / #targets then
            lowest, seen, aim = math.min(lowest, seen / aim), 0, 0
        end
    end
    return all > 0 and lowest * all / sum_of(visits) or 0
end

--- The walkers must have made enough between two energies, or else in each window there.
---@param result flathist.Warned
---@param data flathist.Evidence
---@param lowest number
---@param highest number
function sampling.check_round_trips(result, data, lowest, highest)
    local lag_of_a_barrier, trips = 6, data.stored:trips(lowest, highest)
    local count, energy = math.floor(trips.count), (trips.energy or 0) / data.sites
    if trips.count >= trips_needed(data) then
        return
    elseif not data.divided then
        ask_for_trips(result, data, "few_round_trips", trips.count, ("too few round trips: %d"):format(count))
    elseif trips.median > lag_of_a_barrier * (trips.count + 1) then
        local text = "replicas are stuck on either side of %s = %.4g, as at a droplet or strip transition: "
            .. "%d round trips across it and %d in a typical window"
        ask_for_trips(
            result,
            data,
            "stuck_replicas",
            trips.count,
            text:format(data.axis.per_spin, energy, count, math.floor(trips.median))
        )
    else
        local text = "too few round trips in the window at %s = %.4g: %d"
        ask_for_trips(
            result,
            data,
            "few_round_trips",
            trips.count,
            text:format(data.axis.per_spin, energy, count)
        )
    end
end

--- An error needs 16 blocks, and blocks of length b understate a variance by about tau/b.
---@param result flathist.Warned
---@param data flathist.Evidence
---@param at flathist.Distribution
function sampling.check_blocks(result, data, at)
    local length, time = data.sweeps / math.min(16, data.blocks), at.tau_eff or 0
    if length < 8 * time or length < 8 then
        local text =
            "blocks too short: %.0f sweeps at most against tau_eff = %.3g, so the errors are too small"
        warnings.advise(
            result,
            "short_blocks",
            math.max(1e3, at.sweeps_needed, data.sweeps * 30 * time / length),
            text:format(length, time)
        )
    elseif at.sweeps_needed > 0 then
        local text =
            "too short to see the slow tail of the correlations, so tau_eff and the errors may be too small"
        warnings.advise(result, "slow_tail", at.sweeps_needed, text)
    end
end

-- The energy beyond which lies half of the fourth moment on one side of the mean. That moment sets the error of C_v.
local function middle_of_tail(data, at, direction)
    local below = { [0] = 0 }
    for k, probability in ipairs(at.probability) do
        local distance = direction * (data.origin + (k - 0.5) * data.width - at.energy)
        below[k] = below[k - 1] + (distance > 0 and probability * distance ^ 4 or 0)
    end
    for k, sum in ipairs(below) do
        if sum > 0 and sum >= below[#below] / 2 then
            return data.origin + (k - 0.5) * data.width
        end
    end
    return at.energy
end

-- In a nearly frozen run the highest level that was seen makes most of the variance. Rarer excitations may move many
-- more spins, and only their absence among very many visits rules them out.
local function check_last_level(result, data, at)
    local fewest, energy = 1000, data.sampled[2]
    local last = math.max(1, math.min(#data.visits, math.ceil((energy - data.origin) / data.width)))
    if data.visits[last] < fewest and at.probability[last] * (energy - at.energy) ^ 2 > at.variance / 2 then
        local text =
            "too few excitations at %s: most of the variance is from %.0f visits to the highest %s seen"
        warnings.advise(
            result,
            "rare_tails",
            data.sweeps * 2 * fewest / math.max(1, data.visits[last]),
            text:format(at.label, data.visits[last], data.axis.sum)
        )
    end
end

--- A rare phase, or a long tail, can carry much of C_v. The walk must have gone to and fro between both tails.
---@param result flathist.Warned
---@param data flathist.Evidence
---@param at flathist.Distribution
function sampling.check_tails(result, data, at)
    local trips = data.stored:trips(middle_of_tail(data, at, -1), middle_of_tail(data, at, 1), true)
    if trips.lowest < trips.highest and trips.count < trips_needed(data) then
        local text = "too few round trips between %s = %.3g and %.3g, the tails that count at %s: %d"
        text = text:format(
            data.axis.per_spin,
            trips.lowest / data.sites,
            trips.highest / data.sites,
            at.label,
            math.floor(trips.count)
        )
        ask_for_trips(result, data, "rare_tails", trips.count, text)
    else
        check_last_level(result, data, at)
    end
end

--- Among uneven sites, a whole piece may turn for the cost of one spin. Local moves get there only by way of its
--- strongest site, and at a fixed temperature nothing helps them over.
---@param result flathist.Warned
---@param data flathist.Evidence
function sampling.check_frozen_sites(result, data)
    local is_local = data.run.update == "single" or data.run.update == "heat-bath"
    if
        not (
            data.canonical
            and is_local
            and data.modes == 0
            and data.strongest_site > 1.001 * data.site_coupling
        )
    then
        return
    end
    local order = (data.hot_energy - data.sampled[1]) / (data.hot_energy - data.ground_energy)
    if data.sweeps * math.exp(-data.beta * order * data.strongest_site) < sampling.FEWEST_ROUND_TRIPS then
        local text = "single spins are frozen at the strongest sites, and may miss pieces that turn as a whole: "
            .. "use --update cluster, or leave out --temperature"
        warnings.add(result, "frozen_sites", text)
    end
end

--- Within a bin the reweighting factor is exp(t y), with y of unit variance, and is right up to t^2. The variance
--- within a bin is right only up to t, times the skewness of y. That is small where P(E) spans many bins. Elsewhere a
--- few uneven levels may make it as large as the bin allows. In a tiny system m is no smooth function of the energy,
--- and so is right only up to t.
---@param result flathist.Warned
---@param data flathist.Evidence
---@param at flathist.Distribution
---@param relative_error number of C_v
function sampling.check_bin_width(result, data, at, relative_error)
    local second_order, third_order, within_bins, variance_error, worst_variance_error = 0, 0, 0, 0, 0
    for k, deviation in ipairs(data.deviation) do
        if deviation > 0 then
            local t, share = math.abs(data.slope[k] - at.beta) * deviation, at.probability[k] * deviation ^ 2
            third_order, within_bins = third_order + at.probability[k] * t ^ 3 / 6, within_bins + share
            second_order = second_order + at.probability[k] * t ^ 2 / 2
            variance_error = variance_error + share * t
            worst_variance_error = worst_variance_error + share * t * data.width / (2 * deviation)
        end
    end
    local unresolved = within_bins >= 0.1 * at.variance
        and worst_variance_error > math.max(1e-3, 2 * relative_error) * at.variance
    unresolved = unresolved or data.tiny and second_order > math.max(1e-3, 2 * relative_error)
    if third_order > 0.01 or variance_error > 0.05 * at.variance or unresolved then
        local text = "bins too wide for the distribution at %s: give a narrower --window or more --bins"
        warnings.add(result, "wide_bins", text:format(at.label))
    end
end

return sampling
