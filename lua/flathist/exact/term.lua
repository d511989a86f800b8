-- The exact averages of a walk in a term. Those of the term are derivatives of the free energy by its coefficient.

local STEP = 0.03 -- in units of T/N, over which the averages change

---@param averages_of fun(request: table): fun(temperature: number): table<string, number>
---@param model table without the term's coefficient
---@param walk { walk: "field"|"anisotropy", temperature: number, sites: integer }
---@return fun(coefficient: number): table<string, number>
local function term_averages(averages_of, model, walk)
    local step, sign = STEP * walk.temperature / walk.sites, walk.walk == "field" and -1 or 1
    local function at(coefficient)
        local request = {}
        for key, value in pairs(model) do
            request[key] = value
        end
        request[walk.walk] = coefficient
        return averages_of(request)(walk.temperature)
    end
    return function(coefficient)
        local averages, f = at(coefficient), {}
        for _, n in ipairs { -2, -1, 1, 2 } do
            f[n] = at(coefficient + n * step).free_energy - averages.free_energy
        end
        averages.term = sign * (8 * (f[1] - f[-1]) - (f[2] - f[-2])) / (12 * step)
        averages.term_susceptibility = -(16 * (f[1] + f[-1]) - (f[2] + f[-2])) / (12 * step ^ 2)
        return averages
    end
end

return term_averages
