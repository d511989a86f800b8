-- Finite-size scaling of a continuous transition, at a fixed value of the Binder cumulant. Each size is taken at the
-- temperature T_L where U_m has that value. There T_L - T_c goes as L^(-1/nu), dU_m/dT as L^(1/nu), and N <m^2> as
-- L^(gamma/nu), all with corrections in L^(-omega).
local collapse = require "flathist.analysis.collapse"
local crossing = require "flathist.analysis.crossing"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local fit = require "flathist.analysis.fit"
local theorems = require "flathist.analysis.theorems"
local verdict = require "flathist.analysis.verdict"
local warnings = require "flathist.warnings"

-- Unless omega is given, the fits take the middle one of these, and half the spread of the others as a further error.
local OMEGAS = { 0.5, 1, 2 }

---@class flathist.Scaling
---@field tc flathist.Estimate
---@field nu flathist.Estimate
---@field gamma_over_nu flathist.Estimate
---@field binder_m number the value that is held fixed: that at which the largest size crosses a smaller one
---@field sizes { size: number, temperature: flathist.Estimate, slope: flathist.Estimate, moment: flathist.Estimate }[]
---@field unit string the length in which the exponents are: L, or N for graphs without a dimension
---@field reliable boolean
---@field warnings string[]

-- One step of Newton's method towards U_m = `wanted`, with parabolas through three temperatures.
local function newton_step(run, wanted, temperature, step)
    local rows = run:thermo { temperature - step, temperature, temperature + step }
    local function parabola(of)
        local left, middle, right = of(rows[1]), of(rows[2]), of(rows[3])
        return middle, (right - left) / (2 * step), (right - 2 * middle + left) / step ^ 2
    end
    local binder, slope, bend = parabola(function(row)
        return row.binder_m.value
    end)
    local moment, rise = parabola(function(row)
        return math.log(collapse.second_moment(run, row))
    end)
    local shift = (wanted - binder) / slope
    return {
        shift = shift,
        temperature = temperature + shift,
        slope = slope + bend * shift,
        moment = math.exp(moment + rise * shift),
    }
end

local function at_fixed_cumulant(run, wanted, temperature, result)
    local width = crossing.step(run, temperature) * temperature ^ 2
    local step, found = width / 50, nil
    for _ = 1, 30 do
        found = newton_step(run, wanted, temperature, step)
        temperature = math.max(temperature - width, math.min(temperature + width, found.temperature))
        if math.abs(found.shift) < step / 1000 then
            break
        end
    end
    local row, variance = run:thermo(temperature), {}
    if not (math.abs(found.temperature - temperature) < step and found.slope > 0) then
        failure.bad_input("%s does not reach U_m = %.4g: run it nearer to the transition", run.path, wanted)
    end
    warnings.take(result, row, run.label)
    for _, resample in ipairs(run:resamples()) do
        for key, value in pairs(newton_step(resample, wanted, temperature, step)) do
            variance[key] = (variance[key] or 0) + resample.weight * (value - found[key]) ^ 2
        end
    end
    for key, sum in pairs(variance) do
        found[key] = estimate.new(found[key], math.sqrt(sum))
    end
    found.size, found.shift = collapse.length(run), nil
    return found
end

-- ln y = c + exponent ln L + a L^(-omega)
local function exponent_of(sizes, field, omega)
    return fit.linear(
        fit.points(sizes, "size", function(row)
            return estimate.log(row[field])
        end),
        function(size)
            return { math.log(size), 1, size ^ -omega }
        end
    )
end

local function fits_with(sizes, omega)
    local slope = exponent_of(sizes, "slope", omega)
    local function limit(exponent)
        return fit.series(fit.points(sizes, "size", "temperature"), { 0, -exponent, -exponent - omega })
    end
    local tc = limit(slope[1].value)
    tc[1] = tc[1] + estimate.new(0, math.abs(limit(slope[1].value + slope[1].error)[1].value - tc[1].value))
    return { tc = tc, inverse_nu = slope, gamma_over_nu = exponent_of(sizes, "moment", omega) }
