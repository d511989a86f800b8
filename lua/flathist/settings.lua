-- What the command line tells every script. None of it changes a number, apart from the profile.
local machine = require "flathist.machine"

---@class flathist.Settings
---@field profile "quick"|"paper"
---@field jobs integer threads; 0 for all cores
---@field force boolean overwrite files that hold something else
---@field quiet boolean no progress
---@field deadline number on the engine's clock
---@field checkpoint_interval number seconds, at most
---@field results string folder
---@field plots string folder
---@field replay flathist.Replay? set while an experiment runs on stored data alone
---@field home string the folder that holds lua/ and experiments/
local settings = {
    profile = "quick",
    jobs = 0,
    force = false,
    quiet = false,
    deadline = math.huge,
    checkpoint_interval = 45,
    results = "results",
    plots = "plots",
    home = debug.getinfo(1, "S").source:match "^@(.*)/lua/flathist/settings%.lua$" or ".",
}

--- The threads that work may use.
---@return integer
function settings.cores()
    return settings.jobs > 0 and settings.jobs or machine.facts().cores
end

return settings
