-- What a user might do with a model, drawn at random: runs, extensions, a merge, and a way to read the result. The
-- options come from the table of parameters, so a new one is tried as soon as it exists.
local axis = require "flathist.analysis.axis"
local chance = require "flathist.checks.chance"
local draw_model = require "flathist.checks.random_models"
local failure = require "flathist.failure"
local fh = require "flathist"
local parameters = require "flathist.parameters"
local timing = require "flathist.studies.timing"

---@class flathist.Plan
---@field model flathist.SolvedModel
---@field parts table[] the options of each run, and `first_sweeps` if it is extended; several are merged
---@field reading { blocks: integer?, drop: integer? }
---@field temperatures number[] or in a walk in a term the values of its coefficient
---@field is_long boolean

local plans = {}

local AMPLE_SWEEPS, SHARES = 200000, { choice = 0.35, file = 0.08, other = 0.17 }

local function temperature_near(model, factor)
    return chance.real(0.6 * model.coupling / factor, 0.6 * model.coupling * factor)
end

local function control_near(model, factor)
    if not model.request.walk then
        return temperature_near(model, factor)
    end
    return chance.one_of { -1, 1, 1, 0 } * temperature_near(model, factor)
end

local BY_TYPE = {
    choice = chance.one_of,
    switch = function()
        return true
    end,
    whole = function(parameter)
        local least = math.max(1, math.floor(parameter.least))
        return chance.whole(
            least,
            math.min(parameter.most, 16 * math.max(least, tonumber(parameter.default) or 1))
        )
    end,
    real = function(parameter)
        local usual = tonumber(parameter.default) or 1
        return chance.real(math.max(parameter.least, usual / 3), math.min(parameter.most, 3 * usual))
    end,
    window = function(_, model)
        if model.request.walk then
            return ("%.3g:%.3g"):format(
                chance.one_of { -1, 0, math.random() / 2 },
                chance.one_of { 1, 1 - math.random() / 3 }
            )
        end
        local low, high =
            model.averages(temperature_near(model, 2) / 2), model.averages(2 * temperature_near(model, 3))
        return chance.happens(0.5) and "full" or ("%.3g:%.3g"):format(low.energy, high.energy)
    end,
    range = function(_, model)
        local low = temperature_near(model, 4)
        return ("%.3g:%.3g"):format(low, chance.real(low, 4 * low))
    end,
    list = function(_, model)
        return { temperature_near(model, 2) }
    end,
    file = function()
        return "source.h5"
    end,
}

-- These have a unit, which the table does not know.
local BY_NAME = {
    temperature = function(_, model)
        return temperature_near(model, 5)
    end,
    learning_sweeps = function()
        return chance.whole(100, 1e5)
    end,
}

local function draw_options(model)
    local options = {}
    for _, parameter in ipairs(parameters.all) do
        local fixed = parameter.of_model or parameter.name == "walk" or model.request[parameter.name]
        local draw = not fixed and assert(BY_NAME[parameter.name] or BY_TYPE[parameter.type])
        if draw and chance.happens(SHARES[parameter.type] or SHARES.other) then
            options[parameter.name] = draw(parameter, model)
        end
    end
    return options
end

