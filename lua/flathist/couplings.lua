-- A user's couplings: a file or a list of { i, j, J } for a graph, or a function J(r) on a lattice.
local definitions = require "flathist.definitions"
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local warnings = require "flathist.warnings"

local couplings = {}

--- The vectors and the sites of the unit cell, for a run or for a model whose parameters have been checked.
---@param model table
---@return { vectors: number[][], sites: number[][] }
function couplings.cell(model)
    return type(model.lattice) == "table" and definitions.cell(model.lattice)
        or engine.cells[model.lattice or "chain"]
        or model.cell
end

--- The shape of a lattice model whose parameters have been checked.
---@param model table
---@return integer dimension
---@return integer sites
---@return integer[] sides three of them, in cells
function couplings.extent(model)
    local cell, given, sides = couplings.cell(model), {}, { 1, 1, 1 }
    local dimension = #cell.vectors
    for side in tostring(model.size):gmatch "[^x]+" do
        table.insert(given, math.tointeger(tonumber(side)))
    end
    for axis = 1, dimension do
        sides[axis] = given[axis] or given[1]
    end
    return dimension, sides[1] * sides[2] * sides[3] * #cell.sites, sides
end

--- That of a lattice, or the one given for a graph. Without one a graph's length is its number of sites.
---@param model table
---@return number
function couplings.dimension(model)
    return model.size and couplings.extent(model) or tonumber(model.dimension) or 1
end

--- The shortest vector from site 0 to a site, and the site that its opposite leads to.
---@param site integer from 0
---@param size integer
---@param dimension integer
---@return integer[] vector of three components
---@return integer opposite
function couplings.displacement(site, size, dimension)
    local vector, opposite, stride = { 0, 0, 0 }, 0, 1
    for axis = 1, dimension do
        local coordinate = site // stride % size
        vector[axis] = 2 * coordinate > size and coordinate - size or coordinate
        opposite, stride = opposite + -coordinate % size * stride, stride * size
    end
    return vector, opposite
end

local function checked_value(law, x, y, z)
    local r = math.sqrt(x * x + y * y + z * z)
    local value = law(r, x, y, z)
    if type(value) ~= "number" or value ~= value or math.abs(value) == math.huge then
        failure.bad_input(
            "couplings: J at (%d, %d, %d) must be a finite number, not %s",
            x,
            y,
            z,
            tostring(value)
        )
    end
    local mirrored = law(r, -x, -y, -z)
    if type(mirrored) ~= "number" or math.abs(mirrored - value) > 1e-12 * math.abs(value) then
        failure.bad_input("couplings: J at (%d, %d, %d) differs from J at the opposite displacement", x, y, z)
    end
    return math.abs(value) < 1e-300 and 0 or value
end

--- J(r, dx, dy, dz), checked. Half way round the lattice both ways are as short, and it is their mean.
---@param law function
---@param vector integer[]
---@param size integer
---@return number
function couplings.evaluate(law, vector, size)
    local sum, count = 0, 0
    for x = 2 * vector[1] == size and -vector[1] or vector[1], vector[1], size do
        for y = 2 * vector[2] == size and -vector[2] or vector[2], vector[2], size do
            for z = 2 * vector[3] == size and -vector[3] or vector[3], vector[3], size do
                sum, count = sum + checked_value(law, x, y, z), count + 1
            end
        end
    end
    return sum / count
end

