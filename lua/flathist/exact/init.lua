-- Exact results. Nothing here shares code with the engine's models, so it can check them.
local Enumeration = require "flathist.exact.enumeration"
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local pair_list = require "flathist.exact.pair_list"
local parameters = require "flathist.parameters"
local solvable = require "flathist.exact.solvable"
local spin_table = require "flathist.exact.spin_table"
local transfer = require "flathist.exact.transfer"

local exact = { power_law = pair_list.power_law }

local function cosh(x)
    return (math.exp(x) + math.exp(-x)) / 2
end

local function tanh(x)
    return 1 - 2 / (math.exp(2 * x) + 1)
end

local function acosh(x)
    return math.log(x + math.sqrt(x * x - 1))
end

-- The sum of term(n) from n = first, for terms that fall off exponentially.
local function series(first, term)
    local sum, n = 0, first
    repeat
        local next_term = term(n)
        sum, n = sum + next_term, n + 1
    until math.abs(next_term) <= 1e-17 * math.abs(sum)
    return sum
end

--- The first-order transition of the infinite square lattice. The latent heat and the jump of the order
--- parameter are Baxter's; the tension is that of Buffenoir and Wallon, and of Borgs and Janke.
---@param q number above 4
---@return table values `beta`, `temperature`, `energy_ordered`, `energy_disordered`, `latent_heat`,
--- `tension` (2 f^s), `correlation_length` (of the disordered phase) and `order_jump`
function exact.square(q)
    if type(q) ~= "number" or not (q > 4 and q < math.huge) then
        failure.bad_input("q must be above 4 for a first-order transition, not %s", tostring(q))
    end
    local root = math.sqrt(q)
    local theta, beta = acosh(root / 2), math.log(1 + root)
    local latent_heat = 2
        * (1 + 1 / root)
        * tanh(theta / 2)
        * math.exp(series(1, function(n)
            return 2 * math.log(tanh(n * theta))
        end))
    local tension = 4
        * series(0, function(n)
            local w = 1 / (math.sqrt(2) * cosh((n + 0.5) * math.pi ^ 2 / theta))
            return w < 1e-5 and 2 * w * (1 + w * w / 3) or math.log((1 + w) / (1 - w))
        end)
    local x = math.exp(-2 * theta)
    return {
        beta = beta,
        temperature = 1 / beta,
        latent_heat = latent_heat,
        energy_ordered = -(1 + 1 / root) - latent_heat / 2,
        energy_disordered = -(1 + 1 / root) + latent_heat / 2,
        tension = tension,
        correlation_length = 1 / tension,
        order_jump = math.exp(series(1, function(n)
            return math.log((1 - x ^ (2 * n - 1)) / (1 + x ^ (2 * n)))
        end)),
    }
end

-- ln Z of the Ising torus at coupling k (Kaufman, Phys. Rev. 76, 1232): the sum of four products.
local function ising_log_z(size, k)
    local sinh_2k = (math.exp(2 * k) - math.exp(-2 * k)) / 2
    local products = {}
    for parity = 0, 1 do
        local scale, with_cosh, with_sinh = 0, 1, 1
        for l = parity, 2 * size - 1, 2 do
            local gamma = l == 0 and 2 * k + math.log(tanh(k))
                or acosh(cosh(2 * k) ^ 2 / sinh_2k - math.cos(math.pi * l / size))
            local small = math.exp(-size * math.abs(gamma))
            scale = scale + size * math.abs(gamma) / 2
            with_cosh, with_sinh = with_cosh * (1 + small), with_sinh * (1 - small) * (gamma < 0 and -1 or 1)
        end
        products[parity] = { scale = scale, sum = with_cosh + with_sinh }
    end
    local sum = products[1].sum + products[0].sum * math.exp(products[0].scale - products[1].scale)
    return size * size / 2 * math.log(2 * sinh_2k) + products[1].scale + math.log(sum / 2)
end

--- Two states on a periodic square lattice.
---@param size integer
---@param temperature number
---@return { free_energy: number, energy: number, cv: number } per_spin
function exact.kaufman(size, temperature)
    return solvable.averages(function(beta) -- E = E_Ising/2 - N
        return ising_log_z(size, beta / 2) + beta * size * size
    end, size * size)(temperature)
