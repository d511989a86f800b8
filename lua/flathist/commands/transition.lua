local axis = require "flathist.analysis.axis"
local json = require "flathist.output.json"
local plot = require "flathist.plot"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"
local transition = require "flathist.transition"

local command = {
    summary = "Find out whether a model has a transition, of which order, and where.",
    usage = "(--q Q | --spin NAME) [--lattice NAME] [--sigma S] [--size L,L,...] [options]",
}

local VERDICTS = {
    first = "The transition is of first order.",
    continuous = "The transition is continuous.",
    bkt = "The transition is of the Berezinskii-Kosterlitz-Thouless kind.",
    none = "There is no transition.",
    undecided = "The order of the transition is undecided.",
}
local ESTIMATES = {
    { "tc", "T_c of the infinite system" },
    { "coexistence", "# of coexistence" },
    { "latent_heat", "latent heat" },
    { "term_jump", "jump of X/N" },
    { "tension", "tension, 2F^s/L^(D-1)" },
    { "nu", "nu" },
    { "gamma_over_nu", "gamma/nu" },
}

---@param parser table
function command.declare(parser)
    local model = shared.declare_parameters(parser, function(parameter)
        return parameter.of_model and parameter.name ~= "size" and parameter.name ~= "couplings"
    end)
    parser:group(
        "Model",
        parser
            :option("--size", "three sizes or more (default: as many as the time affords)")
            :argname "L,L,...",
        parser
            :option("--couplings", "in place of the lattice: three graphs or more, of different sizes")
            :argname("FILE")
            :args("+")
            :count("*")
            :action "concat",
        table.unpack(model)
    )
    local of_runs = " " .. table.concat(transition.RUN_OPTIONS, " ") .. " "
    local run = shared.declare_parameters(parser, function(parameter)
        return of_runs:find(" " .. parameter.name .. " ", 1, true)
    end)
    parser:group(
        "Each run (--update, --ensemble and --sweeps are chosen unless they are given)",
        table.unpack(run)
    )
    parser
        :option("--precision", "go on until T_c, or the coexistence of a --walk, has this relative error")
        :argname "X"
    parser:option("--realisations", "of random bonds or fields, for each size (default: 32)"):argname "N"
    parser
        :option("--output", "the folder for the runs and the sheet (default: results/runs and plots)")
        :argname "FOLDER"
    parser:flag("--json", "print one JSON object")
    shared.declare_execution(parser)
end

local function print_text(result)
    io.stdout:write(("%s. %s\n\n"):format(result.model, VERDICTS[result.order]))
    io.stdout:write(text.wrapped(table.concat(result.evidence, " "), 100), "\n\n")
    for _, entry in ipairs(ESTIMATES) do
        shared.print_lines {
            result[entry[1]] and { entry[2]:gsub("#", axis.of(result.sizes[1]).letter), result[entry[1]] },
        }
    end
    if result.latent_heat_below then -- rounded up
        local unit = 10 ^ (math.floor(math.log(result.latent_heat_below, 10)) - 1)
        shared.print_lines {
            {
                "any latent heat is below",
                ("%.2g"):format(math.ceil(result.latent_heat_below / unit) * unit),
            },
        }
    end
    shared.print_lines { { "reliable", result.reliable and "yes" or "NO" } }
end

---@param options table
function command.perform(options)
    shared.apply_execution(options)
    local request = shared.parameters_from(options)
    request.couplings, request.size = options.couplings[1] and options.couplings, options.size and {}
    for size in (options.size and options.size .. "," or ""):gmatch "(.-)," do
        table.insert(request.size, tonumber(size) or size)
    end
    request.precision, request.realisations, request.output =
        options.precision, options.realisations, options.output
    local result = transition.find(request)
    if options.json then
        local keys = {
            "order",
            "tc",
            "latent_heat",
            "tension",
            "nu",
            "gamma_over_nu",
            "latent_heat_below",
            "evidence",
            "runs",
            "reliable",
            "warnings",
            "warning_codes",
            "coexistence",
            "term_jump",
        }
        json.print(json.object(result, keys))
    else
        print_text(result)
    end
    result.figure.name = options.output and "transition"
        or "transition-" .. result.model:gsub("[=()]", ""):gsub("[^%w.]+", "-")
    plot.draw(result.figure, { folder = options.output, report_to = options.json and io.stderr })
    shared.warn(result.warnings)
end

return command
