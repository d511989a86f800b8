-- Several runs of one model as one file.
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local files = require "flathist.files"
local loaded = require "flathist.loaded"
local resampling = require "flathist.resampling"
local run = require "flathist.run"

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
    files.make_folders(options.output)
    loaded.hold(function(earlier)
        return earlier.path == options.output
    end)
    engine.merge(paths, options.output, resampling.count("drop", options.drop, 0) or 0, options.force)
    return run.open(options.output)
end

return merge
