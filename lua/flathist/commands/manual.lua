local engine = require "flathist.engine"

local command = { summary = "Print the man page.", usage = "" }

function command.declare() end

local function roff(s)
    return (s:gsub("\\", "\\e"):gsub("%-", "\\-"):gsub("\n([.'])", "\n\\&%1"))
end

-- The page is made from the parser's own help, so the two cannot drift apart.
function command.perform()
    local parser = require("flathist.cli").parser()
    local page = {
        ('.TH FLATHIST 1 "" "flathist %s"'):format(engine.version),
        ".SH NAME\nflathist \\- flat-histogram Monte Carlo with cluster updates, for Potts models",
        ".SH SYNOPSIS\n.B flathist\n.I COMMAND\n.RI [ options ]\n.br\n.B flathist \\-\\-version",
        ".SH DESCRIPTION\nThe method is that of Reynal and Diep, Phys. Rev. E 72, 056710 (2005).",
        "Runs and tables go to results/ and figures to plots/, under the current folder.",
        ".SH COMMANDS",
    }
    for _, each in ipairs(parser._commands) do
        table.insert(
            page,
            (".SS %s\n.nf\n%s\n.fi"):format(each._name, roff(each:help_max_width(72):get_help()))
        )
    end
    table.insert(page, ".SH EXIT STATUS\n0 done, even if the result is not reliable; 1 failed; 2 bad input;")
    table.insert(page, "75 stopped by SIGINT, SIGTERM, SIGUSR1 or the time limit. The same command resumes.")
    table.insert(
        page,
        ".SH ENVIRONMENT\n.TP\n.B FLATHIST_KERNELS\navx512, avx2 or portable. All give the same numbers."
    )
    table.insert(page, ".SH FILES\nThe manual is in share/flathist/docs, under the installation's prefix.")
    io.stdout:write(table.concat(page, "\n"), "\n")
end

return command
