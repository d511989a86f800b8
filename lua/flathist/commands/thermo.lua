local failure = require "flathist.failure"
local fh = require "flathist"
local json = require "flathist.output.json"
local shared = require "flathist.commands.shared"
local text = require "flathist.output.text"
local warnings = require "flathist.warnings"

local command = {
    summary = "Reweight a stored run to a temperature, or to a range of them.",
    usage = "FILE.h5 --temperature T|FROM:TO:STEP [--json]",
}

local ESTIMATES = { "energy", "free_energy", "cv", "magnetization", "chi", "entropy", "binder", "tau_eff" }
-- A range's CSV has these after the column `reliable`.
local LATER_ESTIMATES = { "binder_m", "correlation_length" }
local ALL_ESTIMATES = fh.join(ESTIMATES, LATER_ESTIMATES)
local MOST_TEMPERATURES = 100000

---@param parser table
function command.declare(parser)
    parser:argument("file", "a stored run")
    parser:option("--temperature", "a range prints CSV"):argname("T|FROM:TO:STEP"):count(1)
    parser:flag("--json", "print one JSON object")
    shared.declare_reblocking(parser)
end

local function range_from(argument)
    local from, to, step = argument:match "^([^:]+):([^:]+):([^:]+)$"
    from, to, step = tonumber(from or ""), tonumber(to or ""), tonumber(step or "")
    if not (from and to and step and from > 0 and to >= from and step > 0) then
        failure.bad_input(
            "--temperature must be T, or FROM:TO:STEP with 0 < FROM <= TO and STEP > 0, not '%s'",
            argument
        )
    end
    local steps = (to - from) / step + 1e-9
    if steps >= MOST_TEMPERATURES then
        failure.bad_input("--temperature %s is more than %d temperatures", argument, MOST_TEMPERATURES)
    end
    local list = {}
    for i = 0, math.floor(steps) do
        list[i + 1] = tonumber(("%.14g"):format(from + i * step))
    end
    return list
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
    local range = not temperature and range_from(options.temperature)
    local run = fh.open(options.file):reblock(shared.reblocking(options))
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
