-- Timings of production, for Fig. 7 and the benchmarks. One walker runs at a time, on one core.
local couplings = require "flathist.couplings"
local fh = require "flathist"
local settings = require "flathist.settings"
local simulate = require "flathist.runs.simulate"

local REPEATS = 4

local timing = {}

--- A copy of a request, with some parameters changed.
---@param request table
---@param changes table
---@return table
function timing.changed(request, changes)
    local copy = {}
    for _, source in ipairs { request, changes } do
        for key, value in pairs(source) do
            copy[key] = value
        end
    end
    return copy
end

local function run_on_one_core(request, sweeps)
    local jobs, quiet = settings.jobs, settings.quiet
    settings.jobs, settings.quiet = 1, true
    local _ <close> = setmetatable({}, {
        __close = function()
            settings.jobs, settings.quiet = jobs, quiet
        end,
    })
    return fh.run { request, walkers = 1, sweeps = sweeps }
end

--- A function that extends one run by about `seconds`, so that equilibration is paid for once. It returns the
--- nanoseconds for each spin and sweep, and the run.
---@param request table as for fh.run, without the walkers, the seed and the sweeps
---@param seconds number
---@return fun(): number, flathist.Run
function timing.stopwatch(request, seconds)
    local run = run_on_one_core(request, 2)
    local function time_next(share)
        local before, interval = run, run.measurement_interval
        local more = math.ceil((share or 1) * seconds * run.sweeps_done / run.production_seconds / interval)
            * interval
        run = run_on_one_core(request, run.sweeps_done + more)
        return 1e9 * (run.production_seconds - before.production_seconds) / (more * run.sites), run
    end
    time_next(0.3) -- this only finds the speed
    return time_next
end

--- The time of a sweep for each spin, from a run made anew, so that it times today's program on this machine.
---@param request table
---@param seconds number
---@return { nanoseconds: flathist.Estimate, bytes: number }
function timing.afresh(request, seconds)
    return simulate.afresh(function()
        local time_next, samples, run = timing.stopwatch(request, seconds / REPEATS), {}, nil
        for i = 1, REPEATS do
            samples[i], run = time_next()
        end
        return { nanoseconds = fh.mean(samples), bytes = run.walker_bytes / run.sites }
    end)
end

-- About the sweeps between measurements that production takes, where it is steered.
local function production_interval(model)
    return math.max(1, math.min(32, select(2, couplings.extent(model)) // 128))
end

--- A request that costs what multicanonical production does, but needs no weights: canonical at the
--- transition of a smaller lattice, and measured as seldom as production of that size would be.
---@param model table
---@param update string
---@return table
function timing.without_weights(model, update)
    local dimension, _, sides = couplings.extent(model)
    local small = timing.changed(model, { size = ({ 256, 16, 8 })[dimension], sweeps = 1e5 })
    local steers = update == "cluster"
        and model.q
        and model.sigma
        and (dimension == 1 or dimension == 2 and sides[1] % 4 == 0)
    small = fh.run(small)
    return timing.changed(model, {
        update = update,
        temperature = tonumber(("%.4g"):format(small.tc_cv and small.tc_cv.value or 1)),
        learning_sweeps = 24,
        measure_every = steers and production_interval(model) or nil,
    })
end

-- The full window is timed in this many slices, each a third as wide as their spacing.
local SLICES = 6

--- The time of a sweep for each spin on the full window, where all energies are equally likely. Learning that
--- window would take hours at the largest sizes, so it is the mean over slices, with scaled-up weights.
---@param model table a chain
---@param update string
---@param seconds number
---@param exact boolean? whether clusters get the exact energy at every sweep, and are not steered
---@return flathist.Estimate nanoseconds
function timing.on_full_window(model, update, seconds, exact)
    local small = fh.run { timing.changed(model, { size = 64 }), window = "full", sweeps = 1e3 }
    local ground = fh.run({ model, temperature = 1e6, learning_sweeps = 4, sweeps = 4 }).ground_energy
    local spacing, mean = ground * (1 / model.q - 1) / SLICES, 0
    for slice = 1, SLICES do
        local request = timing.changed(model, {
            update = update,
            guess = small,
            window = ("%.4f:%.4f"):format(
                ground + (slice - 2 / 3) * spacing,
                ground + (slice - 1 / 3) * spacing
            ),
            learning_sweeps = 24,
            measure_every = update == "cluster" and (exact and 1 or production_interval(model)) or nil,
        })
        mean = mean + timing.afresh(request, seconds / SLICES).nanoseconds / SLICES
    end
    return mean
end

---@return string
function timing.machine()
    local machine = require("flathist.machine").facts()
    return ("One core of: %s; %s kernels; %s."):format(machine.processor, machine.kernels, machine.compiler)
end

return timing
