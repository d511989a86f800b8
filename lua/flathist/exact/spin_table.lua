-- A model's discrete spin as a table, written out anew from the manual, for exact results.
local engine = require "flathist.engine"
local parameters = require "flathist.parameters"

---@class flathist.ExactSpin
---@field pair number[][]
---@field site number[] with the uniform field and the anisotropy
---@field moment number[] on which a field acts
---@field order number[][]
---@field by_majority boolean? m is that of Potts spins, unless it is staggered

local spin_table = {}

local function tabulate(count, entry)
    local list = {}
    for n = 1, count do
        list[n] = entry(n)
    end
    return list
end

local function corner_of_simplex(state, q)
    return tabulate(q, function(c)
        return ((c == state and 1 or 0) - 1 / q) * math.sqrt(q / (q - 1))
    end)
end

-- Each gives, for states a and b, the pair's energy, and the moment, the order and the own energy of a.
local NAMED = {
    potts = function(model, a, b)
        return a == b and -1 or 0, a == 1 and 1 or 0, corner_of_simplex(a, model.q), 0
    end,
    clock = function(model, a, b)
        local angle = 2 * math.pi * (a - 1) / model.q
        return -math.cos(2 * math.pi * (a - b) / model.q),
            math.cos(angle),
            { math.cos(angle), math.sin(angle) },
            0
    end,
    ["blume-capel"] = function(model, a, b)
        return -(a - 2) * (b - 2), a - 2, { a - 2 }, (model.anisotropy or 0) * (a - 2) ^ 2
    end,
}

local function own(model, a, b)
    local spin = model.spin
    local order = spin.order and spin.order[a] or corner_of_simplex(a, #spin.pair)
    return spin.pair[a][b], 0, type(order) == "table" and order or { order }, spin.site and spin.site[a] or 0
end

--- Nil for a continuous spin.
---@param model table
---@return flathist.ExactSpin?
function spin_table.of(model)
    local entries = type(model.spin) == "table" and own or NAMED[model.spin or "potts"]
    if not entries then
        return nil
    end
    local q = math.tointeger(tonumber(model.q)) or entries == own and #model.spin.pair or 3
    local spin = { pair = {}, site = {}, moment = {}, order = {}, by_majority = entries == NAMED.potts }
    for a = 1, q do
        local _, moment, order, energy = entries(model, a, a)
        spin.moment[a], spin.order[a], spin.site[a] = moment, order, energy - (model.field or 0) * moment
        spin.pair[a] = tabulate(q, function(b)
            return (entries(model, a, b))
        end)
    end
    return spin
end

--- The energy of each state at each site. Only the draw of random fields is the engine's.
---@param spin flathist.ExactSpin
---@param model table
---@param sites integer
---@return number[][]
function spin_table.site_energies(spin, model, sites)
    local fields = model.random_fields and engine.site_fields(parameters.to_text(model))
        or model.site_fields
        or {}
    return tabulate(sites, function(i)
        return tabulate(#spin.site, function(a)
            return spin.site[a] - (fields[i] or 0) * spin.moment[a]
        end)
    end)
end

--- The sign of each site in m, if every J is negative and no loop is odd. The first site of each piece is positive.
---@param sites integer
---@param edges number[][]
---@return integer[]?
function spin_table.stagger(sites, edges)
    local sign = {}
    for first = 1, sites do
        sign[first] = sign[first] or 1
        for _ = first, sites do
            for _, edge in ipairs(edges) do
                local i, j = edge[1], edge[2]
                sign[i], sign[j] = sign[i] or sign[j] and -sign[j], sign[j] or sign[i] and -sign[i]
                if edge[3] > 0 or sign[i] and sign[i] == sign[j] then
                    return nil
                end
            end
        end
    end
    return sign
end

return spin_table
