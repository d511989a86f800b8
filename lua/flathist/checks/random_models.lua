-- Small models, drawn at random, with their exact averages.
local chance = require "flathist.checks.chance"
local couplings = require "flathist.couplings"
local fh = require "flathist"
local pair_list = require "flathist.exact.pair_list"
local parameters = require "flathist.parameters"
local solvable = require "flathist.exact.solvable"

---@class flathist.SolvedModel
---@field request table
---@field averages fun(temperature: number): table<string, number>
---@field coupling number the sum of J over the number of sites
---@field levels flathist.Enumeration?
---@field slow boolean? if the averages are too dear for a scan of all temperatures

local function choices_of(name)
    for _, parameter in ipairs(parameters.all) do
        if parameter.name == name then
            return parameter
        end
    end
end

local function enumerated(request)
    local levels = fh.exact.enumerate(request)
    return {
        request = request,
        levels = levels,
        averages = function(temperature)
            return levels:thermo(temperature)
        end,
    }
end

local function most_sites(q)
    return q == 2 and 16 or q == 3 and 12 or 9
end

-- Two values, of which one may be 0.
local function random_bonds()
    local unit, share = chance.real(1e-3, 1e3), math.random(2, 8) / 10
    local weak = chance.happens(0.3) and 0 or chance.real(unit / 30, unit)
    return ("%g:%g,%g:%g"):format(weak, 1 - share, unit, share)
end

local function lattice()
    local request = { q = chance.whole(2, 20), lattice = chance.one_of(choices_of "lattice") }
    if chance.happens(0.3) then
        request.lattice, request.sigma = "chain", chance.real(0.05, 3)
    else
        request.boundary = chance.one_of(choices_of "boundary")
        request.random_bonds = chance.happens(0.4) and random_bonds() or nil
        request.realisation = request.random_bonds and math.random(1000)
    end
    local sides = {}
    for axis = 1, couplings.extent { lattice = request.lattice, size = 2 } do
        sides[axis] = math.random(2, request.lattice == "chain" and 16 or 5)
    end
    request.size = table.concat(sides, "x")
    return select(2, couplings.extent(request)) <= most_sites(request.q) and enumerated(request) or lattice()
end

-- Each call gives a coupling. They share a unit, and are all equal or spread over up to three decades.
local function strengths()
    local unit, spread = chance.real(1e-3, 1e3), chance.happens(0.3) and 1 or chance.real(1, 1e3)
    return function()
        return chance.real(unit, unit * spread)
    end
end

-- It may be in pieces.
local function graph()
    local sites, density, strength, edges = math.random(3, 8), math.random(), strengths(), {}
    for i = 2, sites do
        local sure = math.random(i - 1)
        for j = 1, i - 1 do
            local linked = j == sure and (i == sites or i == 2 or chance.happens(0.85))
                or chance.happens(density ^ 2)
            edges[#edges + 1] = linked and { j, i, strength() } or nil
        end
    end
    return enumerated { q = chance.whole(2, 12), couplings = edges }
end

local function tree()
    local q, sites, strength, edges = chance.whole(2, 8), math.random(10, 64), strengths(), {}
    for i = 2, sites do
        edges[i - 1] = { math.random(i - 1), i, strength() }
    end
    return {
        request = { q = q, couplings = edges },
        averages = solvable.averages(solvable.tree(q, edges), sites),
    }
end

local function complete_graph()
    local q, sites, edges = math.random(2, 6), chance.one_of { 10, 16, 20 }, {}
    for i = 2, sites do
        for j = 1, i - 1 do
            table.insert(edges, { j, i, 1 / sites })
        end
    end
    local averages = solvable.averages(solvable.complete_graph(q, sites), sites)
    return { request = { q = q, couplings = edges }, averages = averages }
end

local function torus()
    local size = math.random(4, 12)
    return {
        request = { q = 2, lattice = "square", size = size },
        averages = function(temperature)
            return fh.exact.kaufman(size, temperature)
        end,
    }
end

local function ring()
    local request = { spin = chance.one_of(choices_of "spin") }
    request.q = request.spin == "potts" and chance.whole(2, 12) or nil
    request.components = request.spin == "vector" and chance.whole(2, 8) or nil
    request.size = request.q and chance.whole(12, 100) or math.random(3, 10)
    return {
        request = request,
        slow = not request.q,
        averages = function(temperature)
            return fh.exact.ring(request, temperature)
        end,
    }
end

local KINDS = { lattice, lattice, lattice, graph, graph, graph, tree, complete_graph, torus, ring, ring }

--- It fails with bad input if the engine does not offer the lattice that was drawn.
---@return flathist.SolvedModel
local function draw()
    local model = chance.one_of(KINDS)()
    parameters.check(model.request)
    local sites, edges = pair_list.of(model.request, math.huge)
    model.coupling = 0
    for _, edge in ipairs(edges) do
        model.coupling = model.coupling + edge[3] / sites
    end
    return model
end

return draw
