-- From the runs of several sizes to the order of the transition. docs/method.md states these rules.
local axis = require "flathist.analysis.axis"
local bkt = require "flathist.transition.bkt"
local collapse = require "flathist.analysis.collapse"
local crossing = require "flathist.analysis.crossing"
local failure = require "flathist.failure"
local first_order = require "flathist.transition.first_order"
local fit = require "flathist.analysis.fit"
local scaling = require "flathist.analysis.finite_size"
local verdict = require "flathist.analysis.verdict"
local warnings = require "flathist.warnings"

-- A critical point may have a dip too, but a shallow one that stops growing. This growth is 30% when L doubles.
local CLEAR_DIP, CLEAR_GROWTH = 1, 0.38
-- 1/nu tends to D at a first-order transition. A critical point with a single relevant field is below 2D/3, but for the
-- marginal one of four states in a plane.
local STEEPEST = 2 / 3
-- With less, the cumulants of different sizes hardly part, as below a BKT transition or in a crossover.
local FLATTEST = 0.2
-- Small systems give a BKT transition an apparent 1/nu of up to about 1/2, and planar critical points have 1 or more.
local FLATTEST_BESIDE_BKT = 0.75
local FEWEST_FITTED = 4
-- A susceptibility that grows by less than this power of the length has a limit.
local SATURATED = 0.1

local function say(result, format, ...)
    table.insert(result.evidence, format:format(...))
end

local function take(result, found, ...)
    for _, key in ipairs { ... } do
        result[key] = found[key]
    end
    warnings.take(result, found)
end

local function distribution_of(run)
    return ("P(%s)"):format(axis.of(run).per_spin:sub(1, 1))
end

