local fh = require "flathist"
local json = require "flathist.output.json"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"
local warnings = require "flathist.warnings"

local command = {
    summary = "Reweight a stored run to a temperature, or to a range of them. Several realisations are averaged.",
    usage = "FILE.h5 ... --temperature T|FROM:TO:STEP [--json]",
}

local ESTIMATES = { "energy", "free_energy", "cv", "magnetization", "chi", "entropy", "binder", "tau_eff" }
-- A range's CSV has these after the column `reliable`.
local LATER_ESTIMATES = { "binder_m", "correlation_length", "helicity_modulus" }
local ALL_ESTIMATES = fh.join(ESTIMATES, LATER_ESTIMATES)

---@param parser table
function command.declare(parser)
    parser:argument("files", "a stored run, or one for each realisation of disorder"):args "+"
    parser:option("--temperature", "a range prints CSV"):argname("T|FROM:TO:STEP"):count(1)
    parser:flag("--json", "print one JSON object")
    shared.declare_reblocking(parser)
end

local function object_of(row)
    return json.object(
        row,
        fh.join(ALL_ESTIMATES, { "reliable", "warnings", "warning_codes", "temperature" })
    )
end

local function with_errors(names, row)
    local fields = fh.map(names, function(name)
        local pair = row and (row[name] or {})
        return pair and text.csv(pair.value) .. "," .. text.csv(pair.error)
            or ("%s,%s_error"):format(name, name)
    end)
    return table.concat(fields, ",")
end

local function print_csv(rows)
    local line = "%s,%s,%s,%s\n"
    io.stdout:write(
        line:format("temperature", with_errors(ESTIMATES), "reliable", with_errors(LATER_ESTIMATES))
    )
    for _, row in ipairs(rows) do
        io.stdout:write(
            line:format(
                text.csv(row.temperature),
                with_errors(ESTIMATES, row),
                row.reliable,
                with_errors(LATER_ESTIMATES, row)
            )
        )
    end
end

local function print_range(rows, as_json)
    local objects, doubtful = {}, {}
    for i, row in ipairs(rows) do
        objects[i] = object_of(row)
        doubtful[#doubtful + 1] = not row.reliable and row or nil
    end
    local whole = warnings.none { temperatures = objects, reliable = #doubtful == 0 }
    if #doubtful > 0 then
        local count = "%d of %d temperatures are not reliable; the first has these warnings"
        warnings.add(whole, "unreliable_rows", count:format(#doubtful, #rows))
        warnings.take(whole, doubtful[1])
    end
    if as_json then
        json.print(json.object(whole, { "temperatures", "reliable", "warnings", "warning_codes" }))
    else
        print_csv(rows)
    end
    shared.warn(whole.warnings)
end

---@param options table
function command.perform(options)
    local temperature = tonumber(options.temperature)
    local range = not temperature and shared.temperatures(options.temperature)
    local runs = shared.open_all(options)
    local run = runs[2] and fh.average(runs) or runs[1]
    if range then
        return print_range(run:thermo(range), options.json)
    end
    local row = run:thermo(temperature)
    if options.json then
        json.print(object_of(row))
    else
        io.stdout:write(("%s at T = %s\n"):format(run.label, text.csv(temperature)))
        for _, name in ipairs(ALL_ESTIMATES) do
            shared.print_lines { { name, row[name] } }
        end
        shared.print_lines { { "reliable", row.reliable and "yes" or "NO" } }
    end
    shared.warn(row.warnings)
end

return command
