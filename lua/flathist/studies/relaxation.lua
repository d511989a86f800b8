-- Equilibrium times of the six-state chain, for Table III and Figs. 5 and 6 (Sec. IV B).
local fh = require "flathist"

local CHAINS, BATCHES, BINS, SNAPSHOTS, JACKKNIFE_GROUPS = 1000, 4, 20, 160, 10

local study = {}

--- In equilibrium chi^2/r stays within this of 1 about 19 times in 20.
study.BAND = 2 * math.sqrt(2 / (BINS - 1))

---@return integer[]
function study.sizes()
    return fh.by_profile { quick = { 64, 128, 256, 512 }, paper = { 128, 256, 512, 1024 } }
end

-- The usual window, taken down to the ground state.
local function stationary_run(size)
    local usual = fh.run { q = 6, sigma = 0.9, size = size }
    local top = math.min(usual.highest_energy, usual.ground_energy / 6)
    return fh.run { q = 6, sigma = 0.9, size = size, window = ("-2:%.3f"):format(top), sweeps = 4e6 }
end

-- Returns the function that sorts energies into the bins, and the measured share of each.
local function coarse_bins(stationary)
    local fine = stationary:learned()
    local width = fine[2].energy - fine[1].energy
    local function bin_of(energy)
        local position = math.floor((energy - fine[1].energy) / width + 0.5)
        return math.max(1, math.min(BINS, position * BINS // #fine + 1))
    end
    local share = {}
    for _, row in ipairs(stationary:histogram()) do
        share[bin_of(row.energy)] = (share[bin_of(row.energy)] or 0) + row.share.value
    end
    return bin_of, share
end

-- chi^2/r at each snapshot, without the chains of one group. The excess over 1 is scaled to all chains.
local function chi_squared(chains, share, without)
    local curve = {}
    for t = 1, SNAPSHOTS do
        local count, total, sum, bins = {}, 0, 0, 0
        for c, chain in ipairs(chains) do
            if c % JACKKNIFE_GROUPS ~= without then
                count[chain[t]], total = (count[chain[t]] or 0) + 1, total + 1
            end
        end
        for bin = 1, BINS do
            if share[bin] then
                sum, bins =
                    sum + ((count[bin] or 0) - total * share[bin]) ^ 2 / (total * share[bin]), bins + 1
            end
        end
        curve[t] = 1 + (sum / (bins - 1) - 1) * #chains / total
    end
    return curve
end

-- The excess over 1 decays as an exponential.
local function crossing(curve, first, last)
    local points = {}
    for t = first, last do
        local excess = math.max(curve[t] - 1, 0.1)
        table.insert(points, { t, fh.estimate(math.log(excess), 1) })
    end
    local line = fh.fit.series(points, { 0, 1 })
    return (math.log(study.BAND) - line[1].value) / line[2].value
end

local function first_below(curve, excess)
    for t, value in ipairs(curve) do
        if value - 1 < excess then
            return t
        end
    end
end

--- How tau_eq is read.
study.RULE = "An exponential is fitted to χ²/r − 1 from where that first falls below 30 to where it "
    .. "first falls below 2. "
    .. "The equilibrium time is where the fit reaches 2 sqrt(2/r), the edge of the equilibrium band. "
    .. "The error is a jackknife over the chains."

local function equilibrium_time(chains, share, curve)
    local first, last = first_below(curve, 30), first_below(curve, 2)
    if not last or last < first + 2 then
        return nil
    end
    local value, variance = crossing(curve, first, last), 0
    for group = 0, JACKKNIFE_GROUPS - 1 do
        variance = variance + (crossing(chi_squared(chains, share, group), first, last) - value) ^ 2
    end
    return fh.estimate(value, math.sqrt(variance * (1 - 1 / JACKKNIFE_GROUPS)))
end

local measured = {}

--- Lets 1000 chains relax from the ground state.
---@param size integer
---@param update string
---@return { size: integer, curve: flathist.Point[], tau_eq: flathist.Estimate?, stationary: flathist.Run }
function study.measure(size, update)
    local stationary = stationary_run(size)
    local model = { q = 6, sigma = 0.9, size = size, update = update, weights = stationary }
    local tunneling_time = fh.run({ model, sweeps = 2e5, round_trips = 40 }).tunneling_time.value
    local every = math.ceil(10 * tunneling_time / SNAPSHOTS)
    local batches = fh.simulate {
        model,
        from_ground = true,
        time_series = true,
        series_every = every,
        walkers = CHAINS // BATCHES,
        seed = fh.range(1, BATCHES, BATCHES),
        sweeps = every * SNAPSHOTS * CHAINS // BATCHES,
    }
    local key = batches[1].path
    if measured[key] then
        return measured[key]
    end
    local bin_of, share = coarse_bins(stationary)
    local chains = {}
    for _, batch in ipairs(batches) do
        for walker = 1, batch.walkers do
            table.insert(chains, fh.map(batch:series(walker), bin_of))
        end
    end
    local curve = chi_squared(chains, share)
    local snapshots = equilibrium_time(chains, share, curve)
    measured[key] = {
        size = size,
        stationary = stationary,
        tau_eq = snapshots and snapshots * every,
        curve = fh.map(curve, function(value, t) -- the deviation of a non-central chi^2
            return { t * every, fh.estimate(value, math.sqrt((2 + 4 * math.max(0, value - 1)) / (BINS - 1))) }
        end),
    }
    return measured[key]
end

---@param update string
---@return table[] measurements for each size
function study.all(update)
    return fh.map(study.sizes(), function(size)
        return study.measure(size, update)
    end)
end

return study