local function span(runs)
    return ("from %s to %s"):format(collapse.size_label(runs[1]), collapse.size_label(runs[#runs]))
end

local function ask_for_size(result, largest, factor, purpose)
    local size = tonumber(largest.size)
    local wanted = size and "L = " .. math.ceil(factor * size)
        or ("%.2g times the largest length"):format(factor)
    say(result, "Sizes up to about %s would %s.", wanted, purpose)
end

-- Two phases make var(E/N) at least a quarter of the latent heat's square, at the peak of C_v.
local function latent_heat_bound(run)
    local top, temperature = run.tc_cv and run.cv_max, run.tc_cv and run.tc_cv.value
    for _, row in ipairs(top and {} or run:thermo(crossing.temperatures(run, 40))) do
        if row.covered and row.cv and not (top and top.value > row.cv.value) then
            top, temperature = row.cv, row.temperature
        end
    end
    return top and 2 * temperature * math.sqrt((top.value + 2 * top.error) / run.sites)
end

local function judge_dip(result, sizes, dips, known)
    local largest = sizes[#sizes]
    if #dips < first_order.FITTED_SIZES then
        say(
            result,
            "%s has a dip at only %d of the largest sizes, too few to tell whether it grows.",
            distribution_of(largest),
            #dips
        )
        return ask_for_size(result, largest, 2, "tell")
    end
    local growth, depth = first_order.growth(dips), largest.interface_free_energy
    local limits = first_order.limits(dips, known)
    say(
        result,
        "%s has two peaks %s. The dip between them goes from 2F^s = %s to %s, at last as the power %s of the length.",
        distribution_of(largest),
        span(dips),
        dips[1].interface_free_energy,
        depth,
        growth
    )
    local grows = verdict.less(CLEAR_GROWTH, growth) == "holds"
    if grows and verdict.less(CLEAR_DIP, depth) == "holds" then
        say(
            result,
            "A deep dip that goes on growing is the cost of an interface between two phases that coexist."
        )
        result.order = "first"
        return take(result, limits, "tc", "latent_heat", "tension")
    end
    take(result, limits, "tc")
    say(
        result,
        "A dip that is so %s may belong to a weak first-order transition or to a critical point.",
        grows and "shallow" or "slow to grow"
    )
    local factor = (2 * CLEAR_DIP / depth.value) ^ (1 / math.max(growth.value, CLEAR_GROWTH))
    ask_for_size(result, largest, math.max(2, factor), "decide, if it grows on")
end

local function judge_helicity(result, sizes)
    local found = bkt.of(sizes)
    while found and verdict.fits(found.fit) == "fails" and #sizes > FEWEST_FITTED do
        sizes = { table.unpack(sizes, 2) }
        found = bkt.of(sizes)
    end
    if found and verdict.fits(found.fit) == "holds" then
        local text =
            "At T_c the helicity modulus %s approaches the universal jump 2T/pi as 1/(ln L + C), with chi^2 = %s."
        say(result, text, span(sizes), fit.quality(found.fit))
        result.order, result.helicity = "bkt", found
        return take(result, found, "tc")
    elseif sizes[1].boundary ~= "periodic" then
        return say(result, "The helicity modulus would decide, and needs periodic boundaries.")
    end
    say(result, "At no temperature does the helicity modulus follow the law of a BKT transition.")
    ask_for_size(result, sizes[#sizes], 2, "show whether it does in the end")
end

local function has_code(result, code)
    return (" %s "):format(table.concat(result.warning_codes, " ")):find(" " .. code .. " ", 1, true)
end

-- The smallest sizes are left out while the laws do not fit. Leaving out more trades the error from the corrections for
-- a statistical one, and each quantity is taken where their sum is least.
local function scaled(sizes)
    local ok, found = pcall(scaling, sizes)
    if not ok and not (failure.is(found) and found.status == failure.BAD_INPUT) then
        error(found, 0)
    elseif #sizes <= FEWEST_FITTED then
        return ok and found or nil, sizes
    end
    local fewer, its_sizes = scaled { table.unpack(sizes, 2) }
    if not ok or has_code(found, "poor_fit") then
        return fewer, its_sizes
    end
    for _, key in ipairs(fewer and not has_code(fewer, "poor_fit") and { "tc", "nu", "gamma_over_nu" } or {}) do
        found[key] = fewer[key].error < found[key].error and fewer[key] or found[key]
    end
    return found, sizes
end

local function judge_cumulants(result, all, known)
    local found, sizes = scaled(all)
    if not found then
        say(result, "The Binder cumulants of the sizes %s have no common crossing.", span(all))
        local otherwise = known.biased
                and "a field keeps m from vanishing, though, and may hide a critical point"
            or known.frustrated and "if not, nothing orders, or the order is of a kind that m does not measure"
            or "if not, nothing orders"
        return ask_for_size(result, all[#all], 2, "show whether they gain one; " .. otherwise)
    end
    local steepness, last = 1 / found.nu, { table.unpack(found.sizes, #sizes - 2) }
    local latest = fit.power_law(fit.points(last, "size", "slope")).exponent
    say(
        result,
        "The Binder cumulants %s cross near U_m = %.3f, and their slopes grow as the power 1/nu = %s of %s.",
        span(sizes),
        found.binder_m,
        steepness,
        found.unit
    )
    take(result, found, "tc")
    if
        steepness.value > STEEPEST * known.dimension
        or verdict.less(STEEPEST * known.dimension, latest) == "holds"
    then
        say(
            result,
            "Over the last three sizes the power is %s. That is on the way to the %g of a first-order transition.",
            latest,
            known.dimension
        )
    elseif verdict.less(FLATTEST, steepness) ~= "holds" or has_code(found, "poor_fit") then
        say(result, "That is too weak or too uneven a growth to be taken for a power law.")
    elseif known.may_be_bkt and verdict.less(FLATTEST_BESIDE_BKT, steepness) ~= "holds" then
        say(result, "These spins may have a BKT transition, which gives small systems such a power too.")
    elseif known.biased then
        say(result, "A field acts on m, though, and may round the transition off in larger systems.")
    elseif known.may_not_order then
        return say(
            result,
            "In so few dimensions only couplings of long range can order this model. If yours are such, the "
                .. "crossing is a critical point, and otherwise a crossover or a BKT transition."
        )
    else
        say(result, "That is well below the %g of a first-order transition.", known.dimension)
        result.order, result.nu, result.gamma_over_nu = "continuous", found.nu, found.gamma_over_nu
        result.scaling, result.scaled_sizes = found, sizes
        return
    end
    ask_for_size(result, all[#all], 2, "show where it tends")
end

local function judge_absence(result, sizes, known)
    local small, large = sizes[1], sizes[#sizes]
    if small.cv_max and large.cv_max then
        say(
            result,
            "The peak of C_v is %s at %s and %s at %s.",
            small.cv_max,
            collapse.size_label(small),
            large.cv_max,
            collapse.size_label(large)
        )
    end
    if known.no_transition then
        result.order = "none"
        return known.dimension > 1
            and say(result, "Three components or more have no stable vortices, and so no BKT transition.")
    end
    say(
        result,
        "A transition of the BKT kind is not excluded. A stiffness would decide, and is not measured for this model."
    )
end

-- The exponent with which a peak grows over the last three sizes.
local function growth_of(sizes, name)
    local points = fit.points({ table.unpack(sizes, #sizes - 2) }, collapse.length, name)
    local line = #points == 3 and fit.power_law(points)
    return line and fit.widened(line, line.exponent, 0)
end

-- Any transition but one of the BKT kind makes the susceptibility of the term, or that of m, grow without bound.
local function judge_smooth_term(result, sizes, known)
    local largest, own = sizes[#sizes], axis.of(sizes[1])
    local of_term, of_order = growth_of(sizes, "term_susceptibility_max"), growth_of(sizes, "chi_max")
    if not (of_term and of_order) then
        return say(result, "The susceptibilities of X and m have no clear peaks in %s.", own.letter)
    end
    local text = "X changes fastest at %s = %s. Over the last three sizes the peak of its "
        .. "susceptibility grows as the power %s of the length, and that of m as the power %s."
    say(result, text, own.letter, largest.steepest, of_term, of_order)
    if
        verdict.less(of_term, SATURATED) == "holds"
        and verdict.less(of_order, SATURATED) == "holds"
        and not known.frustrated
    then
        result.order = "none"
        return say(
            result,
            "Both have stopped growing, so X changes smoothly with %s at this temperature.",
            own.letter
        )
    end
    say(
        result,
        "A walk in a term does not follow a critical point. Without --walk, transition looks for one at a given --%s.",
        own.control
    )
end

---@class flathist.Transition: flathist.Warned
---@field order "first"|"continuous"|"bkt"|"none"|"undecided"
---@field evidence string[]
---@field tc flathist.Estimate?
---@field latent_heat flathist.Estimate?
---@field coexistence flathist.Estimate? in place of `tc` for a walk in a term, as `term_jump` is of the latent heat
---@field term_jump flathist.Estimate?
---@field tension flathist.Estimate? 2F^s/L^(D - 1)
---@field nu flathist.Estimate?
---@field gamma_over_nu flathist.Estimate?
---@field latent_heat_below number?
---@field reliable boolean
---@field runs string[] the files

---@param sizes (flathist.Run|flathist.Average)[] by rising size
---@param known flathist.Theorems
---@return flathist.Transition
local function conclude(sizes, known)
    local result, largest = warnings.none { order = "undecided", evidence = {} }, sizes[#sizes]
    local dips, in_term = first_order.with_dips(sizes), axis.of(largest).in_term
    local may_coexist = not known.rounded and not (known.no_order and known.dimension == 1)
    if may_coexist and (largest.interface_free_energy or sizes[#sizes - 1].interface_free_energy) then
        judge_dip(result, sizes, dips, known)
    elseif in_term then
        say(
            result,
            may_coexist and "P(X) has a single peak at the largest size, %s."
                or "No two phases coexist in so few dimensions, whatever P(X) shows at %s.",
            collapse.size_label(largest)
        )
        judge_smooth_term(result, sizes, known)
    else
        say(
            result,
            known.rounded and "Disorder leaves no latent heat in one or two dimensions (Aizenman and Wehr)."
                or largest.interface_free_energy and "A chain has no two phases, whatever P(E) shows at these sizes."
                or ("P(E) has a single peak at the largest size, %s."):format(collapse.size_label(largest))
        )
        result.evidence[2] = known.no_order
        local judge = known.planar and judge_helicity or known.no_order and judge_absence or judge_cumulants
        judge(result, sizes, known)
    end
    if in_term then
        result.coexistence, result.term_jump, result.tc, result.latent_heat =
            result.tc, result.latent_heat, nil, nil
    elseif result.order ~= "first" then
        result.latent_heat_below = latent_heat_bound(largest)
    end
    result.reliable = #result.warnings == 0
    return result
end

return conclude
