-- Options and output that several commands have.
local axis = require "flathist.analysis.axis"
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local fh = require "flathist"
local parameters = require "flathist.parameters"
local resampling = require "flathist.runs.resampling"
local settings = require "flathist.settings"
local warnings = require "flathist.warnings"

local TIME_FORMS = "90s, 30m, 12h, 2d, or Slurm's 45:00, 12:00:00, 1-12 and 2-00:00:00"
local MOST_IN_RANGE = 100000

local shared = {}

---@param command table
---@param wanted fun(parameter: flathist.Parameter): boolean
---@return table[] options
function shared.declare_parameters(command, wanted)
    local options = {}
    for _, parameter in ipairs(parameters.all) do
        local flag = "--" .. parameter.name:gsub("_", "-")
        if wanted(parameter) and parameter.type == "switch" then
            table.insert(options, command:flag(flag, parameter.help))
        elseif wanted(parameter) and parameter.help then
            local help = parameter.help
                .. (parameter.default and (" (default: %s)"):format(parameter.default) or "")
            table.insert(
                options,
                command:option(flag, help):argname(parameter.placeholder or table.concat(parameter, "|"))
            )
        end
    end
    return options
end

---@param options table parsed
---@return table<string, any>
function shared.parameters_from(options)
    local values = {}
    for _, name in ipairs(parameters.names) do
        values[name] = options[name]
    end
    return values
end

--- The engine has acted on this flag before Lua starts.
---@param command table
---@return table flag
function shared.declare_no_mpi(command)
    return command:flag("--no-mpi", "work alone, even if mpirun or srun has started other processes too")
end

---@param command table
function shared.declare_execution(command)
    command:group(
        "Execution (none of these changes a number)",
        command
            :option("--jobs", "walkers that run at once (default: all cores, or 1 on each MPI rank)")
            :argname "N",
        command
            :option(
                "--time-limit",
                "checkpoint and exit with 75 after this long: "
                    .. TIME_FORMS
                    .. ". A bare number is seconds, though Slurm reads it as minutes"
            )
            :argname "TIME",
        command
            :option("--checkpoint-every", "the longest time between checkpoints (default: 45s)")
            :argname "TIME",
        command:flag("--force", "overwrite a file that holds another run, or anything else"),
        shared.declare_no_mpi(command),
        command:flag("--quiet", "show no progress")
    )
end

---@param command table
function shared.declare_reblocking(command)
    command:group(
        "Analysis (the stored run stays as it is)",
        command
            :option("--blocks", "take the errors from about N blocks (default: by the run's times)")
            :argname "N",
        command:option("--drop", "leave out the first N stored blocks of each walker"):argname "N"
    )
end

---@param options table parsed
---@return { blocks: integer?, drop: integer? }
function shared.reblocking(options)
    return {
        blocks = resampling.count("--blocks", options.blocks, 2),
        drop = resampling.count("--drop", options.drop, 0),
    }
end

--- The runs that the argument `files` names, with their blocks taken as the options ask.
---@param options table parsed
---@return flathist.Run[]
function shared.open_all(options)
    local view = shared.reblocking(options)
    return fh.map(options.files, function(path)
        return fh.open(path):reblock(view)
    end)
end

--- Declares the options that say where a run is to be read: one for each kind of walk.
---@param command table
---@param form string such as "FROM:TO:STEP"
---@param help string for the temperature
function shared.declare_controls(command, form, help)
    command:option("--temperature", help):argname((form:gsub("#", "T")))
    command:option("--field", "in its place, for a walk in the field"):argname((form:gsub("#", "H")))
    command:option("--anisotropy", "likewise"):argname((form:gsub("#", "D")))
end

--- The text of the one of those options that suits the run, if it was given.
---@param options table parsed
---@param run flathist.Run|flathist.Average
---@return string?
function shared.control(options, run)
    local own = axis.of(run)
    for _, name in ipairs { "temperature", "field", "anisotropy" } do
        if options[name] and name ~= own.control then
            local kind = own.in_term and ("the %s at T = %s"):format(own.control, run.temperature) or "energy"
            failure.bad_input(
                "--%s cannot be set: %s is a walk in %s, and takes --%s",
                name,
                run.path,
                kind,
                own.control
            )
        end
    end
    return options[own.control]
