local axis = require "flathist.analysis.axis"
local crossing = require "flathist.analysis.crossing"
local export = require "flathist.output.export"
local failure = require "flathist.failure"
local fh = require "flathist"
local files = require "flathist.files"
local lfs = require "lfs"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"

local command = {
    summary = "Write the curves of a stored run, with their errors and resamples, for xarray and netCDF.",
    usage = "FILE.h5 --output FILE.nc [(--temperature | --field | --anisotropy) FROM:TO:STEP]",
}

---@param parser table
function command.declare(parser)
    parser:argument("file", "a stored run")
    parser:option("--output", "the file to write"):argname("FILE.nc"):count(1)
    shared.declare_controls(parser, "FROM:TO:STEP", "the temperatures (default: all that the run covers)")
    parser:flag("--force", "overwrite a file that exists")
    shared.declare_reblocking(parser)
end

-- A step moves the mean energy by a tenth of its standard deviation, so a sharp peak is resolved.
local function covered_temperatures(run)
    local list, start = {}, run.tc_cv and run.tc_cv.value or run.temperature or 1 / run:learned()[1].beta
    for _, direction in ipairs { -1, 1 } do
        local temperature = start
        for _ = 1, 300 do
            list[#list + 1] = (direction > 0 or temperature ~= start) and temperature or nil
            temperature = 1 / (1 / temperature - direction * crossing.step(run, temperature) / 10)
            if not run:thermo(temperature).covered then
                break
            end
        end
    end
    table.sort(list)
    return list
end

---@param options table
function command.perform(options)
    local run = fh.open(options.file):reblock(shared.reblocking(options))
    local output, input = lfs.attributes(options.output), lfs.attributes(options.file)
    if output and (output.mode ~= "file" or output.ino == input.ino and output.dev == input.dev) then
        failure.bad_input(
            "output %s is the run itself, or not a regular file: choose another",
            options.output
        )
    elseif files.exists(options.output) and not options.force then
        failure.bad_input("%s exists; choose another output, or give --force to overwrite it", options.output)
    end
    local own, given = axis.of(run), shared.control(options, run)
    local values = given and shared.range(given, own)
        or (own.in_term and axis.across_the_jump or covered_temperatures)(run)
    export(run, values, options.output)
    io.stdout:write(("Wrote %s, with %d %s\n"):format(text.plain(options.output), #values, own.plural))
    shared.warn(run.warnings)
end

return command
