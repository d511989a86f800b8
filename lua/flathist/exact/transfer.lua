-- A ring of any spin, by the trace of a power of its transfer matrix. A continuous spin is put on a grid, which is made
-- so fine that it is exact but for rounding.
local spin_table = require "flathist.exact.spin_table"

local transfer = {}

-- Gauss and Legendre's points in (-1, 1), with weights that add up to 1.
local function gauss_points(count)
    local points = {}
    for n = 1, count do
        local x, slope = math.cos(math.pi * (n - 0.25) / (count + 0.5)), nil
        for _ = 1, 6 do
            local before, polynomial = 1, x
            for l = 2, count do
                before, polynomial = polynomial, ((2 * l - 1) * x * polynomial - (l - 1) * before) / l
            end
            slope = count * (x * polynomial - before) / (x * x - 1)
            x = x - polynomial / slope
        end
        points[n] = { x, 1 / ((1 - x * x) * slope ^ 2) }
    end
    return points
end

-- Harmonics beyond the grid's weigh exp(-angles^2/(2 stiffness)).
local function vectors_on_grid(model, beta)
    local field, anisotropy, planar = model.field or 0, model.anisotropy or 0, model.components == 2
    local stiffness = beta * (2 * math.abs(model.j or 1) + math.abs(field) + 2 * math.abs(anisotropy))
    local angles, grid = 10 + math.ceil(math.sqrt(50 * stiffness)), {}
    local spin = { pair = {}, site = {}, weight = {} }
    for _, point in ipairs(planar and { { 0, 1 } } or gauss_points(angles // 2 + 1)) do
        for k = 1, angles do
            local radius, angle = math.sqrt(1 - point[1] ^ 2), 2 * math.pi * k / angles
            local s = { radius * math.cos(angle), radius * math.sin(angle), point[1] }
            table.insert(grid, s)
            spin.weight[#grid] = point[2] / angles
            spin.site[#grid] = -field * s[1] + anisotropy * s[planar and 2 or 3] ^ 2
        end
    end
    for a, s in ipairs(grid) do
        spin.pair[a] = {}
        for b, t in ipairs(grid) do
            spin.pair[a][b] = -(s[1] * t[1] + s[2] * t[2] + s[3] * t[3])
        end
    end
    return spin
end

local function dot(left, right)
    local sum = 0
    for n = 1, #left do
        sum = sum + left[n] * right[n]
    end
    return sum
end

-- Of two powers of one symmetric matrix. Each stands for its entries times exp(scale).
local function product(left, right)
    local result, largest = {}, 0
    for a = 1, #left do
        result[a] = {}
        for b = 1, a do
            result[a][b] = dot(left[a], right[b])
            result[b][a], largest = result[a][b], math.max(largest, result[a][b])
        end
    end
    for _, row in ipairs(result) do
        for b = 1, #row do
            row[b] = row[b] / largest
        end
    end
    result.scale = left.scale + right.scale + math.log(largest)
    return result
end

local function power(matrix, exponent)
    if exponent == 1 then
        return matrix
    end
    local half = power(matrix, exponent // 2)
    return exponent % 2 == 0 and product(half, half) or product(product(half, half), matrix)
end

local function transfer_matrix(spin, coupling, beta)
    local matrix = { scale = -math.huge }
    for a, row in ipairs(spin.pair) do
        matrix[a] = {}
        for b, energy in ipairs(row) do
            matrix[a][b] = -beta * (coupling * energy + (spin.site[a] + spin.site[b]) / 2)
                + (spin.weight and math.log(spin.weight[a] * spin.weight[b]) / 2 or 0)
            matrix.scale = math.max(matrix.scale, matrix[a][b])
        end
    end
    for _, row in ipairs(matrix) do
        for b = 1, #row do
            row[b] = math.exp(row[b] - matrix.scale)
        end
    end
    return matrix
end

--- For discrete spins, and vectors of two or three components. The latter take seconds.
---@param model table
---@return fun(beta: number): number log_z
function transfer.ring(model)
    local discrete = spin_table.of(model)
    return function(beta)
        local matrix = transfer_matrix(discrete or vectors_on_grid(model, beta), model.j or 1, beta)
        local half = power(matrix, model.size // 2)
        local rest, trace = model.size % 2 == 0 and half or product(half, matrix), 0
        for a = 1, #half do
            trace = trace + dot(half[a], rest[a])
        end
        return half.scale + rest.scale + math.log(trace)
    end
end

return transfer
