local fh = require "flathist"
local summary = require "flathist.cli.summary"

local command = {
    summary = "Merge runs of one model, from different seeds, windows or weights, into one file.",
    usage = "A.h5 B.h5 ... --output FILE.h5 [--drop N] [--force] [--json]",
}

---@param parser table
function command.declare(parser)
    parser:argument("files", "stored runs, which stay as they are"):args "+"
    parser:option("--output", "the merged run's file"):argname("FILE.h5"):count(1)
    parser:option("--drop", "leave out the first N stored blocks of each walker"):argname "N"
    parser:flag("--force", "overwrite the output if it exists")
    parser:flag("--json", "print one JSON object")
end

---@param options table
function command.perform(options)
    local merged =
        fh.merge(options.files, { output = options.output, drop = options.drop, force = options.force })
    summary.print(merged, options.json)
end

return command
