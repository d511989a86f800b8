-- From a model to a conclusion. The effort triples until the result is as precise as it was asked to be.
local axis = require "flathist.analysis.axis"
local conclude = require "flathist.transition.conclusion"
local couplings = require "flathist.couplings"
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local ladder = require "flathist.transition.ladder"
local parameters = require "flathist.parameters"
local plot = require "flathist.plot"
local resampling = require "flathist.runs.resampling"
local settings = require "flathist.settings"
local sheet = require "flathist.transition.sheet"
local theorems = require "flathist.analysis.theorems"

local transition =
    { RUN_OPTIONS = { "update", "ensemble", "sweeps", "seed", "walkers", "windows", "walk", "temperature" } }

local SIZES = {
    { 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768, 65536, 131072, 262144, 524288, 1048576 },
    { 8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768, 1024 },
    { 4, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128 },
}
-- The work of the first effort is some 15 s of one core. A weak first-order transition shows only in large systems, so
-- a continuous one is never concluded from that effort. A walk in a term has deeper barriers, and gets more.
local FIRST_WORK, USUAL_EFFORTS, MOST_EFFORTS = 1.5e10, 3, 9
-- More sweeps do little for a mean over disorder, so that gets one effort, and a larger one.
local REALISATIONS, WORK_OF_A_REALISATION = 32, 4e9
-- The relative errors at which the effort stops growing.
local GOALS = {
    first = { tc = 2e-4, latent_heat = 0.01, tension = 0.1 },
    continuous = { tc = 5e-4, nu = 0.04 },
    bkt = { tc = 0.01 },
    none = {},
}
local GOALS_IN_TERM = { first = { coexistence = 2e-5, term_jump = 0.01, tension = 0.015 }, none = {} }
local FIELDS =
    [[order evidence tc latent_heat coexistence term_jump tension nu gamma_over_nu latent_heat_below reliable
    warnings warning_codes sweeps_advised runs model sizes figure]]

local function picked(options, keys)
    local result = {}
    for _, key in ipairs(keys) do
        result[key] = options[key]
    end
    return result
end

local function is_list_of_graphs(given)
    return type(given) == "table"
        and (type(given[1]) == "string" or type(given[1]) == "table" and type(given[1][1]) == "table")
end

-- Where a cell has three sites or more, the list starts lower. Sizes stay even, as an antiferromagnet needs.
local function usual_sizes(lattice)
    parameters.check { q = 2, lattice = lattice, size = 4 }
    local dimension, sites = couplings.extent { lattice = lattice, size = 1 }
    local sizes = { table.unpack(SIZES[dimension]) }
    if sites > 2 then
        table.insert(sizes, 1, ({ 32, 6, 2 })[dimension])
    end
    return sizes
end

-- A model for each size, or for each graph, by rising number of sites.
local function models_of(options)
    local of_graphs = options.couplings ~= nil and type(options.couplings) ~= "function"
    local key, models, sites = of_graphs and "couplings" or "size", {}, {}
    local list = options[key] or usual_sizes(options.lattice)
    if type(list) ~= "table" or #list < 3 or of_graphs and not is_list_of_graphs(list) then
        failure.bad_input(
            "%s must be a list of three %s or more: one shows no transition",
            key,
            of_graphs and "graphs of different sizes" or "sizes"
        )
    end
    for i, value in ipairs(list) do
        local model = picked(options, parameters.of_model)
        model[key] = value
        model.site_fields = type(model.site_fields) == "function" and model.site_fields(model)
            or model.site_fields
        local graph = couplings.preload(model)
        if i == 1 or options[key] then
            parameters.check(model)
        end
        models[i], sites[model] = model, graph and graph.sites or select(2, couplings.extent(model))
    end
    table.sort(models, function(a, b)
        return sites[a] < sites[b]
    end)
    for i = 2, #models do
        if sites[models[i]] == sites[models[i - 1]] then
            failure.bad_input(
                "%s has two entries with %d sites, and they must all differ",
                key,
                sites[models[i]]
            )
        end
    end
    return models, options[key] ~= nil
end

