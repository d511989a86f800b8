local fh = require "flathist"
local json = require "flathist.output.json"
local shared = require "flathist.cli.shared"

local command = {
    summary = "Find where the Binder cumulants U_m of two sizes of one model cross.",
    usage = "A.h5 B.h5 [--json]",
}

---@param parser table
function command.declare(parser)
    parser:argument("files", "stored runs of two sizes"):args(2)
    parser:flag("--json", "print one JSON object")
    shared.declare_reblocking(parser)
end

---@param options table
function command.perform(options)
    local a, b = table.unpack(fh.map(options.files, function(path)
        return fh.open(path):reblock(shared.reblocking(options))
    end))
    local found = fh.crossing(a, b)
    if options.json then
        json.print(json.object(found, { "temperature", "binder_m", "reliable", "warnings", "warning_codes" }))
    else
        io.stdout:write(("%s and %s cross at\n"):format(a.label, b.label))
        shared.print_lines {
            { "temperature", found.temperature },
            { "binder_m", found.binder_m },
            { "reliable", found.reliable and "yes" or "NO" },
        }
    end
    shared.warn(found.warnings)
end

return command
