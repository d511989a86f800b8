local engine = require "flathist.engine"
local failure = require "flathist.failure"
local fh = require "flathist"
local files = require "flathist.files"
local json = require "flathist.output.json"
local lfs = require "lfs"
local settings = require "flathist.settings"
local text = require "flathist.output.text"

local command = {
    summary = "Show how far runs have come, as of their last checkpoints.",
    usage = "[FILE.h5|FOLDER] [--json]",
}

---@param parser table
function command.declare(parser)
    parser:argument("place", "a run, or a folder to search (default: results, or else this folder)"):args "?"
    parser:flag("--json", "print one JSON object")
end

local function find_runs(folder, paths)
    for _, name in ipairs(files.list(folder, "")) do
        local path = folder .. "/" .. name
        if lfs.symlinkattributes(path, "mode") == "directory" and name ~= "reference" then
            find_runs(path, paths)
        elseif name:find "%.h5$" then
            table.insert(paths, path)
        end
    end
    return paths
end

-- The mean number of windows from the lowest to the highest that a replica has been seen in.
local function windows_travelled(run)
    local paths, sum = run:travels(), 0
    for _, path in ipairs(paths) do
        local lowest, highest = math.huge, -math.huge
        for _, point in ipairs(path) do
            lowest, highest = math.min(lowest, point[2]), math.max(highest, point[2])
        end
        sum = sum + math.max(1, highest - lowest + 1)
    end
    return #paths > 0 and sum / #paths or nil
end

local function state_of(path)
    local run = fh.open(path)
    return {
        path = path,
        phase = run.phase,
        running = engine.being_written(path),
        progress = math.min(1, run.sweeps_done / run.sweeps),
        sweeps = run.sweeps,
        sweeps_done = run.sweeps_done,
        learning_sweeps_done = run.learning_sweeps_done,
        round_trips = run.sweeps_done > 0 and run.round_trips or 0,
        seconds_left = run.seconds_left,
        windows = run.windows,
        window_trips = run.sweeps_done > 0 and run.window_trips or nil,
        windows_travelled = run.windows > 1 and windows_travelled(run) or nil,
    }
end

local LINE = "%-14s %-8s %-24s %11s %12s  %s\n"

local function print_state(state)
    local producing = state.phase == "production" or state.phase == "finished"
    io.stdout:write(
        LINE:format(
            state.phase,
            state.phase == "finished" and "-" or state.running and "running" or "stopped",
            producing and ("%.0f%% of %g sweeps"):format(math.floor(100 * state.progress), state.sweeps)
                or ("%g sweeps so far"):format(state.learning_sweeps_done),
            state.round_trips,
            state.phase == "finished" and "-"
                or (producing and "" or "over ") .. text.duration(state.seconds_left),
            text.plain(state.path)
        )
    )
    if state.window_trips and state.windows_travelled then
        local line =
            "%14s replicas have travelled over %.1f of the %d windows, and crossed each %d times or more\n"
        io.stdout:write(line:format("", state.windows_travelled, state.windows, state.window_trips))
    end
end

---@param options table
---@return integer? exit_status
function command.perform(options)
    local place = options.place or files.exists(settings.results) and settings.results or "."
    local states, exit_status = {}, 0
    if lfs.attributes(place, "mode") ~= "directory" then
        states[1] = state_of(place)
    end
    for _, path in ipairs(find_runs(place, {})) do
        local ok, state = pcall(state_of, path)
        if not ok then
            io.stderr:write("flathist: ", tostring(state), "\n")
            exit_status = failure.is(state) and state.status or 1
        end
        states[#states + 1] = ok and state or nil
    end
    if options.json then
        for i, state in ipairs(states) do
            states[i] = json.object(state, {
                "path",
                "phase",
                "running",
                "progress",
                "sweeps",
                "sweeps_done",
                "learning_sweeps_done",
                "round_trips",
                "seconds_left",
                "windows",
                "window_trips",
                "windows_travelled",
            })
        end
        json.print { runs = states }
    elseif #states == 0 then
        io.stdout:write(("There are no runs in %s.\n"):format(text.plain(place)))
    else
        io.stdout:write(LINE:format("phase", "process", "progress", "round trips", "time left", "file"))
        for _, state in ipairs(states) do
            print_state(state)
        end
    end
    return exit_status
end

return command
