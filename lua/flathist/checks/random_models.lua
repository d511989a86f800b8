-- Small models, drawn at random, with their exact averages.
local chance = require "flathist.checks.chance"
local couplings = require "flathist.couplings"
local fh = require "flathist"
local pair_list = require "flathist.exact.pair_list"
local parameters = require "flathist.parameters"
local solvable = require "flathist.exact.solvable"
local term_averages = require "flathist.exact.term"
local timing = require "flathist.studies.timing"

---@class flathist.SolvedModel
---@field request table
---@field averages fun(temperature: number): table<string, number>
---@field coupling number the sum of |J| over the number of sites, and half the uniform terms
---@field levels flathist.Enumeration?
---@field solve (fun(request: table): flathist.SolvedModel)? for the same model with other terms
---@field sites integer
---@field strongest number the largest sum of |J| at a site
---@field frozen boolean? a walk in a term so far below that, that it need not learn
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
        solve = enumerated,
        averages = function(temperature)
            return levels:thermo(temperature)
        end,
    }
end

-- Two values, of which one may be 0 or have the other sign.
local function mixture(unit, signed)
    local share, weak = math.random(2, 8) / 10, chance.happens(0.3) and 0 or chance.real(unit / 30, unit)
    return ("%g:%g,%g:%g"):format(signed and -chance.one_of { weak, unit } or weak, 1 - share, unit, share)
end

local function list_of(count, draw)
    local list = {}
    for n = 1, count do
        list[n] = draw(n)
    end
    return list
end

-- Of either sign. Half of all draws give a simple fraction of the unit, since those make levels coincide.
local function signed_value(unit)
    local size = chance.happens(0.5) and unit * math.random(4) / 2 or chance.real(unit / 30, 3 * unit)
    return chance.happens(0.5) and -size or size
end

-- Some have symmetries, since their pairs depend only on the difference of the states.
local function spin_table()
    local q, cyclic, pair = math.random(2, 5), chance.happens(0.4), {}
    local function entry()
        return signed_value(1)
    end
    for a = 1, q do
        pair[a] = {}
        for b = 1, a do
            pair[a][b] = cyclic and b > 1 and pair[a - b + 1][1] or entry()
            pair[b][a] = pair[a][b]
        end
    end
    local order = list_of(q, function()
        return list_of(2, entry)
    end)
    return {
        pair = pair,
        site = chance.happens(0.5) and list_of(q, entry) or nil,
        order = chance.one_of { order, false } or nil,
    }
end

-- Returns a request, and the most sites that can be enumerated quickly.
local function discrete_spin(general)
    local spin = general and chance.one_of { "potts", "clock", "blume-capel", "table" } or "potts"
    local q = (spin == "potts" or spin == "clock") and chance.whole(2, general and 7 or 20) or nil
    local request = { spin = spin == "table" and spin_table() or spin, q = q }
    q = q or spin == "table" and #request.spin.pair or 3
    return request, q == 2 and 16 or q == 3 and 12 or general and math.floor(14 / math.log(q)) or 9
end

-- They are of the order of the unit of the couplings.
local function add_terms(request, unit, sites)
    local takes_field = type(request.spin) ~= "table" and request.spin ~= "nematic"
    request.j = not request.sigma and chance.happens(0.3) and -1
        or chance.happens(0.2) and chance.real(0.3, 3)
        or nil
    request.field = takes_field and chance.happens(0.5) and signed_value(unit) or nil
    request.anisotropy = (request.spin == "blume-capel" or request.spin == "vector")
            and chance.happens(0.7)
            and signed_value(unit)
        or nil
    if takes_field and sites then
        request.random_fields = chance.happens(0.15) and mixture(unit, true) or nil
        request.site_fields = chance.happens(0.15)
                and list_of(sites, function()
                    return signed_value(unit)
                end)
            or nil
    end
    request.realisation = parameters.has_disorder(request) and math.random(1000) or nil
end

local function unit_cell(signed)
    local dimension, sites = math.random(2), math.random(3)
    local function steps()
        return math.random(-1, 1)
    end
    return {
        vectors = dimension == 1 and { { 1 } } or { { 1, 0 }, { chance.rounded(math.random()), 1 } },
        sites = list_of(sites, function()
            return list_of(dimension, function()
                return chance.rounded(math.random())
            end)
        end),
        bonds = list_of(math.random(sites, 2 * sites + 1), function(n)
            local strength = signed_value(1)
            return {
                n % sites + 1,
                math.random(sites),
                list_of(dimension, steps),
                signed and strength or math.abs(strength),
            }
        end),
    }
end