end

-- Each vanishes at the transition, with v = exp(beta) - 1, and is negative at higher temperatures.
local CRITICAL = {
    square = function(v, q)
        return v ^ 2 - q
    end,
    triangular = function(v, q)
        return v ^ 3 + 3 * v ^ 2 - q
    end,
    honeycomb = function(v, q)
        return v ^ 3 - 3 * q * v - q ^ 2
    end,
}

--- The transition temperature of Potts spins on an infinite lattice in two dimensions.
---@param lattice "square"|"triangular"|"honeycomb"
---@param q number
---@return number
function exact.transition(lattice, q)
    if not CRITICAL[lattice] or type(q) ~= "number" or not (q >= 1 and q < math.huge) then
        failure.bad_input "transition takes square, triangular or honeycomb, and a q of 1 or more"
    end
    local low, high = 0, 2 * q + 2
    for _ = 1, 100 do
        local middle = (low + high) / 2
        if CRITICAL[lattice](middle, q) < 0 then
            low = middle
        else
            high = middle
        end
    end
    return 1 / math.log(1 + low)
end

--- A periodic nearest-neighbour chain of any kind of spin.
---@param model table with `spin`, `q`, `components`, `size`, `j`, `field` and `anisotropy`
---@param temperature number
---@return { free_energy: number, energy: number, cv: number, helicity_modulus: number? } per_spin
function exact.ring(model, temperature)
    failure.check_keys(model, { "spin", "q", "components", "size", "j", "field", "anisotropy" }, "ring")
    parameters.check(model)
    local plain = (model.j or 1) == 1 and (model.field or 0) == 0 and (model.anisotropy or 0) == 0
    if spin_table.of(model) and not (plain and (model.spin or "potts") == "potts") then
        return solvable.averages(transfer.ring(model), model.size)(temperature)
    elseif not plain and model.spin == "vector" and (model.components or 3) <= 3 then
        return solvable.averages(transfer.ring(model), model.size)(temperature)
    elseif not plain then
        failure.bad_input "ring takes j, field and anisotropy for discrete spins, and for 2 or 3 components"
    end
    local log_z = model.q and solvable.ring(model.q, model.size)
        or solvable.continuous_ring(model.spin, model.components or 3, model.size)
    local averages = solvable.averages(log_z, model.size)(temperature)
    if model.spin == "vector" then
        averages.helicity_modulus = model.size * temperature * select(2, log_z(1 / temperature))
    end
    return averages
end

-- Nil for a Potts ferromagnet with no field, whose states can be renamed.
local function general_terms(model, spin, sites, list)
    local plain = spin.by_majority
        and (model.field or 0) == 0
        and not (model.random_fields or model.site_fields)
    for _, edge in ipairs(list) do
        plain = plain and edge[3] > 0
    end
    local stagger = not plain and spin_table.stagger(sites, list)
    return not plain
            and {
                pair = spin.pair,
                site = spin_table.site_energies(spin, model, sites),
                order = (stagger or not spin.by_majority) and spin.order or {},
                sign = { stagger or {} },
            }
        or nil
end

--- Counts every configuration of a small model, which is given as for `simulate`.
---@param model table
---@return flathist.Enumeration
function exact.enumerate(model)
    failure.check_keys(model, parameters.of_model, "enumerate")
    parameters.check(model)
    local spin = spin_table.of(model)
    if not spin then
        failure.bad_input "only discrete spins can be enumerated"
    end
    local sites, list = pair_list.of(model, 32)
    if not list then
        failure.bad_input("%d spins are too many to enumerate", sites)
    end
    local levels = {}
    for n, sums in ipairs(engine.enumerate(#spin.pair, sites, list, general_terms(model, spin, sites, list))) do
        levels[n] = { count = sums[1] }
        for i, name in ipairs { "energy", "order", "order_squared", "order_fourth" } do
            levels[n][name] = sums[i + 1] / sums[1]
        end
    end
    return setmetatable({ sites = sites, levels = levels }, Enumeration)
end

return exact
