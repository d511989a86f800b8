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

--- The fit a + b/L^power to the largest sizes, and their range in words.
---@param points flathist.Point[]
---@param count integer
---@param power number
---@return flathist.Fit
---@return string
function study.extrapolate(points, count, power)
    local largest = table.move(points, math.max(1, #points - count + 1), #points, 1, {})
    return fh.fit.series(largest, { 0, -power }),
        ("%d..%d to ∞"):format(largest[1][1], largest[#largest][1])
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
        local reliable = true
        local curve = fh.collect(
            run:thermo(fh.range(tc - 4 / run.sites, tc + 10 / run.sites, 71)),
            function(row)
                reliable = reliable and (row.reliable or not row.covered)
                return row.covered and { (row.temperature - tc) * run.sites, row.cv / run.sites }
            end
        )
        local label = ("L = %d%s"):format(run.size, reliable and "" or " (rough)")
        panel[i] = { points = curve, style = "band", label = label }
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
---@param limits table<integer, flathist.Estimate> T_c of the infinite lattice, by q
---@param tensions flathist.Point[]
---@param fit flathist.Fit to those
function study.draw(runs, limits, tensions, fit)
    local paper = fh.paper.section5
    local tension = {
        title = "q = 7",
        x = { label = "1/L", from = 0, to = 0.035 },
        y = { label = fh.math "2f^{s}", from = 0.02 },
        legend = "top left",
        { points = against_inverse_size(tensions), label = "production" },
        { points = against_inverse_size(fh.paper.points(paper.tension[7])), label = "paper", style = "open" },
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
    local peaks = {
        title = "q = 10",
        x = { label = "L", log = 2, from = 14, to = 300 },
        y = { label = fh.math "T_{c}(C_{v})", from = 0.701 },
        { points = fh.points(runs:where { q = 10 }, "size", "tc_cv"), label = "production" },
        { points = fh.paper.points(paper.tc_cv[10]), label = "paper", style = "open" },
        { y = fh.exact.square(10).temperature, label = "exact" },
    }
    local ten, seven = runs:where { q = 10 }, runs:where { q = 7 }
    local panels = { collapse(ten, limits[10].value), collapse(seven, limits[7].value), tension, peaks }
    fh.plot { name = "potts2d", panels = panels }
end

return study
