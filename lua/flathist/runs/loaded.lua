-- The data behind the runs that a script has. Only the latest stay in memory, and the others are read again
-- when they are needed, so a script may have thousands of runs.
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local files = require "flathist.files"
local lfs = require "lfs"

local BUDGET_BYTES, LEAST_BYTES = 16e6, 1e6

-- For each run: its absolute `path`, its `stamp`, its `bytes`, its `data` if in memory, and whether that is `held`.
local entries = setmetatable({}, { __mode = "k" })
local latest, latest_bytes = {}, 0

-- No two versions of a run's file have taken the same CPU time.
local function stamp_of(data)
    return string.pack("jdd", data:facts().sweeps_done, select(3, data:progress()))
end

local function release_oldest()
    local entry = table.remove(latest, 1)
    latest_bytes = latest_bytes - entry.bytes
    if entry.held or not files.exists(entry.path) then
        -- It lasts as long as its run. The collector cannot see its size, and so is told.
        collectgarbage("step", entry.bytes // 1024)
    else
        local _ <close> = entry.data
        entry.data = nil
    end
end

local function admit(entry, data)
    entry.data, latest_bytes = data, latest_bytes + entry.bytes
    table.insert(latest, entry)
    while latest_bytes > BUDGET_BYTES and #latest > 2 do
        release_oldest()
    end
end

local function read_again(entry)
    local data = engine.open(entry.path)
    if stamp_of(data) ~= entry.stamp then
        failure.raise(1, "%s has changed since this script opened it: open it again", entry.path)
    end
    admit(entry, data)
end

local loaded = {}

--- Takes charge of the data that were just read for a run.
---@param run flathist.Run
---@param data userdata
function loaded.add(run, data)
    local path = run.path:find "^/" and run.path or (lfs.currentdir() or ".") .. "/" .. run.path
    local bytes = math.max(LEAST_BYTES, lfs.attributes(path, "size") or 0)
    entries[run] = { path = path, stamp = stamp_of(data), bytes = bytes }
    admit(entries[run], data)
end

--- The engine's form of a run. Use it at once, since reading other runs may close it.
---@param run flathist.Run
---@return userdata
function loaded.data(run)
    local entry = entries[run]
    if not entry.data then
        read_again(entry)
    end
    return entry.data
end

--- Keeps in memory, for as long as the script has them, the runs whose files are about to change or go.
---@param affected fun(run: flathist.Run): boolean?
function loaded.hold(affected)
    local function any_to_read()
        for run, entry in pairs(entries) do
            if not entry.data and affected(run) then
                return true
            end
        end
    end
    if any_to_read() then
        collectgarbage() -- the script may have dropped them
    end
    for run, entry in pairs(entries) do
        if affected(run) then
            entry.held = true
            pcall(loaded.data, run) -- a file that is lost already matters only if the run is used again
        end
    end
end

return loaded
