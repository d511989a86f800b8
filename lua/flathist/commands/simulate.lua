local couplings = require "flathist.couplings"
local fh = require "flathist"
local summary = require "flathist.cli.summary"
local shared = require "flathist.cli.shared"

local command = {
    summary = "Simulate one model, and print what it says about the transition.",
    usage = "(--q Q | --spin NAME) (--size L [--lattice NAME] [--sigma S] | --couplings FILE) "
        .. "--output FILE.h5 [options]",
}

---@param parser table
function command.declare(parser)
    parser
        :option("--output", "the run's file; the same command resumes or extends it")
        :argname("FILE.h5")
        :count(1)
    parser:flag("--json", "print one JSON object")
    parser
        :option("--precision", "go on until T_c(C_v) has this relative error, and the run is reliable")
        :argname "X"
    for _, of_model in ipairs { true, false } do
        local options = shared.declare_parameters(parser, function(parameter)
            return parameter.of_model == of_model
        end)
        parser:group(of_model and "Model" or "Run", table.unpack(options))
    end
    shared.declare_reblocking(parser)
    shared.declare_execution(parser)
end

---@param options table
function command.perform(options)
    shared.apply_execution(options)
    local request = shared.parameters_from(options)
    request.output, request.precision = options.output, options.precision
    local graph = couplings.preload(request)
    local reblocking = shared.reblocking(options)
    summary.print(fh.run(request):reblock(reblocking), options.json, graph)
end

return command
