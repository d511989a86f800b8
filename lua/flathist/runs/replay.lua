-- Runs an experiment on stored data alone, and collects what it would have printed and drawn.
local failure = require "flathist.failure"
local settings = require "flathist.settings"

---@class flathist.Replay: flathist.Entry whose fields the report adds
---@field profile "quick"|"paper"
---@field folder string of the data
---@field shipped boolean
---@field tables flathist.Table[]
---@field figures flathist.Figure[]
---@field conclusion flathist.Conclusion?
---@field files table<string, number> the CPU seconds behind each file that was read

local replay = {}

--- Nil if the folder lacks any of the data that the profile needs.
---@param name string
---@param profile "quick"|"paper"
---@param folder string
---@return flathist.Replay?
function replay.from(name, profile, folder)
    local shipped = folder ~= settings.results
    local record = {
        name = name,
        profile = profile,
        folder = folder,
        shipped = shipped,
        tables = {},
        figures = {},
        files = {},
    }
    local own_profile = settings.profile
    settings.profile, settings.replay = profile, record
    local ok, problem = pcall(dofile, ("%s/experiments/%s.lua"):format(settings.home, name))
    settings.profile, settings.replay = own_profile, nil
    if not ok and not (failure.is(problem) and problem.status == failure.NOT_STORED) then
        error(problem, 0)
    end
    return ok and record or nil
end

--- From the user's own data where they are complete, at the better profile, and otherwise from the shipped.
---@param name string
---@return flathist.Replay?
function replay.best(name)
    return replay.from(name, "paper", settings.results)
        or replay.from(name, "quick", settings.results)
        or replay.from(name, "paper", settings.home .. "/results/reference")
end

return replay
