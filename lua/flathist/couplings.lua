-- A user's couplings: a file or a list of { i, j, J } for a graph, or a function J(r) on a lattice.
local engine = require "flathist.engine"
local failure = require "flathist.failure"

local DIMENSIONS = { chain = 1, square = 2, cubic = 3 }

local couplings = {}

--- The number of axes and of sites of a lattice model whose parameters have been checked.
---@param model table
---@return integer dimension
---@return integer sites
function couplings.extent(model)
    local dimension = DIMENSIONS[model.lattice or "chain"]
    return dimension, math.floor(tonumber(model.size) ^ dimension + 0.5)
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
    if type(value) ~= "number" or not (value >= 0 and value < math.huge) then
        failure.bad_input(
            "couplings: J at (%d, %d, %d) must be a finite number, 0 or above, not %s",
            x,
            y,
            z,
            tostring(value)
        )
    end
    local mirrored = law(r, -x, -y, -z)
    if type(mirrored) ~= "number" or math.abs(mirrored - value) > 1e-12 * value then
        failure.bad_input("couplings: J at (%d, %d, %d) differs from J at the opposite displacement", x, y, z)
    end
    return value < 1e-300 and 0 or value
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
    engine.identify { parameters = like }
    local dimension, sites = couplings.extent(model)
    local size, edges = math.tointeger(tonumber(model.size)), {}
    for site = 1, sites - 1 do
        local vector, opposite = couplings.displacement(site, size, dimension)
        edges[#edges + 1] = site <= opposite
                and { 0, site, couplings.evaluate(model.couplings, vector, size) }
            or nil
    end
    return edges
end

--- The engine's form of a model's couplings, and for a graph its number of sites.
---@param model table
---@return userdata couplings
---@return integer sites
function couplings.load(model)
    local given = model.couplings
    if type(given) == "function" then
        return engine.couplings(tabulate(model))
    elseif type(given) ~= "string" and type(given) ~= "table" then
        failure.bad_input(
            "couplings must be a file, a list of { i, j, J } or a function, not a %s",
            type(given)
        )
    elseif model.size or model.lattice then
        failure.bad_input("%s cannot be set for a graph of couplings", model.size and "size" or "lattice")
    end
    return engine.couplings(given)
end

return couplings
