-- The engine's parameters, between Lua values and the text that the engine parses.
local couplings = require "flathist.couplings"
local definitions = require "flathist.definitions"
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"

---@class flathist.Parameter
---@field name string
---@field type "whole"|"real"|"choice"|"switch"|"window"|"file"|"list"|"sides"|"range"|"mixture"
---@field help string? unless it is the digest of what Lua defines
---@field placeholder string?
---@field default string?
---@field least number?
---@field most number?
---@field of_model boolean
---@field role "model"|"weights"|"walk"|"identity"|"length"|nil what it can change; each includes those before it
---@field [integer] string the choices

local parameters = {}

-- These say how a graph is read. The engine never sees them, since a run knows its graph by the values.
local READING = {
    {
        name = "couplings_format",
        type = "choice",
        placeholder = "NAME",
        help = "the format of that file, where its content leaves a doubt: "
            .. table.concat(engine.coupling_formats, ", "),
        of_model = true,
    },
    {
        name = "drop_isolated",
        type = "switch",
        help = "leave out the sites that have no edge",
        of_model = true,
    },
    {
        name = "drop_loops",
        type = "switch",
        help = "leave out the rows that couple a site to itself",
        of_model = true,
    },
}

-- The types for which a list of numbers is one value.
local SEPARATOR = { list = ",", mixture = ",", range = ":" }

-- A table in Lua stands for these choices. A run knows it by a digest, which nobody gives.
local DEFINED = { spin = "table", lattice = "cell" }
local DIGESTS = { spin_table = true, unit_cell = true }

local of_engine = engine.parameters()

