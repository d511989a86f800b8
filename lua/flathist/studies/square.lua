-- The runs, fits and panels of the nearest-neighbour model on the square lattice (Sec. V).
local fh = require "flathist"

local study = {}

---@return flathist.Runs
function study.runs()
    local plan = {
        lattice = "square",
        boundary = "helical",
        sweeps = fh.by_profile { quick = 3e6, paper = 1e7 },
        round_trips = fh.by_profile { quick = 40, paper = 20 },
        { q = 10, size = { 16, 20, 30, 32, 64 } },
        { q = 7, size = fh.by_profile { quick = { 32, 48, 64, 128 }, paper = { 32, 64, 128 } } },
    }
    if fh.by_profile { quick = false, paper = true } then
        table.insert(plan, { q = 7, size = 256, ensemble = "optimal", windows = 16, walkers = 2 })
        table.insert(plan, { q = 10, size = 128, sweeps = 6e7 })
        table.insert(
            plan,
            { q = 10, size = 256, ensemble = "optimal", windows = 16, walkers = 2, sweeps = 3e7 }
        )
    end
    return fh.simulate(plan)
end

---@return string what the profile in force lacks
function study.caveat()
    return fh.by_profile {
        quick = "Less than the paper: the quick profile stops at L = 64 for q = 10, and at 128 for q = 7.",
        paper = [[At L = 256 a round trip of one walk takes up to millions of sweeps, so those runs have 16 windows
            and the optimal ensemble. Ten states get three times the paper's sweeps there, and six times at 128.]],
    }
end

--- The limit of a + b/L^power over the largest sizes, its fit, and their range in words.
---@param points flathist.Point[]
---@param count integer
---@param power number
---@return flathist.Estimate
---@return flathist.Fit
---@return string
function study.extrapolate(points, count, power)
    local largest = table.move(points, math.max(1, #points - count + 1), #points, 1, {})
    local limit, fit = fh.fit.result(largest, { 0, -power })
    return limit, fit, ("%d..%d to ∞"):format(largest[1][1], largest[#largest][1])
end

-- The collapse is judged within this distance of the peaks, in (T - T_c) L^2.
local REACH = 2

-- The T_c that brings the curves closest to their mean. Each is given against (T - its own peak) L^2.
local function best_collapse(curves)
    local function misfit(tc)
        local centre, sum = 0, 0
        for _, curve in ipairs(curves) do
            centre = centre + (curve.peak - tc) * curve.sites / #curves
        end
        for _, x in ipairs(fh.range(centre - REACH, centre + REACH, 21)) do
            local _, deviation = fh.mean(fh.map(curves, function(curve)
                return fh.interpolate(curve, x - (curve.peak - tc) * curve.sites)
            end))
            sum = sum + deviation ^ 2
        end
        return sum
    end
    local largest = curves[#curves]
    local tc, step = largest.peak - REACH / largest.sites, 0.25 / largest.sites
    while step > 1e-9 do
        local here, lower, higher = misfit(tc), misfit(tc - step), misfit(tc + step)
        if math.min(lower, higher) < here then
            tc = lower < higher and tc - step or tc + step
        else
            step = step / 2
        end
    end
    return tc
end

--- T_c as the paper finds it, by collapsing C_v/L^2 against (T - T_c) L^2. The error of a curve is mainly that of its
--- position, so each is shifted by that in turn. The shift from dropping the smallest size is added, as for a fit.
---@param runs flathist.Run[] by rising size
---@return flathist.Estimate
function study.collapsed(runs)
    local curves = fh.map(runs, function(run)
        local peak, reach = run.tc_cv.value, 3 * REACH / run.sites
        local curve = fh.points(run:thermo(fh.range(peak - reach, peak + reach, 121)), function(row)
            return (row.temperature - peak) * run.sites
        end, function(row)
            return row.cv.value / run.sites
        end)
        curve.peak, curve.sites = peak, run.sites
        return curve
    end)
    local tc = best_collapse(curves)
    local result = fh.estimate(tc, math.abs(best_collapse { table.unpack(curves, 2) } - tc))
    for i, curve in ipairs(curves) do
        curve.peak = runs[i].tc_cv.value + runs[i].tc_cv.error
        result = result + fh.estimate(0, math.abs(best_collapse(curves) - tc))
        curve.peak = runs[i].tc_cv.value
    end
    return result
end

--- 2f^s from production, and from the learned S(E). The weights rest on fewer sweeps than production, and are
--- that much less certain.
---@param runs flathist.Runs
---@return flathist.Point[] produced
---@return flathist.Point[] learned
function study.tensions(runs)
    local produced, learned = {}, {}
    for i, run in ipairs(runs) do
        local error = run.interface_free_energy.error * math.sqrt(run.sweeps_done / run.learning_sweeps_done)
        local dip = run:learned_averages({}).interface_free_energy
        produced[i] = { run.size, run.interface_free_energy / run.size }
        learned[i] = { run.size, dip and fh.estimate(dip, error) / run.size }
    end
    return produced, learned
end

--- To order 1/N, C_v peaks where the q ordered phases together weigh as much as the disordered one.
---@param run flathist.Run
---@return number temperature
function study.balance(run)
    local exact = fh.exact.square(run.q)
    return 1 / (exact.beta - math.log(run.q) / (run.sites * exact.latent_heat))
end

local function collapse(runs, tc)
    local panel = {
        title = "q = " .. runs[1].q,
        x = { label = fh.math "(T − T_{c}) L^{2}", from = -4, to = 10 },
        y = { label = fh.math "C_{v} / L^{2}" },
    }
    for i, run in ipairs(runs) do
        local curve = fh.collect(
            run:thermo(fh.range(tc - 4 / run.sites, tc + 10 / run.sites, 71)),
            function(row)
                return row.covered and { (row.temperature - tc) * run.sites, row.cv / run.sites }
            end
        )
        panel[i] =
            { points = curve, style = "band", label = "L = " .. run.size, shade = (i - 1) / (#runs - 1) }
    end
    return panel
end

local function against_inverse_size(points)
    return fh.map(points, function(point)
        return { 1 / point[1], point[2] }
    end)
end

--- Draws the collapse of C_v, the tension of seven states and the peaks of ten.
---@param runs flathist.Runs
---@param collapsed table<integer, flathist.Run[]> those in the collapse, by q
---@param limits table<integer, flathist.Estimate> T_c of the infinite lattice, by q
---@param tensions flathist.Point[]
---@param fit flathist.Fit to those
function study.draw(runs, collapsed, limits, tensions, fit)
    local paper = fh.paper.section5
    local tension = {
        title = "q = 7",
        x = { label = "1/L", from = 0, to = 0.035 },
        y = { label = fh.math "2f^{s}", from = 0.02 },
        legend = "top left",
        { points = against_inverse_size(tensions), label = "CU" },
        {
            points = against_inverse_size(fh.paper.points(paper.tension[7])),
            label = "paper",
            style = "open",
            colour = 7,
        },
        {
            curve = function(x)
                return fit.at(1 / x)
            end,
            from = 1e-9,
            to = 0.022,
            colour = 1,
        },
        { y = fh.exact.square(7).tension, label = "exact" },
    }
    local function shifts(points)
        return fh.map(points, function(point)
            return { point[1], (point[2] - fh.exact.square(10).temperature) * point[1] ^ 2 }
        end)
    end
    local ten = runs:where { q = 10 }
    local peaks = {
        title = "q = 10",
        x = { label = "L", log = 2 },
        y = { label = fh.math "(T_{c}(C_{v}) − exact T_{c}) L^{2}" },
        legend = "top left",
        { points = shifts(fh.points(ten, "size", "tc_cv")), label = "CU" },
        { points = shifts(fh.paper.points(paper.tc_cv[10])), label = "paper", style = "open", colour = 7 },
        { y = shifts({ { ten[#ten].size, study.balance(ten[#ten]) } })[1][2], label = "exact limit" },
    }
    fh.plot {
        name = "potts2d",
        panels = {
            collapse(collapsed[10], limits[10].value),
            collapse(collapsed[7], limits[7].value),
            tension,
            peaks,
        },
        caption = fh.math [[The square lattice. (a, b) The collapse of C_{v}, with the T_{c} that it gives. The
            heights still drift with the size, and most for seven states, whose correlation length is 48. (c) The
            interface tension, with a line through our three largest sizes. (d) The shift of the peak of C_{v} from
            the exact T_{c}, times L^{2}.]],
    }
end

return study
