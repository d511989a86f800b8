local shared = require "flathist.cli.shared"
local summary = require "flathist.cli.summary"

local command = {
    summary = "Print what a stored run says about the transition, or a row for each of several runs.",
    usage = "FILE.h5 ... [--json]",
}

---@param parser table
function command.declare(parser)
    parser:argument("files", "stored runs; several give CSV"):args "+"
    parser:flag("--json", "print one JSON object, or a list of them for several runs")
    shared.declare_reblocking(parser)
end

---@param options table
function command.perform(options)
    local runs = shared.open_all(options)
    if #runs == 1 then
        summary.print(runs[1], options.json)
    else
        summary.print_several(runs, options.json)
    end
end

return command