local function study_of(options)
    local study = { rungs = {}, options = picked(options, transition.RUN_OPTIONS) }
    study.models, study.sizes_given = models_of(options)
    study.in_term = axis.of(options).in_term
    study.known = theorems(
        setmetatable({ walk = options.walk }, { __index = study.models[1] }),
        not engine.is_ferromagnet(parameters.to_text(study.models[1]))
    )
    -- Effort goes by the time of the energy. Local sweeps shorten that far more than the time of a helicity modulus.
    study.options.update = study.options.update or study.known.planar and "cluster" or "mixed"
    study.realisations = resampling.count("realisations", options.realisations, 2)
        or parameters.has_disorder(options) and REALISATIONS
        or nil
    study.precision = parameters.precision(options.precision)
    if study.precision and options.sweeps then
        failure.bad_input "precision cannot be set together with sweeps, which it chooses"
    elseif options.temperature and not study.in_term then
        failure.bad_input "temperature cannot be set without a walk in a term, since it is what is looked for"
    elseif options.output ~= nil and (type(options.output) ~= "string" or options.output == "") then
        failure.bad_input "output must be the name of a folder"
    end
    parameters.check(setmetatable(picked(options, transition.RUN_OPTIONS), { __index = study.models[1] }))
    return study
end

local function is_enough(study, result, effort)
    local usual = study.realisations and 1 or USUAL_EFFORTS
    local place, largest = result.tc or result.coexistence, study.rungs[#study.rungs].scout
    if study.precision and place then
        local precise = axis.relative_error(largest, place) <= study.precision
        return effort == MOST_EFFORTS
            or precise and (effort >= usual or result.reliable and result.order ~= "undecided")
    end
    local goals = (study.in_term and GOALS_IN_TERM or GOALS)[result.order]
    local enough = result.reliable and goals and (effort > 1 or result.order ~= "continuous")
    for key, goal in pairs(goals or {}) do
        local found = result[key]
        enough = enough
            and (
                not found
                or (
                        rawequal(found, place) and axis.relative_error(largest, found)
                        or found.error / found.value
                    )
                    <= goal
            )
    end
    return enough or effort >= usual or study.options.sweeps and study.sizes_given
end

local function name_of(run)
    local label = run.label
        :gsub(axis.of(run).in_term and " [LN]=%S+" or " [LTN]=%S+", "")
        :gsub(" " .. run.update, "")
        :gsub(" windows=%d+", "")
    return (label:gsub(" " .. run.ensemble, ""))
end

--- Finds out whether a model has a transition, of which order, and where.
---@param options table a model, with `size` a list if at all; `precision`, `realisations`, `output`, and `name` to draw
---@return flathist.Transition
function transition.find(options)
    local keys = { table.unpack(parameters.of_model) }
    table.move(
        { "precision", "realisations", "output", "name", table.unpack(transition.RUN_OPTIONS) },
        1,
        4 + #transition.RUN_OPTIONS,
        #keys + 1,
        keys
    )
    failure.check_keys(options, keys, "transition")
    local study, results = study_of(options), settings.results
    local _ <close> = setmetatable({}, {
        __close = function()
            settings.results = results
        end,
    })
    settings.results = options.output or results
    local effort, work =
        0,
        study.realisations and study.realisations * WORK_OF_A_REALISATION
            or FIRST_WORK * (study.in_term and 2.5 or 1)
    local sizes, runs, outgrown, result
    repeat
        effort = effort + 1
        sizes, runs, outgrown = ladder.climb(study, work * 3 ^ (effort - 1))
        result = conclude(sizes, study.known)
    until is_enough(study, result, effort)
        and (not outgrown or study.options.sweeps or effort == MOST_EFFORTS)
    result.model, result.runs, result.sizes = name_of(sizes[1]), {}, sizes
    for i, run in ipairs(runs) do
        result.runs[i] = run.path
    end
    result.figure = sheet(sizes, result, study)
    result.scaling, result.scaled_sizes, result.helicity = nil, nil, nil
    if options.name then
        result.figure.name = options.name
        plot.draw(result.figure, { folder = options.output })
    end
    return setmetatable(result, failure.only_fields("the result of transition", FIELDS))
end

return transition
