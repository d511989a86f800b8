-- Timings of production, for Fig. 7 and the benchmarks. One walker runs at a time, on one core.
local dkjson = require "dkjson"
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local fh = require "flathist"
local files = require "flathist.files"
local settings = require "flathist.settings"
local simulate = require "flathist.simulate"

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

--- The time of a sweep for each spin, as the mean of several runs of about `seconds` together.
---@param request table as for fh.run, without the walkers, the seed and the sweeps
---@param seconds number
---@return flathist.Estimate nanoseconds
---@return flathist.Run run the last one
function timing.per_spin(request, seconds)
    local jobs, quiet = settings.jobs, settings.quiet
    settings.jobs, settings.quiet = 1, true
    local _ <close> = setmetatable({}, {
        __close = function()
            settings.jobs, settings.quiet = jobs, quiet
        end,
    })
    -- Each repeat extends one run, so that equilibration is paid for once.
    local run, samples = fh.run { request, walkers = 1, sweeps = 2 }, {}
    for repetition = 0, REPEATS do
        local share = repetition == 0 and 0.3 or 1 -- the first only finds the speed
        local more = math.ceil(share * seconds / REPEATS * run.sweeps_done / run.production_seconds)
        more = (more + run.measurement_interval - 1) // run.measurement_interval * run.measurement_interval
        local longer = fh.run { request, walkers = 1, sweeps = run.sweeps_done + more }
        samples[repetition] = 1e9 * (longer.production_seconds - run.production_seconds) / (more * run.sites)
        run = longer
    end
    return fh.mean(samples), run
end

--- The same with a run made anew, so that it times today's program on this machine.
---@param request table
---@param seconds number
---@return { nanoseconds: flathist.Estimate, bytes: number }
function timing.afresh(request, seconds)
    return simulate.afresh(function()
        local nanoseconds, run = timing.per_spin(request, seconds)
        return { nanoseconds = nanoseconds, bytes = run.walker_bytes / run.sites }
    end)
end

--- A request that costs what multicanonical production does, but needs no weights: canonical at the
--- transition of a smaller lattice, and measured as seldom as production of that size would be.
---@param model table
---@param update string
---@return table
function timing.without_weights(model, update)
    local small =
        timing.changed(model, { size = ({ square = 16, cubic = 8 })[model.lattice] or 256, sweeps = 1e5 })
    local steers = update == "cluster" and model.sigma and (model.lattice or "chain") == "chain"
    return timing.changed(model, {
        update = update,
        temperature = tonumber(("%.4g"):format(fh.run(small).tc_cv.value)),
        learning_sweeps = 24,
        measure_every = steers and math.max(1, math.min(32, tonumber(model.size) // 128)) or nil,
    })
end

--- Timings leave no runs behind, so they are kept as JSON, which a replay reads in place of measuring.
---@param name string
---@param measure fun(): table a list of plain data
---@return { rows: table, machine: string }
function timing.recorded(name, measure)
    local replay = settings.replay
    local path = ("%s/%s-%s.json"):format(
        replay and replay.folder or settings.results,
        name,
        settings.profile
    )
    if not replay then
        local start, rows = os.clock(), measure()
        local record =
            { format_version = 1, machine = timing.machine(), cpu_seconds = os.clock() - start, rows = rows }
        files.write(
            path,
            dkjson.encode(record, { keyorder = { "format_version", "machine", "cpu_seconds", "rows" } })
                .. "\n"
        )
        return record
    end
    local record = dkjson.decode(files.read(path) or "")
    if not record then
        failure.raise(failure.NOT_STORED, "%s is not stored", path)
    end
    replay.files[path] = record.cpu_seconds
    return record
end

---@return string
function timing.machine()
    local machine = engine.machine()
    return ("One core of: %s; %s kernels; %s."):format(machine.processor, machine.kernels, machine.compiler)
end

return timing