local function lattice(general)
    local request, most_sites = discrete_spin(general)
    local unit, signed = 1, general and chance.happens(0.5)
    request.lattice = chance.one_of(choices_of "lattice")
    request.lattice = request.lattice == "cell" and unit_cell(signed) or request.lattice
    if chance.happens(0.15) then
        request.lattice, request.sigma = "chain", chance.real(0.05, 3)
    else
        request.boundary = chance.one_of(choices_of "boundary")
        unit = chance.happens(0.4) and chance.real(1e-3, 1e3)
        request.random_bonds = unit and mixture(unit, signed) or nil
        request.realisation = unit and math.random(1000) or nil
    end
    local dimension = couplings.extent { lattice = request.lattice, size = 2 }
    request.size = table.concat(
        list_of(dimension, function()
            return math.random(2, dimension == 1 and 16 or 5)
        end),
        "x"
    )
    local _, sites = couplings.extent(request)
    if general then
        add_terms(request, unit or 1, sites)
    end
    return sites <= most_sites and enumerated(request) or lattice(general)
end

-- Each call gives a coupling. They share a unit, and are all equal or spread over up to three decades.
local function strengths()
    local unit, spread = chance.real(1e-3, 1e3), chance.happens(0.3) and 1 or chance.real(1, 1e3)
    return function()
        return chance.real(unit, unit * spread)
    end
end

-- It may be in pieces.
local function graph(general)
    local request, most_sites = discrete_spin(general)
    local sites, density, strength, edges =
        math.random(3, math.min(8, most_sites)), math.random(), strengths(), {}
    local negative = general and chance.happens(0.5) and math.random() or 0
    for i = 2, sites do
        local sure = math.random(i - 1)
        for j = 1, i - 1 do
            local linked = j == sure and (i == sites or i == 2 or chance.happens(0.85))
                or chance.happens(density ^ 2)
            edges[#edges + 1] = linked and { j, i, chance.happens(negative) and -strength() or strength() }
                or nil
        end
    end
    request.couplings = edges
    if general then
        add_terms(request, strength(), sites)
    end
    return enumerated(request)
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

local function solved_ring(request)
    local continuous = request.spin == "vector" or request.spin == "nematic"
    return {
        request = request,
        slow = continuous,
        solve = (not continuous or request.components == 2) and solved_ring or nil,
        averages = function(temperature)
            return fh.exact.ring(request, temperature)
        end,
    }
end

local function ring(general)
    local discrete = chance.happens(general and 0.6 or 0.33)
    local request = discrete and discrete_spin(general)
        or { spin = general and "vector" or chance.one_of { "vector", "nematic" } }
    request.components = request.spin == "vector" and (general and 2 or chance.whole(2, 8)) or nil
    request.size = discrete and chance.whole(12, 100) or math.random(3, 10)
    if general then
        add_terms(request, 1)
    end
    return solved_ring(request)
end

-- The same model for a walk in one of its terms. Its averages are then at a value of that term's coefficient.
local function in_a_term(model)
    local request = model.request
    local too_dear = model.levels and (request.q or 3) ^ model.sites > 1e5 -- each value takes five enumerations
    if not model.solve or too_dear or type(request.spin) == "table" then
        return nil
    end
    local has_anisotropy = request.spin == "blume-capel" or request.spin == "vector"
    local walk =
        { walk = has_anisotropy and chance.happens(0.5) and "anisotropy" or "field", sites = model.sites }
    walk.temperature, request[walk.walk] = chance.real(model.coupling / 8, 3 * model.coupling), nil
    return {
        request = timing.changed(request, { walk = walk.walk, temperature = walk.temperature }),
        coupling = model.coupling,
        sites = model.sites,
        slow = true,
        frozen = walk.temperature < model.strongest / 16,
        averages = term_averages(function(changed)
            return model.solve(changed).averages
        end, request, walk),
    }
end

-- Of the lattices, graphs and rings, this share may have any discrete spin, fields and signs.
local GENERAL_SHARE, WALK_SHARE = 0.5, 0.3
local KINDS = { lattice, lattice, lattice, graph, graph, graph, tree, complete_graph, torus, ring, ring }

--- It fails with bad input if the engine does not offer the lattice that was drawn.
---@return flathist.SolvedModel
local function draw()
    local model = chance.one_of(KINDS)(chance.happens(GENERAL_SHARE))
    parameters.check(model.request)
    local sites, edges = pair_list.of(model.request, math.huge)
    local sums = {}
    model.sites, model.strongest = sites, 0
    model.coupling = (math.abs(model.request.field or 0) + math.abs(model.request.anisotropy or 0)) / 2
    for _, edge in ipairs(edges) do
        model.coupling = model.coupling + math.abs(edge[3]) / sites
        for n = 1, 2 do
            sums[edge[n]] = (sums[edge[n]] or 0) + math.abs(edge[3])
            model.strongest = math.max(model.strongest, sums[edge[n]])
        end
    end
    return chance.happens(WALK_SHARE) and in_a_term(model) or model
end

return draw
