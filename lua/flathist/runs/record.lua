-- The few numbers that an experiment takes from timings, or from many runs. They are kept as JSON, which a
-- replay reads in place of measuring, and which is shipped in place of the runs.
local dkjson = require "dkjson"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local files = require "flathist.files"
local settings = require "flathist.settings"

---@class flathist.Record
---@field rows table[] plain data and estimates
---@field cpu_seconds number
---@field machine string? for timings
---@field runs { label: string, warnings: string[], build: string }[]? as `fh.table` takes them

local KEYS = { "format_version", "machine", "cpu_seconds", "runs", "rows" }

local record = {}

-- Keys are sorted, so that the same data give the same file.
local function for_json(value)
    if type(value) ~= "table" then
        return value
    end
    local copy, names = {}, {}
    for key, item in pairs(value) do
        copy[key], names[#names + 1] = for_json(item), type(key) == "string" and key or nil
    end
    table.sort(names)
    return setmetatable(copy, { __jsonorder = names })
end

local function with_estimates(value)
    if type(value) ~= "table" then
        return value
    elseif value.value and value.error then
        return estimate.new(value.value, value.error)
    end
    for key, item in pairs(value) do
        value[key] = with_estimates(item)
    end
    return value
end

local function save(path, measure)
    local start = os.clock()
    local rows, runs, machine = measure()
    local made = { format_version = 1, machine = machine, rows = rows, runs = runs and {} }
    made.cpu_seconds = runs and 0 or os.clock() - start
    for i, run in ipairs(runs or {}) do -- a run from the ground state is out of equilibrium on purpose
        made.runs[i] =
            { label = run.label, warnings = run.from_ground and {} or run.warnings, build = run.build }
        made.cpu_seconds = made.cpu_seconds + run.learning_seconds + run.production_seconds
    end
    files.write(path, dkjson.encode(setmetatable(for_json(made), { __jsonorder = KEYS })) .. "\n")
end

local saved = {}

local function find(name, measure, is_kept)
    local replay = settings.replay
    local path = ("%s/%s-%s.json"):format(
        replay and replay.folder or settings.results,
        name,
        settings.profile
    )
    if not replay and not ((is_kept or saved[path]) and files.exists(path)) then
        save(path, measure)
        saved[path] = true
    end
    local found = dkjson.decode(files.read(path) or "")
    if not found then
        failure.raise(failure.NOT_STORED, "%s is not stored", path)
    elseif replay then
        replay.files[path] = found.cpu_seconds
    end
    return with_estimates(found)
end

--- The record NAME-PROFILE.json. Outside a replay it is made anew, once in each process.
---@param name string
---@param measure fun(): table[], flathist.Run[]?, string? the rows, the runs behind them, and the machine
---@return flathist.Record
function record.of(name, measure)
    return find(name, measure, false)
end

--- The same for work that leaves no runs behind. Like a run, it is never repeated while its file is there.
---@param name string
---@param measure fun(): table[]
---@return flathist.Record
function record.kept(name, measure)
    return find(name, measure, true)
end

return record