local function tabulate(model)
    -- A lattice with sigma has the same limits, and checking it first keeps the loop below finite.
    local like = { q = "2", sigma = "1", lattice = model.lattice, size = model.size and tostring(model.size) }
    if type(model.lattice) == "table" then
        failure.bad_input "couplings cannot be set for a cell, which lists its own bonds"
    end
    engine.identify(like)
    local dimension, sites, sides = couplings.extent(model)
    local size, edges = sides[1], {}
    for site = 1, sites - 1 do
        local vector, opposite = couplings.displacement(site, size, dimension)
        edges[#edges + 1] = site <= opposite
                and { 0, site, couplings.evaluate(model.couplings, vector, size) }
            or nil
    end
    return edges
end

---@class flathist.Graph
---@field sites integer
---@field edges integer
---@field total_coupling number
---@field summary string the format, the sites, the edges and the sum of J
---@field warnings string[] about other ways to read the file
---@field warning_codes string[]

local function describe(facts, dropped)
    local isolated = dropped and ", after dropping %d sites with no edge" or "; %d of the sites have no edge"
    facts.summary = ("%s%s: %d sites, %d edges, ΣJ = %.12g%s%s"):format(
        facts.format,
        facts.columns ~= "" and (" (%s)"):format(facts.columns) or "",
        facts.sites,
        facts.edges,
        facts.total_coupling,
        facts.isolated > 0 and isolated:format(facts.isolated) or "",
        facts.pieces > 1 and ("; it is in %d pieces"):format(facts.pieces) or ""
    )
    warnings.none(facts)
    for _, doubt in ipairs(facts.doubts) do
        warnings.add(facts, "other_reading", doubt)
    end
    facts.doubts = nil
    if facts.unlisted > 0 and not dropped then
        local gaps = "%d of the %d sites have no edge, and count as free spins; --drop-isolated removes them"
        warnings.add(facts, "isolated_sites", gaps:format(facts.isolated, facts.sites))
    end
    if facts.repeats > 0 then
        local repeats = "a pair comes again the same way round (%d in all), and counts once; "
            .. "if its couplings should add up, give their sum in one row"
        warnings.add(facts, "repeated_pairs", repeats:format(facts.repeats))
    end
end

-- A script may read one file for many runs, and need hear of it only once.
local announced = {}

local function announce(path, graph)
    local text = ("%s was read as %s\n"):format(path, graph.summary)
    for i, warning in ipairs(graph.warnings) do
        graph.warnings[i] = ("%s: %s"):format(path, warning)
        text = ("%swarning: %s\n"):format(text, graph.warnings[i])
    end
    if announced[path] ~= text then
        announced[path] = text
        io.stderr:write(text)
    end
end

--- Refuses the options for reading a graph where they would have no effect.
---@param model table
function couplings.check_options(model)
    local given, format = type(model.couplings), model.couplings_format
    if format ~= nil and (type(format) ~= "string" or given ~= "string") then
        failure.bad_input "couplings_format must be the name of a format, and needs a file of couplings"
    end
    local known = format == nil
    for _, name in ipairs(engine.coupling_formats) do
        known = known or name == format
    end
    if not known then
        failure.bad_input(
            "couplings_format must be one of %s, not '%s'",
            table.concat(engine.coupling_formats, ", "),
            format
        )
    end
    for _, switch in ipairs { "drop_isolated", "drop_loops" } do
        if model[switch] ~= nil and type(model[switch]) ~= "boolean" then
            failure.bad_input("%s must be true or false", switch)
        elseif model[switch] and given ~= "string" and given ~= "table" then
            failure.bad_input("%s needs a graph of couplings", switch)
        end
    end
end

-- The facts of each graph that is still in use.
local graphs = setmetatable({}, { __mode = "k" })

--- The engine's form of a model's couplings. It may stand for them in a model, which saves reading them again.
---@param model table
---@return userdata couplings
---@return flathist.Graph? graph unless they are a function
function couplings.load(model)
    couplings.check_options(model)
    local given = model.couplings
    if graphs[given] then
        return given, graphs[given]
    elseif type(given) == "function" then
        return (engine.couplings(tabulate(model)))
    elseif type(given) ~= "string" and type(given) ~= "table" then
        failure.bad_input(
            "couplings must be a file, a list of { i, j, J } or a function, not a %s",
            type(given)
        )
    elseif model.size or model.lattice then
        failure.bad_input("%s cannot be set for a graph of couplings", model.size and "size" or "lattice")
    end
    local loaded, graph =
        engine.couplings(given, model.couplings_format, model.drop_isolated, model.drop_loops)
    describe(graph, model.drop_isolated)
    if type(given) == "string" then
        announce(given, graph)
    end
    graphs[loaded] = graph
    return loaded, graph
end

--- Reads a model's graph once and for all, and puts it in place of the file and the options for reading it.
---@param model table
---@return flathist.Graph? graph nil for a lattice
function couplings.preload(model)
    if model.couplings == nil or type(model.couplings) == "function" then
        return nil
    end
    local loaded, graph = couplings.load(model)
    model.couplings, model.couplings_format, model.drop_isolated, model.drop_loops = loaded, nil, nil, nil
    return graph
end

return couplings
