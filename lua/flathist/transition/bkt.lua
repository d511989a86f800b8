-- The Berezinskii-Kosterlitz-Thouless transition, from the helicity modulus. At T_c it is
-- T (0.636508 + 0.318899/(ln L + C)) on a square torus (Hasenbusch, cond-mat/0502556). On another shape the windings
-- weigh differently, which moves the first constant by far less than our errors.
local collapse = require "flathist.analysis.collapse"
local crossing = require "flathist.analysis.crossing"
local estimate = require "flathist.estimate"
local fit = require "flathist.analysis.fit"
local warnings = require "flathist.warnings"

local bkt = { LIMIT = 0.636508, AMPLITUDE = 0.318899 }

-- What the law leaves out. The next order of the renormalisation group adds (1/2) ln(ln L + C) to the denominator, and
-- the lattice adds a term in 1/L^2, with an amplitude of order 1.
local CORRECTIONS = { { logarithm = 0.5 }, { lattice = 0.5 } }

local function law(length, constant, correction)
    local scale, logarithm, lattice =
        math.max(0.1, math.log(length) + constant), correction.logarithm or 0, correction.lattice or 0
    return bkt.LIMIT + bkt.AMPLITUDE / (scale + logarithm * math.log(1 + scale)) + lattice / length ^ 2
end

--- The temperature at which one size meets the law with C = 1, if it covers that.
---@param run flathist.Run
---@return number?
function bkt.nearest(run)
    local colder
    for _, row in ipairs(run:thermo(crossing.temperatures(run, 80))) do
        local modulus = row.covered and row.helicity_modulus
        local here = modulus
            and { modulus.value / row.temperature - law(collapse.length(run), 1, {}), row.temperature }
        if here and colder and colder[1] > 0 and here[1] <= 0 then
            return fit.interpolate({ here, colder }, 0)
        end
        colder = here or colder
    end
end

-- The modulus over T, and its slope.
local function measured(run, temperature)
    local step = crossing.step(run, temperature) * temperature ^ 2 / 2
    local rows, ratio = run:thermo { temperature - step, temperature, temperature + step }, {}
    for i, row in ipairs(rows) do
        if not row.helicity_modulus then
            return nil
        end
        ratio[i] = row.helicity_modulus / row.temperature
    end
    return ratio[2], (ratio[3].value - ratio[1].value) / (2 * step), rows[2]
end

-- By Gauss and Newton. Nil unless it converges among temperatures that all sizes have.
local function solve(runs, temperature, correction)
    local constant = 1
    for _ = 1, 30 do
        local points, terms = {}, {}
        for i, run in ipairs(runs) do
            local ratio, slope = measured(run, temperature)
            if not ratio then
                return nil
            end
            local length = collapse.length(run)
            local expected = law(length, constant, correction)
            points[i] = { i, ratio - expected }
            terms[i] = { -slope, (law(length, constant + 1e-4, correction) - expected) / 1e-4 }
        end
        local solved, step = pcall(fit.linear, points, function(i)
            return { table.unpack(terms[i]) }
        end)
        if not solved then
            return nil
        end
        local damping = 1
            / math.max(1, math.abs(step[2].value) / 0.5, math.abs(step[1].value) / (0.01 * temperature))
        temperature, constant = temperature + damping * step[1].value, constant + damping * step[2].value
        if math.abs(step[1].value) < step[1].error / 20 then
            step.tc, step.constant = estimate.new(temperature, step[1].error), constant
            return step
        end
    end
end

---@class flathist.Bkt: flathist.Warned
---@field tc flathist.Estimate
---@field fit flathist.Fit
---@field points flathist.Point[] the modulus over T at T_c, against 1/(ln L + C)

--- The error of T_c includes its shifts without the smallest size, and with each correction to the law.
---@param runs flathist.Run[] three or more, by rising size
---@return flathist.Bkt?
function bkt.of(runs)
    local start = bkt.nearest(runs[#runs])
    local best = start and solve(runs, start, {})
    local variance, others = 0, { best and solve({ table.unpack(runs, 2) }, best.tc.value, {}) }
    for n, correction in ipairs(CORRECTIONS) do
        others[n + 1] = others[n] and solve(runs, best.tc.value, correction)
    end
    if not others[#CORRECTIONS + 1] then
        return nil
    end
    for _, other in ipairs(others) do
        variance = variance + (other.tc.value - best.tc.value) ^ 2
    end
    local result =
        warnings.none { tc = fit.widened(best, best.tc, math.sqrt(variance)), fit = best, points = {} }
    for i, run in ipairs(runs) do
        local ratio, _, row = measured(run, best.tc.value)
        result.points[i] = { 1 / (math.log(collapse.length(run)) + best.constant), ratio }
        warnings.take(result, row, run.label)
    end
    return result
end

return bkt