end

--- The list that FROM:TO:STEP stands for.
---@param argument string
---@param own flathist.Axis
---@return number[]
function shared.range(argument, own)
    local from, to, step = argument:match "^([^:]+):([^:]+):([^:]+)$"
    from, to, step = tonumber(from or ""), tonumber(to or ""), tonumber(step or "")
    if not (from and to and step and (from > 0 or own.in_term) and to >= from and step > 0) then
        local text = "--%s must be %s, or FROM:TO:STEP with %sFROM <= TO and STEP > 0, not '%s'"
        failure.bad_input(text, own.control, own.letter, own.in_term and "" or "0 < ", argument)
    end
    local steps = (to - from) / step + 1e-9
    if steps >= MOST_IN_RANGE then
        failure.bad_input("--%s %s is more than %d %s", own.control, argument, MOST_IN_RANGE, own.plural)
    end
    local list = {}
    for i = 0, math.floor(steps) do
        local value = from + i * step
        list[i + 1] = i > 0 and math.abs(value) < 1e-9 * step and 0 or tonumber(("%.14g"):format(value))
    end
    return list
end

local SECONDS_IN = { s = 1, m = 60, h = 3600, d = 86400 }
-- The units of the numbers in each of Slurm's forms.
local SLURM_UNITS =
    { ["0:0"] = "ms", ["0:0:0"] = "hms", ["0-0"] = "dh", ["0-0:0"] = "dhm", ["0-0:0:0"] = "dhms" }

local function seconds_from(name, value)
    local amount, unit = value:match "^(.-)([smhd]?)$"
    local total = value == "UNLIMITED" and math.huge or (tonumber(amount) or 0) * (SECONDS_IN[unit] or 1)
    local next_number = value:gmatch "%d+"
    for letter in (SLURM_UNITS[value:gsub("%d+", "0")] or ""):gmatch "." do
        total = total + (tonumber(next_number()) + 0.0) * SECONDS_IN[letter]
    end
    if total <= 0 then
        failure.bad_input("%s must be a time such as %s, not '%s'", name, TIME_FORMS, value)
    end
    return total
end

---@param options table parsed
function shared.apply_execution(options)
    if options.jobs then
        settings.jobs = math.tointeger(tonumber(options.jobs) or 0) or 0
        if settings.jobs < 1 or settings.jobs > 1024 then
            failure.bad_input("--jobs must be a whole number from 1 to 1024, not '%s'", options.jobs)
        elseif settings.jobs > 1 and engine.machine().bound_to_one_core then
            shared.warn {
                ("the %d threads of a rank are bound to one core: "):format(settings.jobs)
                    .. "give mpirun --bind-to none, or srun --cpus-per-task",
            }
        end
    end
    if options.time_limit then
        settings.deadline = engine.clock() + seconds_from("--time-limit", options.time_limit)
    end
    if options.checkpoint_every then
        settings.checkpoint_interval = seconds_from("--checkpoint-every", options.checkpoint_every)
    end
    settings.force, settings.quiet = options.force or false, options.quiet or false
end

---@param texts string[]
function shared.warn(texts)
    io.stdout:flush()
    for _, warning in ipairs(texts) do
        io.stderr:write("warning: ", warning, "\n")
    end
end

--- The warnings of some runs. Where there are several, they are pooled, and name their files.
---@param runs flathist.Run[]
function shared.warn_of(runs)
    local paths = fh.map(runs, function(run)
        return run.path
    end)
    shared.warn((runs[2] and warnings.pooled(runs, paths) or runs[1]).warnings)
end

--- Prints lines of a name and a value, with a dash for a value that does not exist.
---@param lines { [1]: string, [2]: any }[]
function shared.print_lines(lines)
    for _, line in ipairs(lines) do
        io.stdout:write(("  %-34s %s\n"):format(line[1], line[2] == nil and "-" or tostring(line[2])))
    end
end

return shared
