-- Saving a run, whole or not at all. The walkers are stored with it while the file stays under 1 MB. Otherwise the
-- whole goes to a checkpoint beside it, and the file itself is written without them.
local engine = require "flathist.engine"
local files = require "flathist.files"
local lfs = require "lfs"
local parameters = require "flathist.parameters"

local LARGEST_FILE = 1e6

local saving = {}

--- The hidden file that takes the place of `path` once it is complete.
---@param path string
---@return string
function saving.next_version(path)
    return ("%s.%s.flathist-new"):format(path:match "^(.-)([^/]*)$")
end

--- Writes a copy without the walkers.
---@param stored userdata
---@param path string
function saving.export(stored, path)
    stored:write(saving.next_version(path), path, false)
    engine.replace(saving.next_version(path), path)
end

--- The run must be awake, and its path locked.
---@param stored userdata
---@param path string
---@param edges integer of the user's couplings, which like a time series do not count towards the size
function saving.save(stored, path, edges)
    local temporary, checkpoint, asked =
        saving.next_version(path), path .. ".flathist-checkpoint", stored:parameters()
    stored:write(temporary, path, true)
    local series = asked.time_series == "true" and stored:facts().sweeps_done / tonumber(asked.series_every)
        or 0
    if (lfs.attributes(temporary, "size") or 0) > LARGEST_FILE + 16 * (series + edges) then
        engine.replace(temporary, checkpoint)
        saving.export(stored, path)
    else
        engine.replace(temporary, path)
        os.remove(checkpoint)
    end
end

--- Takes a run that was read from `path`. If its walkers are in a checkpoint, returns that in its place.
---@param stored userdata
---@param path string
---@return userdata
function saving.with_walkers(stored, path)
    local checkpoint, own = path .. ".flathist-checkpoint", stored:facts()
    if own.has_walkers or not files.exists(checkpoint) then
        return stored
    end
    local whole = engine.open(checkpoint)
    local stale = parameters.difference(whole:parameters(), stored:parameters(), "identity")
        or whole:facts().sweeps_done < own.sweeps_done
        or whole:facts().learning_sweeps_done < own.learning_sweeps_done
    local _ <close> = stale and whole or stored
    return stale and stored or whole
end

return saving