---@type flathist.Parameter[]
parameters.all = {}
for _, parameter in ipairs(of_engine) do
    parameter.of_model = parameter.role == "model"
    table.insert(parameters.all, parameter)
    if parameter.name == "couplings" then
        table.move(READING, 1, #READING, #parameters.all + 1, parameters.all)
    end
end

---@type string[]
parameters.names = {}
---@type string[] those that a user can give
parameters.options = {}
---@type string[] those of them that make the model
parameters.of_model = {}
---@type table<string, string>
parameters.defaults = {}
---@type table<string, boolean>
parameters.takes_numbers = {}
for i, parameter in ipairs(parameters.all) do
    parameters.names[i], parameters.defaults[parameter.name] = parameter.name, parameter.default
    parameters.takes_numbers[parameter.name] = SEPARATOR[parameter.type] ~= nil
    if not DIGESTS[parameter.name] then
        table.insert(parameters.options, parameter.name)
        parameters.of_model[#parameters.of_model + 1] = parameter.of_model and parameter.name or nil
    end
end

---@param values table<string, any>
---@return table<string, string>
function parameters.to_text(values)
    couplings.check_options(values)
    local text = { arrays = definitions.arrays(values) }
    for _, parameter in ipairs(of_engine) do
        local value = values[parameter.name]
        if parameter.name == "couplings" then
            value = value ~= nil and couplings.load(values) or nil
        elseif not parameter.help then
            value = nil
        elseif DEFINED[parameter.name] and type(value) == "table" then
            value = DEFINED[parameter.name]
        elseif SEPARATOR[parameter.type] and type(value) == "table" then
            local items = {}
            for i, item in ipairs(value) do
                items[i] = type(item) == "number" and estimate.exact_text(item) or tostring(item)
            end
            value = table.concat(items, SEPARATOR[parameter.type])
        elseif type(value) == "number" then
            value = estimate.exact_text(value)
        elseif type(value) == "table" and parameter.type == "file" and value.path then
            value = value.path
        elseif type(value) == "boolean" then
            value = tostring(value)
        elseif value ~= nil and type(value) ~= "string" then
            failure.bad_input("%s cannot be a %s", parameter.name, type(value))
        end
        text[parameter.name] = value
    end
    return text
end

---@param text table<string, string>
---@return table<string, any>
function parameters.from_text(text)
    local values = {}
    for _, parameter in ipairs(of_engine) do
        local value = text[parameter.name]
        if value and (parameter.type == "whole" or parameter.type == "real" or parameter.type == "sides") then
            values[parameter.name] = tonumber(value) or value
        elseif value and parameter.type == "list" then
            values[parameter.name] = {}
            for item in value:gmatch "[^,]+" do
                table.insert(values[parameter.name], tonumber(item))
            end
        elseif parameter.type == "switch" then
            values[parameter.name] = value == "true"
        else
            values[parameter.name] = value
        end
    end
    return values
end

--- Fails with bad input unless the engine would take this model.
---@param model table<string, any>
function parameters.check(model)
    engine.identify(parameters.to_text(model))
end

--- True if a model has realisations.
---@param model table<string, any>
---@return boolean
function parameters.has_disorder(model)
    return (model.random_bonds or model.random_fields) ~= nil
end

--- Checks a relative error that the user asks for, as a number or as text.
---@param given any
---@return number?
function parameters.precision(given)
    local precision = tonumber(given)
    if given ~= nil and not (precision and precision > 0 and precision < 1) then
        failure.bad_input("precision must be a relative error between 0 and 1, not '%s'", tostring(given))
    end
    return precision
end

local RANK = { model = 1, weights = 2, walk = 3, identity = 4, length = 5 }

--- The parameters up to a role that differ, as "q is 3 there, not 4". Nil if none does.
---@param there table<string, string> texts as the engine gives them
---@param here table<string, string>
---@param role string
---@return string?
function parameters.difference(there, here, role)
    local differences = {}
    for _, parameter in ipairs(of_engine) do
        local name = parameter.name
        -- The ensemble of a walk in a term belongs to its temperature, as that of any run does to its model.
        local binding = name == "walk" or name == "temperature" and here.walk ~= "energy"
        if (binding or RANK[parameter.role] <= RANK[role]) and there[name] ~= here[name] then
            table.insert(
                differences,
                ("%s is %s there, not %s"):format(name, there[name] or "unset", here[name] or "unset")
            )
        end
    end
    return differences[1] and table.concat(differences, "; ")
end

local function sides(text)
    local first = text:match "^%d+"
    return first and text:gsub("x" .. first, "") == first and first or text
end

local LABELLED =
    "q q= sigma sigma= j j= field H= anisotropy D= size L= temperature T= random_bonds J= random_fields h="

--- A few words that tell a run from its neighbours, such as "chain q=6 sigma=0.9 L=512 cluster".
---@param values table<string, any>
---@return string
function parameters.label(values)
    local function chosen(name)
        return type(values[name]) == "table" and DEFINED[name] or values[name] or parameters.defaults[name]
    end
    local words = { values.couplings and not values.size and "graph" or chosen "lattice" }
    local components = values.spin == "vector" and math.tointeger(tonumber(values.components or 3))
    words[2] = components and ("O(%d)"):format(components)
        or chosen "spin" ~= "potts" and chosen "spin"
        or nil
    for name, prefix in LABELLED:gmatch "(%S+) (%S+)" do
        local value = values[name]
        if tonumber(value) then
            value = tonumber(value) ~= tonumber(parameters.defaults[name]) and ("%.9g"):format(value)
        elseif type(value) == "table" then
            value = table.concat(value, ",")
        end
        words[#words + 1] = value and prefix .. (name == "size" and sides(value) or value) or nil
    end
    if parameters.has_disorder(values) then
        table.insert(words, ("#%s"):format(math.tointeger(tonumber(values.realisation or 1))))
    end
    words[#words + 1] = values.boundary == "open" and "open" or nil
    words[#words + 1] = chosen "walk" ~= "energy" and "walk=" .. chosen "walk" or nil
    words[#words + 1] = values.update or "cluster"
    words[#words + 1] = values.ensemble ~= "flat" and values.ensemble or nil
    words[#words + 1] = values.scheme ~= "auto" and values.scheme or nil
    local windows = math.tointeger(tonumber(values.windows))
    words[#words + 1] = windows and windows > 1 and "windows=" .. windows or nil
    return table.concat(words, " ")
end

return parameters
