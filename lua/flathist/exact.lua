-- Exact results for the Potts model. Nothing here shares code with the engine's models, so it can check them.
local engine = require "flathist.engine"
local failure = require "flathist.failure"

local exact = {}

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

--- Two states on a periodic square lattice. The derivatives are five-point differences, good to 1e-6.
---@param size integer
---@param temperature number
---@return { free_energy: number, energy: number, cv: number } per_spin
function exact.kaufman(size, temperature)
    local beta, sites = 1 / temperature, size * size
    local step, f = 0.02 * beta / size, {}
    for n = -2, 2 do -- E = E_Ising/2 - N
        f[n] = ising_log_z(size, (beta + n * step) / 2) / sites + beta + n * step
    end
    return {
        free_energy = -temperature * f[0],
        energy = -(8 * (f[1] - f[-1]) - (f[2] - f[-2])) / (12 * step),
        cv = beta ^ 2 * (16 * (f[1] + f[-1]) - (f[2] + f[-2]) - 30 * f[0]) / (12 * step ^ 2),
    }
end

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

local function pairs_of(model, sites)
    local list, size = {}, model.size
    for i = 0, sites - 1 do
        for j = i + 1, model.sigma and sites - 1 or -1 do
            table.insert(list, { i + 1, j + 1, chain_coupling(j - i, size, model.sigma) })
        end
        local stride = 1
        while not model.sigma and stride < sites do
            local wraps = model.boundary ~= "helical" and i // stride % size == size - 1
            table.insert(list, { i + 1, (i + stride - (wraps and stride * size or 0)) % sites + 1, 1 })
            stride = stride * size
        end
    end
    return list
end

---@class flathist.Enumeration
---@field sites integer
---@field levels { energy: number, count: number, order: number, order_squared: number }[] by rising energy
local Enumeration = {}
Enumeration.__index = Enumeration

--- The fields of Run:thermo, as plain numbers.
---@param temperature number
---@return table<string, number>
function Enumeration:thermo(temperature)
    local ground, sites = self.levels[1].energy, self.sites
    local z, e, ee, m, mm = 0, 0, 0, 0, 0
    for _, level in ipairs(self.levels) do
        local excitation = level.energy - ground
        local weight = level.count * math.exp(-excitation / temperature)
        z, e, ee = z + weight, e + weight * excitation, ee + weight * excitation ^ 2
        m, mm = m + weight * level.order, mm + weight * level.order_squared
    end
    return {
        energy = (ground + e / z) / sites,
        free_energy = (ground - temperature * math.log(z)) / sites,
        entropy = (e / z / temperature + math.log(z)) / sites,
        cv = (ee / z - (e / z) ^ 2) / (sites * temperature ^ 2),
        magnetization = m / z,
        chi = sites * (mm / z - (m / z) ^ 2) / temperature,
    }
end

--- Counts every configuration of a small model, which is given as for `simulate`.
---@param model table
---@return flathist.Enumeration
function exact.enumerate(model)
    failure.check_keys(model, { "q", "lattice", "size", "sigma", "boundary" }, "enumerate")
    local dimension = ({ chain = 1, square = 2, cubic = 3 })[model.lattice or "chain"]
    if
        not (dimension and math.tointeger(model.q) and math.tointeger(model.size))
        or (model.sigma and dimension > 1)
    then
        failure.bad_input "enumerate needs whole q and size, a known lattice, and a chain if sigma is given"
    end
    local sites = math.floor(model.size ^ dimension + 0.5)
    if sites > 32 then
        failure.bad_input("%d spins are too many to enumerate", sites)
    end
    return setmetatable(
        { sites = sites, levels = engine.enumerate(model.q, sites, pairs_of(model, sites)) },
        Enumeration
    )
end

return exact
