-- Models of any size whose partition function is known. Each gives ln Z as a function of beta.
local engine = require "flathist.engine"
local pair_list = require "flathist.exact.pair_list"

local solvable = {}

--- The periodic nearest-neighbour chain, by its transfer matrix.
---@param q integer
---@param size integer
---@return fun(beta: number): number
function solvable.ring(q, size)
    return function(beta)
        local larger, smaller = math.exp(beta) + q - 1, math.exp(beta) - 1
        return size * math.log(larger) + math.log(1 + (q - 1) * (smaller / larger) ^ size)
    end
end

--- The same for unit vectors. The transfer operator has the spherical harmonics of each degree l for eigenfunctions,
--- and its eigenvalue is the mean of the pair's Boltzmann factor times Gegenbauer's polynomial, by Simpson's rule.
--- A twist of the ring weighs each harmonic by the square of its spin in one plane, whose mean is the second result.
---@param spin "vector"|"nematic"
---@param n integer components
---@param size integer
---@return fun(beta: number): number, number
function solvable.continuous_ring(spin, n, size)
    local STEPS, DEGREES = 1000, 40
    return function(beta)
        local eigenvalue, measure = {}, 0
        for step = 0, STEPS do
            local x, ends = math.cos(math.pi * step / STEPS), step == 0 or step == STEPS
            local weight = (ends and 1 or 2 + step % 2 * 2) * math.sin(math.pi * step / STEPS) ^ (n - 2)
            local factor, before, polynomial =
                weight * math.exp(beta * ((spin == "nematic" and 1.5 * x * x - 0.5 or x) - 1)), 1, x
            measure, eigenvalue[0] = measure + weight, (eigenvalue[0] or 0) + factor
            for l = 1, DEGREES do
                eigenvalue[l] = (eigenvalue[l] or 0) + factor * polynomial
                before, polynomial = polynomial, ((2 * l + n - 2) * x * polynomial - l * before) / (l + n - 2)
            end
        end
        local sum, spin_squared, choices = 1, 0, 1 -- the last is (l + n - 3)!/((l - 1)! (n - 2)!)
        for l = 1, DEGREES do
            local term = choices * (2 * l + n - 2) / l * (eigenvalue[l] / eigenvalue[0]) ^ size
            sum, spin_squared = sum + term, spin_squared + term * 2 * l * (l + n - 2) / (n * (n - 1))
            choices = choices * (l + n - 2) / l
        end
        return size * (beta + math.log(eigenvalue[0] / measure)) + math.log(sum), spin_squared / sum
    end
end

--- A long-range chain of a few XY spins. The last is held still, and the angles of the others run over a grid, which
--- for a smooth periodic function is exact but for rounding.
---@param sites integer
---@param sigma number
---@return fun(beta: number): number
function solvable.xy_chain(sites, sigma)
    local ANGLES, energies = 32, {}
    local _, edges = pair_list.of({ size = sites, sigma = sigma }, sites)
    for point = 0, ANGLES ^ (sites - 1) - 1 do
        local energy = 0
        for _, edge in ipairs(edges) do
            local apart = point // ANGLES ^ (edge[1] - 1) - point // ANGLES ^ (edge[2] - 1)
            energy = energy - edge[3] * math.cos(2 * math.pi * (apart % ANGLES) / ANGLES)
        end
        table.insert(energies, energy)
    end
    return function(beta)
        local sum = 0
        for _, energy in ipairs(energies) do
            sum = sum + math.exp(-beta * energy)
        end
        return math.log(sum / #energies)
    end
end

--- A connected graph with no loops, whose edges are independent.
---@param q integer
---@param edges number[][] rows of { i, j, J }
---@return fun(beta: number): number
function solvable.tree(q, edges)
    return function(beta)
        local sum = math.log(q)
        for _, edge in ipairs(edges) do
            sum = sum + beta * edge[3] + math.log(1 + (q - 1) * math.exp(-beta * edge[3]))
        end
        return sum
    end
end

local function log_sum(terms)
    local largest, sum = math.max(table.unpack(terms)), 0
    for _, term in ipairs(terms) do
        sum = sum + math.exp(term - largest)
    end
    return largest + math.log(sum)
end

--- Every pair coupled by 1/N, by a sum over the populations of the states. It is first-order for q > 2.
---@param q integer
---@param sites integer
---@return fun(beta: number): number
function solvable.complete_graph(q, sites)
    local log_factorial = { [0] = 0 }
    for n = 1, sites do
        log_factorial[n] = log_factorial[n - 1] + math.log(n)
    end
    return function(beta)
        local one = {}
        for n = 0, sites do
            one[n] = beta * n * (n - 1) / (2 * sites) - log_factorial[n]
        end
        local all = one
        for _ = 2, q do
            local more = {}
            for total = 0, sites do
                local terms = {}
                for n = 0, total do
                    terms[n + 1] = all[total - n] + one[n]
                end
                more[total] = log_sum(terms)
            end
            all = more
        end
        return log_factorial[sites] + all[sites]
    end
end

--- Averages per spin from ln Z. The derivatives are five-point differences, good to 1e-6.
---@param log_z fun(beta: number): number
---@param sites integer
---@return fun(temperature: number): { free_energy: number, energy: number, cv: number }
function solvable.averages(log_z, sites)
    return function(temperature)
        local beta, f = 1 / temperature, {}
        local step = 0.02 * beta / math.sqrt(sites)
        for n = -2, 2 do
            f[n] = log_z(beta + n * step) / sites
        end
        return {
            free_energy = -temperature * f[0],
            energy = -(8 * (f[1] - f[-1]) - (f[2] - f[-2])) / (12 * step),
            cv = beta ^ 2 * (16 * (f[1] + f[-1]) - (f[2] + f[-2]) - 30 * f[0]) / (12 * step ^ 2),
        }
    end
end

--- The maximum of a response that is reached by climbing from a temperature, or the last point if there is none near.
---@param averages fun(temperature: number): table<string, number>
---@param response string such as "cv"
---@param temperature number
---@return number temperature
---@return number height
function solvable.peak(averages, response, temperature)
    local function height(shift)
        return averages(temperature * math.exp(shift))[response]
    end
    local step, here = 0.03, height(0)
    for _ = 1, 200 do
        local left, right = height(-step), height(step)
        if math.max(left, right) > here then
            temperature, here = temperature * math.exp(right > left and step or -step), math.max(left, right)
        elseif step > 0.002 then
            step = step / 4
        else
            break
        end
    end
    local top = engine.root(function(shift)
        return height(shift + step / 4) - height(shift - step / 4)
    end, -step, step, 1e-7) or 0
    return temperature * math.exp(top), height(top)
end

return solvable