local function add_part(plan)
    local options = draw_options(plan.model)
    options.output, options.seed = ("part%d.h5"):format(#plan.parts + 1), math.random(999999)
    options.sweeps = plan.is_long and AMPLE_SWEEPS or chance.whole(100, AMPLE_SWEEPS)

    options.first_sweeps = chance.happens(0.2) and chance.whole(10, options.sweeps) or nil
    table.insert(plan.parts, options)
    plan.temperatures[#plan.temperatures + 1] = options.temperature
end

--- The same two numbers always give the same plan.
---@param seed integer
---@param number integer
---@return flathist.Plan
function plans.draw(seed, number)
    math.randomseed(seed, number)
    local ok, model
    repeat
        ok, model = pcall(draw_model)
    until ok or not failure.is(model) and error(model, 0)
    local plan = { model = model, parts = {}, is_long = chance.happens(0.4) }
    plan.temperatures = fh.map({ 2, 3, 10, 100 }, function(factor)
        return control_near(model, factor)
    end)
    for _ = 1, chance.happens(0.15) and math.random(2, 3) or 1 do
        add_part(plan)
    end
    plan.reading = {
        blocks = chance.happens(0.15) and chance.whole(2, 128) or nil,
        drop = #plan.parts == 1 and chance.happens(0.1) and chance.whole(1, 4) or nil,
    }
    return plan
end

--- True if the plan is long, and has none of the options that cut a run or its blocks short.
---@param plan flathist.Plan
---@return boolean
function plans.is_ample(plan)
    local ample = plan.is_long
        and not plan.model.frozen
        and not plan.reading.drop
        and (plan.reading.blocks or math.huge) >= 24
    for _, part in ipairs(plan.parts) do
        ample = ample
            and not part.from_ground
            and not part.learning_sweeps
            and not (plan.model.request.walk and part.window)
    end
    return ample
end

-- The options of each `simulate` that makes a part.
local function steps_of(plan, part)
    local steps, source = {}, { output = "source.h5", sweeps = 100 }
    steps[1] = (part.weights or part.guess) and source or nil
    steps[#steps + 1] = part.first_sweeps and timing.changed(part, { sweeps = part.first_sweeps })
    steps[#steps + 1] = part
    return fh.map(steps, function(step)
        step = timing.changed(plan.model.request, step)
        step.first_sweeps = nil
        return step
    end)
end

-- A refusal begins with the name of an option that does not go with the others. That one is left out.
local function simulate(plan, part, folder)
    local run
    for _, step in ipairs(steps_of(plan, part)) do
        for _, key in ipairs { "output", "weights", "guess" } do
            step[key] = step[key] and folder .. "/" .. step[key]
        end
        local ok
        ok, run = pcall(fh.run, step)
        local refused = not ok and failure.is(run) and run.status == 2 and run.message:match "^[%l_]+"
        if refused and part[refused] then
            part[refused] = nil
            return simulate(plan, part, folder)
        elseif not ok then
            error(run, 0)
        end
    end
    return run
end

--- Carries a plan out, with its files in a folder.
---@param plan flathist.Plan
---@param folder string
---@return flathist.Run
---@return flathist.Run[] parts
function plans.perform(plan, folder)
    local runs = fh.map(plan.parts, function(part)
        return simulate(plan, part, folder)
    end)
    return (#runs > 1 and fh.merge(runs, { output = folder .. "/merged.h5" }) or runs[1]):reblock(
        plan.reading
    ),
        runs
end

local function flags(options)
    local words = {}
    for _, name in ipairs(fh.join(parameters.names, { "output", "blocks", "drop" })) do
        local value, flag = options[name], "--" .. name:gsub("_", "-")
        value = name == "couplings" and value and "graph.txt" or value
        value = type(value) == "table" and table.concat(value, ",") or value
        words[#words + 1] = value == true and flag or value and ("%s=%s"):format(flag, value)
    end
    return table.concat(words, " ")
end

local function as_lua(value)
    if type(value) ~= "table" then
        return type(value) == "string" and ("%q"):format(value) or tostring(value)
    end
    local items = {}
    for key, item in pairs(value) do
        items[#items + 1] = type(key) == "string" and ("%s=%s"):format(key, as_lua(item)) or nil
    end
    table.sort(items)
    return "{" .. table.concat(fh.join(fh.map(value, as_lua), items), ",") .. "}"
end

-- What only Lua can define goes through a script.
local function simulation(step)
    if type(step.spin) == "table" or type(step.lattice) == "table" or step.site_fields then
        return ([[echo 'require("flathist").run%s' > step.lua && flathist run step.lua]]):format(as_lua(step))
    end
    return "flathist simulate " .. flags(step)
end

--- One line for the shell that does the same in a new folder, and reads the result at a temperature or as a whole.
---@param plan flathist.Plan
---@param temperature number?
---@return string
function plans.command(plan, temperature)
    local request, commands = plan.model.request, { 'cd "$(mktemp -d)"' }
    if request.couplings then
        local rows = fh.map(request.couplings, function(edge)
            return table.concat(edge, " ")
        end)
        table.insert(commands, ("printf 'i j J\\n%s\\n' > graph.txt"):format(table.concat(rows, "\\n")))
    end
    local paths = fh.map(plan.parts, function(part)
        for _, step in ipairs(steps_of(plan, part)) do
            table.insert(commands, simulation(step))
        end
        return part.output
    end)
    local path, reading = paths[1], flags(plan.reading)
    if #paths > 1 then
        path = "merged.h5"
        table.insert(commands, ("flathist merge %s --output=%s"):format(table.concat(paths, " "), path))
    end
    commands[#commands + 1] = temperature
            and ("flathist thermo %s --%s=%s %s"):format(path, axis.of(request).control, temperature, reading)
        or ("flathist show %s %s"):format(path, reading)
    return table.concat(commands, " && ")
end

return plans
