-- The limits of a first-order transition, from the sizes that show two phases.
--
-- On a torus with short-range couplings the temperature by weight and the latent heat by phases converge exponentially
-- (Borgs and Kotecky), but only once the phases are well apart. Before that, and with other couplings, they move as
-- powers of the size. So a limit is taken to lie between the last value and the extrapolations by such laws.
local axis = require "flathist.analysis.axis"
local collapse = require "flathist.analysis.collapse"
local estimate = require "flathist.estimate"
local fit = require "flathist.analysis.fit"
local warnings = require "flathist.warnings"

local first_order = { FITTED_SIZES = 3 }

-- Mixed states bias the phases' means by about this share times exp(-F^s). And 2F^s has a constant of this size, from
-- the ways to place its interfaces. Both were set on square and cubic Potts lattices with known limits.
local MIXED_STATES, INTERFACE_ENTROPY = 0.05, 0.25

-- From the first 2F^s on the phases are well apart, and from the second the interfaces are.
local APART, FAR_APART = 2.5, 5

-- The middle of a range of estimates. Its error has half of the range, or `least`, and the mean statistical error of
-- the two ends.
local function middle(estimates, least)
    local low, high = estimates[1], estimates[1]
    for _, own in ipairs(estimates) do
        low, high = own.value < low.value and own or low, own.value > high.value and own or high
    end
    return estimate.new((low.value + high.value) / 2, (low.error + high.error) / 2)
        + estimate.new(0, math.max(least, (high.value - low.value) / 2))
end

local function limit(runs, quantity, laws, least)
    local estimates = { quantity(runs[#runs]) }
    for i, law in ipairs(laws) do
        local line = fit.series(fit.points(runs, law, quantity), { 0, 1 })
        estimates[i + 1] = fit.widened(line, line[1], 0)
    end
    return middle(estimates, least)
end

-- Two interfaces that do not feel each other cost their area, a constant, and perhaps a logarithm from their waves. The
-- tension lies between the fits with that logarithm and without.
local function tension_far_apart(runs, dimension)
    local points, estimates = fit.points(runs, collapse.length, "barrier_by_weights"), {}
    for i, with_logarithm in ipairs { true, false } do
        local law = fit.linear(
            { table.unpack(points, with_logarithm and 1 or #points - first_order.FITTED_SIZES + 1) },
            function(length)
                return { length ^ (dimension - 1), 1, with_logarithm and math.log(length) or nil }
            end
        )
        estimates[i] = fit.widened(law, law[1], 0)
    end
    return middle(estimates, 0)
end

local function field(name)
    return function(run)
        return axis.estimate(run, name)
    end
end

--- The largest sizes that all have a dip.
---@param sizes flathist.Run[] by rising size
---@return flathist.Run[]
function first_order.with_dips(sizes)
    local list = {}
    for _, run in ipairs(sizes) do
        list[#list + 1] = run
        list = run.interface_free_energy
                and axis.estimate(run, "tc_by_weight")
                and axis.estimate(run, "latent_heat_by_phases")
                and list
            or {}
    end
    return list
end

--- The exponent with which 2F^s grows with the length over the last sizes.
---@param runs flathist.Run[] two or more, with dips
---@return flathist.Estimate
function first_order.growth(runs)
    local last = { table.unpack(runs, math.max(1, #runs - first_order.FITTED_SIZES + 1)) }
    local line = fit.power_law(fit.points(last, collapse.length, "interface_free_energy"))
    return fit.widened(line, line.exponent, 0)
end

--- `tc`, `latent_heat`, and `tension` where an interface costs in proportion to its area.
---@param with_dips flathist.Run[] three or more
---@param known flathist.Theorems
---@return table
function first_order.limits(with_dips, known)
    local runs = { table.unpack(with_dips, #with_dips - first_order.FITTED_SIZES + 1) }
    local largest, result = runs[#runs], warnings.none {}
    local function per_area(run)
        return collapse.length(run) ^ (1 - known.dimension)
    end
    local function per_barrier(run)
        return 1 / run.interface_free_energy.value
    end
    local function per_length(run)
        return 1 / collapse.length(run)
    end
    local function mixed_states(run)
        return math.exp(-run.interface_free_energy.value)
    end
    local fitted, laws = runs, { per_barrier, largest.boundary == "open" and per_length or nil }
    local exponential = known.short_range
        and known.discrete
        and largest.boundary ~= "open"
        and not known.phases_uncounted
    if exponential and runs[#runs - 1].interface_free_energy.value >= APART then
        fitted, laws =
            { table.unpack(runs, runs[1].interface_free_energy.value >= APART and 1 or 2) }, { mixed_states }
    end
    local bias = MIXED_STATES
        * math.sqrt(mixed_states(largest))
        * axis.estimate(largest, "latent_heat_by_phases").value
    result.tc = limit(fitted, field "tc_by_weight", laws, 0)
    result.latent_heat = limit(fitted, field "latent_heat_by_phases", laws, bias)
    if known.dimension > 1 and not largest.sigma and largest.boundary ~= "open" then
        local function with_logarithm(run)
            return math.log(collapse.length(run)) * per_area(run)
        end
        local far_apart = {}
        for _, run in ipairs(with_dips) do
            far_apart[#far_apart + 1] = run.interface_free_energy.value >= FAR_APART and run or nil
        end
        result.tension = #far_apart > first_order.FITTED_SIZES
                and tension_far_apart(far_apart, known.dimension)
            or limit(runs, function(run)
                return run.interface_free_energy * per_area(run)
            end, { per_area, with_logarithm }, INTERFACE_ENTROPY * per_area(largest))
    end
    for _, run in ipairs(runs) do
        warnings.take(result, run, run.label)
    end
    return result
end

return first_order
