local fh = require "flathist"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"

local command = { summary = "Print the density of states of a stored run, as CSV.", usage = "FILE.h5" }

---@param parser table
function command.declare(parser)
    parser:argument("file", "a stored run")
    shared.declare_reblocking(parser)
end

---@param options table
function command.perform(options)
    local run = fh.open(options.file):reblock(shared.reblocking(options))
    local rows = run:histogram()
    io.stdout:write "energy,ln_g,error,beta,beta_error\n"
    for _, row in ipairs(rows) do
        if row.ln_g then -- a bin that only one block has visited has no error bar
            local beta = row.beta and text.csv(row.beta.value) .. "," .. text.csv(row.beta.error) or ","
            io.stdout:write(
                ("%s,%s,%s,%s\n"):format(
                    text.csv(row.energy),
                    text.csv(row.ln_g.value),
                    text.csv(row.ln_g.error),
                    beta
                )
            )
        end
    end
    if not run.absolute then
        io.stderr:write "note: ln_g is known up to a constant; a run with --window full fixes it\n"
    end
    shared.warn(run.warnings)
end

return command
