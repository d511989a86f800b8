-- The runs of the three-state chain, which Tables IV and V and Figs. 10 to 14 share (Sec. VI B).
local fh = require "flathist"

local study = {}

local function doublings(first, last)
    local sizes = { first }
    while sizes[#sizes] < last do
        table.insert(sizes, 2 * sizes[#sizes])
    end
    return sizes
end

--- Cluster runs, by rising size.
---@param sigma 0.5|0.2
---@return flathist.Runs
function study.cluster(sigma)
    local largest = sigma == 0.5 and { quick = 16384, paper = 65536 } or { quick = 8192, paper = 8192 }
    return fh.simulate {
        q = 3,
        sigma = sigma,
        size = doublings(128, fh.by_profile(largest)),
        sweeps = fh.by_profile { quick = 2e6, paper = 1e7 },
        round_trips = 100,
    }
end

--- Single-spin runs at σ = 0.5. They learn the same weights as the cluster runs.
---@return flathist.Runs
function study.single()
    return fh.simulate {
        q = 3,
        sigma = 0.5,
        size = doublings(128, fh.by_profile { quick = 2048, paper = 4096 }),
        update = "single",
        sweeps = fh.by_profile { quick = 1e6, paper = 4e6 },
    }
end

--- Points of one estimate against the size, from `from` to `to`.
---@param runs flathist.Runs
---@param field string
---@param from integer?
---@param to integer?
---@return flathist.Point[]
function study.by_size(runs, field, from, to)
    return fh.within(fh.points(runs, "size", field), from or 0, to or math.huge)
end

--- The fit T_c + a/L over a range of sizes, or nil unless the runs reach across all of it.
---@param runs flathist.Runs
---@param field string
---@param from integer
---@param to integer
---@return flathist.Fit?
function study.extrapolation(runs, field, from, to)
    return runs[#runs].size >= to and fh.fit.series(study.by_size(runs, field, from, to), { 0, -1 }) or nil
end

--- The weighted mean of the results of two seeds.
---@param first flathist.Estimate
---@param second flathist.Estimate
---@return flathist.Estimate
function study.combined(first, second)
    return fh.fit.series({ { 1, first }, { 2, second } }, { 0 })[1]
end

--- The power of the size from each point to the next, placed at the larger of the two.
---@param points flathist.Point[]
---@return flathist.Point[]
function study.local_exponents(points)
    local exponents = {}
    for i = 2, #points do
        exponents[i - 1] = { points[i][1], fh.fit.power_law({ points[i - 1], points[i] }).exponent }
    end
    return exponents
end

--- The size at which a curve turns, from a parabola in ln L through its extreme and the two neighbours.
--- Nil if the extreme is at an end.
---@param points flathist.Point[] at sizes that double
---@param sign 1|-1 for a maximum or a minimum
---@return flathist.Estimate?
function study.turning_size(points, sign)
    local best = 1
    for i, point in ipairs(points) do
        best = sign * point[2].value > sign * points[best][2].value and i or best
    end
    if best == 1 or best == #points then
        return nil
    end
    local left, middle, right = points[best - 1][2], points[best][2], points[best + 1][2]
    local rise, fall = middle.value - left.value, middle.value - right.value
    local error = math.sqrt(
        (fall * left.error) ^ 2 + ((fall - rise) * middle.error) ^ 2 + (rise * right.error) ^ 2
    ) / (rise + fall) ^ 2
    return points[best][1] * 2 ^ fh.estimate((rise - fall) / (rise + fall) / 2, error)
end

--- The size at which a curve leaves its line in 1/L: where its slope has fallen to half of the first one.
---@param points flathist.Point[] at sizes that double
---@return flathist.Estimate?
function study.departure_size(points)
    local function slope(i)
        return (points[i + 1][2] - points[i][2]) * points[i][1]
    end
    for i = 2, #points - 1 do
        local before, after = slope(i - 1) / slope(1).value, slope(i) / slope(1).value
        if after.value < 0.5 then
            local drop = before.value - after.value
            local share = (before.value - 0.5) / drop
            local error = (
                (1 - share) * before.error
                + share * after.error
                + slope(1).error / slope(1).value / 2
            ) / drop
            return points[i][1] * 2 ^ fh.estimate(share - 0.5, error)
        end
    end
end

return study
