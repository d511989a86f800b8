local failure = require "flathist.failure"
local fh = require "flathist"
local files = require "flathist.files"
local settings = require "flathist.settings"
local shared = require "flathist.cli.shared"

local command = {
    summary = "Make one of the paper's results, or run a Lua script.",
    usage = "NAME|SCRIPT.lua [--profile quick|paper] [options] [[--] ARGUMENT ...]",
}

---@param parser table
function command.declare(parser)
    parser:argument("script", "an experiment such as table2, or a file")
    parser:argument("arguments", "the script's `arg`; put -- before any that starts with a dash"):args "*"
    parser:option("--profile", "minutes, or the paper's statistics (default: quick)"):argname "quick|paper"
    shared.declare_execution(parser)
end

---@param options table
function command.perform(options)
    shared.apply_execution(options)
    settings.profile = options.profile or "quick"
    if settings.profile ~= "quick" and settings.profile ~= "paper" then
        failure.bad_input("--profile must be quick or paper, not '%s'", settings.profile)
    end
    local names = files.list(settings.home .. "/experiments", ".lua")
    for i, file in ipairs(names) do
        names[i] = file:sub(1, -5)
        if names[i] == options.script then
            if options.arguments[1] then
                failure.bad_input(
                    "the experiment %s takes no arguments, such as '%s'",
                    names[i],
                    options.arguments[1]
                )
            end
            fh.experiment(options.script)
            return
        end
    end
    if not files.exists(options.script) then
        failure.bad_input(
            "there is no script or experiment '%s'; the experiments are %s",
            options.script,
            table.concat(names, ", ")
        )
    end
    local script, problem = loadfile(options.script, "t")
    if not script then
        failure.bad_input("%s", problem)
    end
    rawset(_G, "arg", { [0] = options.script, table.unpack(options.arguments) })
    script(table.unpack(options.arguments))
end

return command
