local axis = require "flathist.analysis.axis"
local failure = require "flathist.failure"
local fh = require "flathist"
local json = require "flathist.output.json"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"
local warnings = require "flathist.warnings"

local command = {
    summary = "Reweight a stored run to a temperature, or to a range of them. Several realisations are averaged.",
    usage = "FILE.h5 ... (--temperature | --field | --anisotropy) VALUE|FROM:TO:STEP [--json]",
}

-- A range's CSV has the second list after the column `reliable`.
local ESTIMATES = {
    energy = {
        { "energy", "free_energy", "cv", "magnetization", "chi", "entropy", "binder", "tau_eff" },
        { "binder_m", "correlation_length", "helicity_modulus" },
    },
    term = {
        { "term", "term_susceptibility", "energy", "cv", "magnetization", "chi", "binder_m", "tau_eff" },
        {},
    },
}

---@param parser table
function command.declare(parser)
    parser:argument("files", "a stored run, or one for each realisation of disorder"):args "+"
    shared.declare_controls(parser, "#|FROM:TO:STEP", "a range prints CSV")
    parser:flag("--json", "print one JSON object")
    shared.declare_reblocking(parser)
end

local function estimates_of(own)
    return fh.join(table.unpack(ESTIMATES[own.sum]))
end

local function object_of(row, own)
    local facts =
        { "reliable", "warnings", "warning_codes", "temperature", own.in_term and own.control or nil }
    return json.object(row, fh.join(estimates_of(own), facts))
end

-- The header, if there is no row.
local function print_line(own, row)
    local function with_error(name)
        local pair = row and (row[name] or {})
        return pair and text.csv(pair.value) .. "," .. text.csv(pair.error)
            or ("%s,%s_error"):format(name, name)
    end
    local cells = fh.join(
        { row and text.csv(row[own.control]) or own.control },
        fh.map(ESTIMATES[own.sum][1], with_error),
        { row and tostring(row.reliable) or "reliable" },
        fh.map(ESTIMATES[own.sum][2], with_error)
    )
    io.stdout:write(table.concat(cells, ","), "\n")
end

local function print_range(rows, own, as_json)
    local objects, doubtful = {}, {}
    for i, row in ipairs(rows) do
        objects[i] = object_of(row, own)
        doubtful[#doubtful + 1] = not row.reliable and row or nil
    end
    local whole = warnings.none { [own.plural] = objects, reliable = #doubtful == 0 }
    if #doubtful > 0 then
        local count = "%d of %d %s are not reliable; the first has these warnings"
        warnings.add(whole, "unreliable_rows", count:format(#doubtful, #rows, own.plural))
        warnings.take(whole, doubtful[1])
    end
    if as_json then
        json.print(json.object(whole, { own.plural, "reliable", "warnings", "warning_codes" }))
    end
    for i = 0, as_json and -1 or #rows do
        print_line(own, rows[i])
    end
    shared.warn(whole.warnings)
end

---@param options table
function command.perform(options)
    local given = options.temperature or options.field or options.anisotropy
    if not given then
        failure.bad_input "missing option '--temperature', or for a walk in a term '--field' or '--anisotropy'"
    end
    local own = axis.of { walk = options.field and "field" or options.anisotropy and "anisotropy" }
    local range = not tonumber(given) and shared.range(given, own)
    local runs = shared.open_all(options)
    local run = runs[2] and fh.average(runs) or runs[1]
    shared.control(options, run)
    if range then
        return print_range(run:thermo(range), own, options.json)
    end
    local row = run:thermo(tonumber(given))
    if options.json then
        json.print(object_of(row, own))
    else
        io.stdout:write(("%s at %s = %s\n"):format(run.label, own.letter, text.csv(tonumber(given))))
        for _, name in ipairs(estimates_of(own)) do
            shared.print_lines { { name, row[name] } }
        end
        shared.print_lines { { "reliable", row.reliable and "yes" or "NO" } }
    end
    shared.warn(row.warnings)
end

return command
