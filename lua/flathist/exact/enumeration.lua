-- What follows from the exact levels of a small model.

---@class flathist.Level
---@field energy number
---@field count number
---@field order number the mean of m; order_squared and order_fourth are those of its powers
---@field order_squared number
---@field order_fourth number

---@class flathist.Enumeration
---@field sites integer
---@field levels flathist.Level[] by rising energy
local Enumeration = {}
Enumeration.__index = Enumeration

--- The fields of Run:thermo, as plain numbers.
---@param temperature number
---@return table<string, number>
function Enumeration:thermo(temperature)
    local ground, sites = self.levels[1].energy, self.sites
    local z, e, ee, m, mm, m4, second, fourth = 0, 0, 0, 0, 0, 0, 0, 0
    for _, level in ipairs(self.levels) do
        local excitation = level.energy - ground
        local weight = level.count * math.exp(-excitation / temperature)
        z, e, ee = z + weight, e + weight * excitation, ee + weight * excitation ^ 2
        second, fourth = second + weight * level.energy ^ 2, fourth + weight * level.energy ^ 4
        m, mm, m4 =
            m + weight * level.order, mm + weight * level.order_squared, m4 + weight * level.order_fourth
    end
    return {
        energy = (ground + e / z) / sites,
        free_energy = (ground - temperature * math.log(z)) / sites,
        entropy = (e / z / temperature + math.log(z)) / sites,
        cv = (ee / z - (e / z) ^ 2) / (sites * temperature ^ 2),
        magnetization = m / z,
        binder = fourth * z / second ^ 2,
        binder_m = m4 * z / mm ^ 2,
        chi = sites * (mm / z - (m / z) ^ 2) / temperature,
    }
end

local function weights_at(levels, beta)
    local weights, sum = {}, 0
    for n, level in ipairs(levels) do
        weights[n] = level.count * math.exp(-beta * (level.energy - levels[1].energy))
        sum = sum + weights[n]
    end
    return weights, sum
end

--- The zero of Z(beta) that Newton's method reaches from a complex beta.
---@param real number
---@param imaginary number
---@return number real
---@return number imaginary
function Enumeration:fisher_zero(real, imaginary)
    local origin = self:thermo(1 / real).energy * self.sites
    for _ = 1, 12 do
        local weights, z_re, z_im, slope_re, slope_im = weights_at(self.levels, real), 0, 0, 0, 0
        for n, level in ipairs(self.levels) do
            local energy = level.energy - origin
            local re, im =
                weights[n] * math.cos(imaginary * energy), -weights[n] * math.sin(imaginary * energy)
            z_re, z_im, slope_re, slope_im =
                z_re + re, z_im + im, slope_re - energy * re, slope_im - energy * im
        end
        local norm = slope_re ^ 2 + slope_im ^ 2
        real = real - (z_re * slope_re + z_im * slope_im) / norm
        imaginary = imaginary - (z_im * slope_re - z_re * slope_im) / norm
    end
    return real, imaginary
end

--- Per spin, the distance between the mean energies of the lowest share of the canonical distribution and of the rest.
---@param temperature number
---@param share number
---@return number
function Enumeration:distance_of_phases(temperature, share)
    local weights, sum = weights_at(self.levels, 1 / temperature)
    local left, distance = share, 0
    for n, level in ipairs(self.levels) do
        local ordered = math.min(left, weights[n] / sum)
        distance = distance + level.energy * ((weights[n] / sum - ordered) / (1 - share) - ordered / share)
        left = left - ordered
    end
    return distance / self.sites
end

return Enumeration
