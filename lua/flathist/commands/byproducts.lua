local fh = require "flathist"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"

local command = {
    summary = "Print g(k) and the cluster estimators of a stored run, as CSV.",
    usage = "FILE.h5 --temperature T",
}

---@param parser table
function command.declare(parser)
    parser:argument("file", "a run made with --structure-factor or --clusters-at")
    parser:option("--temperature", "for the cluster estimators, one of the run's own"):argname("T"):count(1)
    shared.declare_reblocking(parser)
end

local function print_row(quantity, at, value, direct)
    value, direct = value or {}, direct or {}
    local fields = {
        quantity,
        text.csv(at),
        text.csv(value.value),
        text.csv(value.error),
        text.csv(direct.value),
        text.csv(direct.error),
    }
    io.stdout:write(table.concat(fields, ","), "\n")
end

---@param options table
function command.perform(options)
    local found = fh.open(options.file)
        :reblock(shared.reblocking(options))
        :byproducts(tonumber(options.temperature) or options.temperature)
    io.stdout:write "quantity,at,value,error,direct,direct_error\n"
    if found.moment then
        print_row("moment", nil, found.moment, found.direct_moment)
    end
    for _, quantity in ipairs { "structure_factor", "correlation", "cluster_sizes" } do
        for _, row in ipairs(found[quantity] or {}) do
            print_row(quantity, row.mode or row.distance or row.size, row.value, row.direct)
        end
    end
    shared.warn(found.warnings)
end

return command
