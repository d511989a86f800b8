-- The command line. Each command is a module in commands/ with a summary, `declare` and `perform`.
local argparse = require "argparse"
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local shared = require "flathist.cli.shared"

local COMMANDS = {
    "run",
    "transition",
    "simulate",
    "merge",
    "show",
    "thermo",
    "crossing",
    "dos",
    "byproducts",
    "export",
    "plot",
    "snapshot",
    "status",
    "bench",
    "manual",
}

local cli = {}

---@return table parser
function cli.parser()
    local parser =
        argparse("flathist", "Flat-histogram Monte Carlo with cluster updates, for classical spin models.")
    parser:command_target("command"):help_max_width(100):usage_max_width(100)
    parser:epilog "Exit status: 0 done, 1 failed, 2 bad input, 75 stopped and resumable."
    parser:flag("--version", "Show the version and exit.")
    shared.declare_no_mpi(parser)
    for _, name in ipairs(COMMANDS) do
        local command = require("flathist.commands." .. name)
        command.declare(
            parser:command(name, command.summary):usage("Usage: flathist " .. name .. " " .. command.usage)
        )
    end
    return parser
end

-- argparse would take the value in `--window -1.7:-0.5` for an option.
local function join_negative_values(arguments)
    local joined, options_ended = {}, false
    for _, argument in ipairs(arguments) do
        options_ended = options_ended or argument == "--"
        if not options_ended and argument:find "^%-[%d.]" and (joined[#joined] or ""):find "^%-%-[^=]+$" then
            joined[#joined] = joined[#joined] .. "=" .. argument
        else
            table.insert(joined, argument)
        end
    end
    return joined
end

local function perform(arguments)
    if arguments[1] == "--version" then
        local mpi = engine.machine().mpi and "with" or "without"
        io.stdout:write(
            ("flathist %s (file format %d, %s MPI)\n"):format(engine.version, engine.format_version, mpi)
        )
        return 0
    end
    local parsed, options = cli.parser():pparse(join_negative_values(arguments))
    if not parsed then
        failure.bad_input("%s\nSee `flathist --help`, or `flathist COMMAND --help`.", options)
    end
    return require("flathist.commands." .. options.command).perform(options) or 0
end

---@param arguments string[]
---@return integer exit_status
function cli.main(arguments)
    local ok, result = xpcall(perform, function(problem)
        return failure.is(problem) and problem
            or { status = 1, message = debug.traceback(tostring(problem), 2) }
    end, arguments)
    if ok then
        return result
    end
    io.stdout:flush()
    io.stderr:write("flathist: ", result.message, "\n")
    return result.status
end

return cli