end

-- Short-range couplings order no spins on a chain, and no continuous spins in a plane (Mermin and Wagner). The
-- cumulants of a few sizes may seem to cross all the same, as they do at a BKT transition.
local function no_order_warning(run)
    local message = "this model has no transition with power laws, since its dimension is too low for its couplings: "
        .. "there is a BKT transition or none, and T_c and nu mean nothing"
    return theorems(run).no_order and message or nil
end

-- Any U_m near the critical one will do. Neighbouring sizes cross at a shallow angle, so noise can move their crossing
-- out of the temperatures that both cover, and then a smaller size serves.
local function crossing_of_largest(runs)
    local cross
    for i = #runs - 1, 1, -1 do
        cross = crossing.of(runs[i], runs[#runs])
        if cross.temperature then
            return cross
        end
    end
    failure.bad_input(
        "%s and each smaller size: %s",
        runs[#runs].path,
        no_order_warning(runs[1]) or cross.warnings[1]
    )
end

-- A continuous transition may have a dip in P(E) too, but one that stops growing.
local function first_order_warning(runs)
    local first, last = runs[1].interface_free_energy, runs[#runs].interface_free_energy
    return last
            and verdict.less(first or 0, last) == "holds"
            and (
                "the dip in P(E) grows with the size, to 2F^s = %s, so the transition may be of first order, "
                .. "and have no critical exponents"
            ):format(last)
        or nil
end

--- T_c, nu and gamma/nu of the infinite system, from runs of three sizes or more. `name` draws the collapse.
---@param given flathist.Run[]
---@param options { name: string?, omega: number? }?
---@return flathist.Scaling
local function scaling(given, options)
    options = options or {}
    failure.check_keys(options, { "name", "omega" }, "scaling")
    if #given < 3 then
        failure.bad_input("scaling needs runs of three sizes or more, not %d", #given)
    elseif options.omega ~= nil and not (type(options.omega) == "number" and options.omega > 0) then
        failure.bad_input("omega must be a number above 0, not '%s'", tostring(options.omega))
    end
    local runs = { table.unpack(given) }
    table.sort(runs, function(a, b)
        return a.sites < b.sites
    end)
    for i = 2, #runs do
        crossing.check(runs[i - 1], runs[i])
    end
    local cross = crossing_of_largest(runs)
    local result, fits = warnings.none { binder_m = cross.binder_m.value, sizes = {} }, {}
    for i, run in ipairs(runs) do
        result.sizes[i] = at_fixed_cumulant(run, result.binder_m, cross.temperature.value, result)
    end
    for i, omega in ipairs(OMEGAS) do
        fits[i] = fits_with(result.sizes, options.omega or omega)
    end
    for _, key in ipairs { "tc", "inverse_nu", "gamma_over_nu" } do
        local own = fits[2][key]
        result[key] = fit.widened(own, own[1], (fits[1][key][1].value - fits[3][key][1].value) / 2)
        if verdict.fits(own) == "fails" then
            warnings.add(
                result,
                "poor_fit",
                ("the fit for %s has chi^2 = %.1f for %d: leave out the smallest size"):format(
                    key:gsub("inverse_", ""),
                    own.chi_squared,
                    own.dof
                )
            )
        end
    end
    warnings.add(result, "first_order", first_order_warning(runs))
    warnings.add(result, "no_order", no_order_warning(runs[1]))
    result.nu, result.inverse_nu = 1 / result.inverse_nu, nil
    result.unit = runs[1].size and "L"
        or runs[1].dimension and ("L = N^(1/%g)"):format(runs[1].dimension)
        or "N"
    result.reliable = #result.warnings == 0
    if options.name then
        collapse.draw(options.name, runs, result)
    end
    return result
end

return scaling
