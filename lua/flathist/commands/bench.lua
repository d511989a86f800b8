local bench = require "flathist.studies.bench"
local couplings = require "flathist.couplings"
local parameters = require "flathist.parameters"
local shared = require "flathist.cli.shared"

local command = {
    summary = "Compare the cost of the updates and ensembles for one model.",
    usage = "(--q Q | --spin NAME) (--size L [--lattice NAME] [--sigma S] | --couplings FILE) [options]",
}

---@param parser table
function command.declare(parser)
    parser:group(
        "Model",
        table.unpack(shared.declare_parameters(parser, function(parameter)
            return parameter.of_model
        end))
    )
    shared.declare_execution(parser)
end

---@param options table
function command.perform(options)
    shared.apply_execution(options)
    local model = shared.parameters_from(options)
    local graph = couplings.preload(model)
    parameters.check(model)
    bench.report("bench-model", {
        {
            model = model,
            sizes = { graph and graph.sites or math.tointeger(tonumber(model.size)) or model.size },
        },
    }, 30)
    bench.compare_methods("bench-methods", model, 10)
end

return command
