-- The runs of the three-state chain, which Tables IV and V and Figs. 10 to 14 share (Sec. VI B).
local fh = require "flathist"

local study = {}

study.NAMES = { tc_cv = "T_{c}(C_{v})", cv_max = "C_{v}^{max}", tc_chi = "T_{c}(χ)", chi_max = "χ^{max}" }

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

--- Cluster runs at σ = 0.5 beyond those.
---@return flathist.Runs
function study.longer()
    local plan = { q = 3, sigma = 0.5 }
    for i, size in ipairs(fh.by_profile { quick = { 32768 }, paper = { 131072, 262144 } }) do
        plan[i] = { size = size, sweeps = 4 * size, round_trips = 30 }
    end
    if fh.by_profile { quick = false, paper = true } then
        table.insert(plan, { size = 524288, sweeps = 6e5, windows = 32, walkers = 2, round_trips = 20 })
        table.insert(plan, { size = 1048576, sweeps = 2e6, windows = 32, walkers = 2, round_trips = 20 })
    end
    return fh.simulate(plan)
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

--- The limit of T_c + a/L over a range of sizes, and its fit. Nil unless the runs reach across all of it.
---@param runs flathist.Runs
---@param field string
---@param from integer
---@param to integer
---@return flathist.Estimate?
---@return flathist.Fit?
function study.extrapolation(runs, field, from, to)
    if runs[#runs].size >= to then
        return fh.fit.result(study.by_size(runs, field, from, to), { 0, -1 })
    end
end

--- Shorter runs with a second seed, at every size that is cheap. They check our errors, and enter no verdict.
---@param update string
---@param sigma number?
---@return flathist.Runs
function study.second_seed(update, sigma)
    local sizes = sigma == 0.2 and doublings(512, 8192) or doublings(128, update == "single" and 512 or 4096)
    return fh.simulate { q = 3, sigma = sigma or 0.5, size = sizes, update = update, sweeps = 2e6, seed = 2 }
end

--- Whether two lists of runs agree in these fields, and their greatest distance in standard errors.
---@param singles flathist.Runs
---@param clusters flathist.Runs with all of their sizes
---@param fields string[]
---@return string verdict
---@return number furthest
function study.alike(singles, clusters, fields)
    local verdicts, furthest = {}, 0
    for _, single in ipairs(singles) do
        for _, field in ipairs(fields) do
            local distance, word =
                fh.verdict.value(clusters:find({ size = single.size })[field], single[field])
            table.insert(verdicts, word == "agrees" and "holds" or distance and "fails" or "not measured")
            furthest = math.max(furthest, math.abs(distance or 0))
        end
    end
    return fh.verdict.all(verdicts), furthest
end

--- The limit of T_c + a/L when all points weigh the same. It is linear in them, so each error is carried by shifting
--- one.
---@param points flathist.Point[]
---@return flathist.Estimate
function study.unweighted_limit(points)
    local function limit(shifted)
        local equal = fh.map(points, function(point, i)
            return { point[1], fh.estimate(point[2].value + (i == shifted and point[2].error or 0), 1) }
        end)
        return fh.fit.series(equal, { 0, -1 })[1].value
    end
    local result = fh.estimate(limit())
    for i = 1, #points do
        result = result + fh.estimate(0, math.abs(limit(i) - result.value))
    end
    return result
end

--- xi_d, where the fit to 2F^s passes 1. In units of that size, the amplitude carries the whole error.
---@param points flathist.Point[]
---@return flathist.Estimate
function study.correlation_length(points)
    return (
        fh.fit.result(points, fh.fit.power_law, function(fit, some)
            local unit = fit.amplitude.value ^ (-1 / fit.exponent.value)
            local rescaled = fh.fit.power_law(fh.map(some, function(point)
                return { point[1] / unit, point[2] }
            end))
            return unit * rescaled.amplitude ^ (-1 / fit.exponent.value)
        end)
    )
end

--- Points against 1000/L.
---@param points flathist.Point[]
---@return flathist.Point[]
function study.against_inverse(points)
    return fh.map(points, function(point)
        return { 1000 / point[1], point[2] }
    end)
end

--- A fit as a series against 1000/L, from infinity down to the size `from`.
---@param fit flathist.Fit
---@param from integer
---@param series table its label or colour
---@return table
function study.line_to_infinity(fit, from, series)
    series.from, series.to = 1e-9, 1000 / from
    function series.curve(x)
        return fit.at(1000 / x)
    end
    return series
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

--- The size at which a curve leaves its line in 1/L: where its slope has fallen to a part of the first one.
---@param points flathist.Point[] at sizes that double
---@param part number? a half by default
---@return flathist.Estimate?
function study.departure_size(points, part)
    part = part or 0.5
    local function slope(i)
        return (points[i + 1][2] - points[i][2]) * points[i][1]
    end
    for i = 2, #points - 1 do
        local before, after = slope(i - 1) / slope(1).value, slope(i) / slope(1).value
        if after.value < part then
            local drop = before.value - after.value
            local share = (before.value - part) / drop
            local error = (
                (1 - share) * before.error
                + share * after.error
                + slope(1).error / slope(1).value * part
            ) / drop
            return points[i][1] * 2 ^ fh.estimate(share - 0.5, error)
        end
    end
end

return study
