local axis = require "flathist.analysis.axis"
local fh = require "flathist"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"

local command = {
    summary = "Print the density of states of a stored run, or ln P of the term of its walk, as CSV.",
    usage = "FILE.h5 [--field H | --anisotropy D]",
}

---@param parser table
function command.declare(parser)
    parser:argument("file", "a stored run")
    parser:option("--field", "of a walk in the field: where to take ln P (default: 0)"):argname "H"
    parser:option("--anisotropy", "likewise"):argname "D"
    shared.declare_reblocking(parser)
end

-- A bin that only one block has visited has no error bar, and is left out.
local function print_rows(rows, header, sum, logarithm, slope)
    io.stdout:write(("%s,%s,error,%s,%s_error\n"):format(sum, header, slope, slope))
    for _, row in ipairs(rows) do
        local height, own = row[logarithm], row[slope] or {}
        if height then
            local cells = {
                text.csv(row[sum]),
                text.csv(height.value),
                text.csv(height.error),
                text.csv(own.value),
                text.csv(own.error),
            }
            io.stdout:write(table.concat(cells, ","), "\n")
        end
    end
end

---@param options table
function command.perform(options)
    local run = fh.open(options.file):reblock(shared.reblocking(options))
    local given = shared.control(options, run) or 0
    if axis.of(run).in_term then
        print_rows(run:histogram(tonumber(given) or given), "ln_p", "term", "ln_probability", run.walk)
    else
        print_rows(run:histogram(), "ln_g", "energy", "ln_g", "beta")
        io.stderr:write(
            run.absolute and "" or "note: ln_g is known up to a constant; a run with --window full fixes it\n"
        )
    end
    shared.warn(run.warnings)
end

return command
