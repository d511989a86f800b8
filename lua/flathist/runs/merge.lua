-- Several runs of one model as one file.
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local files = require "flathist.files"
local lfs = require "lfs"
local loaded = require "flathist.runs.loaded"
local parameters = require "flathist.parameters"
local resampling = require "flathist.runs.resampling"
local run = require "flathist.runs.run"
local saving = require "flathist.runs.saving"

-- A merged run keeps these, and the model, where all its parts have them alike.
local KEPT = { update = true, ensemble = true, temperature = true, walk = true, structure_factor = true }

local function check_output(paths, options)
    local output = lfs.attributes(options.output)
    for _, path in ipairs(output and paths or {}) do
        local input = lfs.attributes(path) or {}
        if input.ino == output.ino and input.dev == output.dev then
            failure.bad_input("output %s is one of the inputs: choose another", options.output)
        end
    end
    if output and output.mode ~= "file" then
        failure.bad_input("output %s is not a regular file", options.output)
    elseif output and not options.force then
        failure.bad_input("%s exists; choose another output, or give --force to overwrite it", options.output)
    end
end

-- Returns the parameters that the runs have in common, and their walks. Two runs with the same walk have drawn the same
-- random numbers, whatever each has measured.
local function check_inputs(paths, drop)
    local first, common, walks, owner = nil, { walkers = "1" }, {}, {}
    for _, path in ipairs(paths) do
        local stored <close> = engine.open(path)
        local own = stored:parameters()
        first = first or own
        local difference = parameters.difference(own, first, "model")
        if stored:facts().sweeps_done == 0 then
            failure.bad_input("%s has no production sweeps yet", path)
        elseif difference then
            failure.bad_input("%s is a run of another model than %s (%s)", path, paths[1], difference)
        elseif own.from_ground == "true" and drop == 0 then
            failure.bad_input("%s started out of equilibrium: drop its first blocks", path)
        end
        for name in pairs(KEPT) do
            common[name] = (own == first or own[name] == common[name]) and own[name] or nil
        end
        common.ensemble = common.ensemble ~= "tempering" and common.ensemble or nil -- it keeps no ladder
        for _, walk in ipairs(stored:walks()) do
            if owner[walk] then
                failure.bad_input(
                    "%s and %s hold the same sweeps, which would count twice: give only the one that has "
                        .. "more, and make further runs with other seeds",
                    owner[walk],
                    path
                )
            end
            owner[walk], walks[#walks + 1] = path, walk
        end
    end
    return common, walks
end

--- Merges runs, or the files that hold them, and returns the result. The inputs stay as they are.
---@param inputs (flathist.Run|string)[]
---@param options { output: string, drop: integer?, force: boolean? }
---@return flathist.Run
local function merge(inputs, options)
    failure.check_keys(inputs, {}, "merge")
    failure.check_keys(options, { "output", "drop", "force" }, "merge")
    if type(options.output) ~= "string" or options.output == "" then
        failure.bad_input "output must be the name of a file"
    end
    local paths = {}
    for i, input in ipairs(inputs) do
        paths[i] = type(input) == "table" and not rawget(input, "view") and input.path or input
        if type(paths[i]) ~= "string" then
            failure.bad_input "merge takes whole runs or the names of files; its option drop leaves out blocks"
        end
    end
    if #paths < 2 then
        failure.bad_input "merge needs at least two runs"
    end
    check_output(paths, options)
    local drop = resampling.count("drop", options.drop, 0) or 0
    local common, walks = check_inputs(paths, drop)
    files.make_folders(options.output)
    loaded.hold(function(earlier)
        return earlier.path == options.output
    end)
    local _ <close> = engine.lock(options.output)
    engine.merge(paths, walks, common, drop, saving.next_version(options.output), options.output)
    engine.replace(saving.next_version(options.output), options.output)
    return run.open(options.output)
end

return merge
