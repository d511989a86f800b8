-- The coupled pairs of a model, for exact results. Random bonds and the less common lattices are the engine's.
local couplings = require "flathist.couplings"
local engine = require "flathist.engine"
local parameters = require "flathist.parameters"

local pair_list = {}

-- The images are added up one by one, and the far ones by the Euler-Maclaurin formula.
local function chain_coupling(distance, size, sigma)
    local images, sum = 2000, 0
    for _, nearest in ipairs { distance, size - distance } do
        local edge = nearest + images * size
        sum = sum
            + edge ^ -sigma / (sigma * size)
            + edge ^ (-1 - sigma) / 2
            + (1 + sigma) * size * edge ^ (-2 - sigma) / 12
        for n = images - 1, 0, -1 do
            sum = sum + (nearest + n * size) ^ (-1 - sigma)
        end
    end
    return sum
end

-- The images in a cube, whose sum falls short by a power of its half-width. Two cubes remove that.
local function lattice_coupling(vector, size, dimension, sigma)
    local function in_cube(reach)
        local sum, depth = 0, dimension == 3 and reach or 0
        for a = -reach, reach do
            for b = -reach, reach do
                for c = -depth, depth do
                    local square = (vector[1] + a * size) ^ 2
                        + (vector[2] + b * size) ^ 2
                        + (vector[3] + c * size) ^ 2
                    sum = sum + square ^ (-(dimension + sigma) / 2)
                end
            end
        end
        return sum, (reach + 0.5) ^ -sigma
    end
    local small, small_lack = in_cube(dimension == 3 and 15 or 100)
    local large, large_lack = in_cube(dimension == 3 and 30 or 200)
    return large + (large - small) * large_lack / (small_lack - large_lack)
end

--- The power law of a model with `sigma`, summed over the images, as a function for `couplings`. It is slow,
--- and good to 1e-12 on the chain and 1e-4 otherwise.
---@param model table
---@return fun(r: number, dx: integer, dy: integer, dz: integer): number
function pair_list.power_law(model)
    local dimension, _, sides = couplings.extent(model)
    local known = {}
    return function(r, ...)
        local vector = { math.abs((...)), math.abs((select(2, ...))), math.abs((select(3, ...))) }
        local key = table.concat(vector, " ")
        known[key] = known[key]
            or dimension == 1 and chain_coupling(r, sides[1], model.sigma)
            or lattice_coupling(vector, sides[1], dimension, model.sigma)
        return known[key]
    end
end

local function long_range_pairs(model, law)
    local dimension, sites, sides = couplings.extent(model)
    local list, size = {}, sides[1]
    for i = 0, sites - 1 do
        for j = i + 1, sites - 1 do
            local from, to, vector =
                couplings.displacement(i, size, dimension), couplings.displacement(j, size, dimension), {}
            for axis = 1, 3 do
                vector[axis] = couplings.displacement((to[axis] - from[axis]) % size, size, 1)[1]
            end
            local strength = couplings.evaluate(law, vector, size)
            list[#list + 1] = strength ~= 0 and { i + 1, j + 1, strength } or nil
        end
    end
    return list
end

local function bonds_along(from, ...)
    local bonds = {}
    for n, steps in ipairs { ... } do
        bonds[n] = { from = from, to = 1, steps = steps, j = 1 }
    end
    return bonds
end

local BONDS = {
    chain = bonds_along(1, { 1 }),
    square = bonds_along(1, { 1, 0 }, { 0, 1 }),
    cubic = bonds_along(1, { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 }),
    triangular = bonds_along(1, { 1, 0 }, { 0, 1 }, { 1, 1 }),
    honeycomb = bonds_along(2, { 0, 0 }, { 1, 0 }, { 0, 1 }),
}

local function nearest_pairs(model, bonds)
    local _, sites, sides = couplings.extent(model)
    local list, cells = {}, sides[1] * sides[2] * sides[3]
    for cell = 0, cells - 1 do
        for _, bond in ipairs(bonds) do
            local other, stride, inside = 0, 1, bond.j ~= 0
            for axis, side in ipairs(sides) do
                local place = cell // stride % side + (bond.steps[axis] or 0)
                other = other + (model.boundary == "helical" and place or place % side) * stride
                stride, inside = stride * side, inside and (place % side == place or model.boundary ~= "open")
            end
            list[#list + 1] = inside
                    and { cell * sites // cells + bond.from, other % cells * sites // cells + bond.to, bond.j }
                or nil
        end
    end
    return list
end

local function pairs_on_lattice(model)
    local law = model.sigma and pair_list.power_law(model) or model.couplings
    local bonds = not model.random_bonds and (BONDS[model.lattice or "chain"] or couplings.cell(model).bonds)
    return law and long_range_pairs(model, law)
        or bonds and nearest_pairs(model, bonds)
        or engine.bonds(parameters.to_text(model))
end

--- The pairs of a model whose parameters have been checked.
---@param model table
---@param most_sites integer
---@return integer sites
---@return number[][]? pairs rows of { i, j, J } with sites from 1, unless there are too many sites
function pair_list.of(model, most_sites)
    local sites, list
    if model.size then
        sites = select(2, couplings.extent(model))
        list = sites <= most_sites and pairs_on_lattice(model) or nil
    else
        local graph, facts = couplings.load(model)
        sites, list = facts.sites, facts.sites <= most_sites and engine.edges(graph) or nil
    end
    for _, edge in ipairs(list or {}) do
        edge[3] = edge[3] * (model.j or 1)
    end
    return sites, list
end

return pair_list
