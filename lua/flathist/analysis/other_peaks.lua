-- The maxima of C_v besides the one that a run reports.

-- C_v is averaged over ln T +- REACH steps, which hides noise and the comb of the bins.
local STEPS, REACH, STEP = 400, 2, 0.05
-- A peak counts if C_v falls to this share of it on both sides, before it rises higher.
local DEEP_ENOUGH, LEAST_HEAT = 0.8, 1e-4
local FEWEST_SURVEYED_BINS, FEWEST_MEASUREMENTS = 6, 200

local function surveyed_energy(survey, beta)
    local ln_p, highest, weight, moment = { 0 }, 0, 0, 0
    for k = 2, survey.flat do
        ln_p[k] = ln_p[k - 1] + ((survey.slope[k - 1] + survey.slope[k]) / 2 - beta) * survey.width
        highest = math.max(highest, ln_p[k])
    end
    for k, height in ipairs(ln_p) do
        local p = math.exp(height - highest)
        weight, moment = weight + p, moment + p * (k - 0.5)
    end
    return survey.origin + survey.width * moment / weight
end

-- From hot to cold: `beta`, C_v as `heat`, and the `fall` of the energy over the reach.
local function trace(data, by_survey)
    local curve = { beta = {}, heat = {}, fall = {} }
    local energy = {}
    for n = 1, STEPS do
        curve.beta[n] = 0.05 * data.mean_field_beta / data.strongest_site * math.exp((n - 1) * STEP)
        energy[n] = by_survey and surveyed_energy(data.survey, curve.beta[n])
            or data.stored:mean_energy(curve.beta[n])
    end
    for n, beta in ipairs(curve.beta) do
        curve.fall[n] = energy[math.max(1, n - REACH)] - energy[math.min(STEPS, n + REACH)]
        curve.heat[n] = curve.fall[n] * beta / data.sites / (math.exp(REACH * STEP) - math.exp(-REACH * STEP))
    end
    return curve
end

local function falls_deep(heat, top, direction)
    local n = top + direction
    while heat[n] and heat[n] <= heat[top] and heat[n] >= DEEP_ENOUGH * heat[top] do
        n = n + direction
    end
    return heat[n] and heat[n] <= heat[top]
end

-- True if no deep valley lies between the peak at `top` and this temperature.
local function on_same_hill(curve, top, temperature)
    local other = math.max(1, math.min(STEPS, math.floor(1.5 - math.log(temperature * curve.beta[1]) / STEP)))
    local lowest = math.min(table.unpack(curve.heat, math.min(top, other), math.max(top, other)))
    return lowest >= DEEP_ENOUGH * math.min(curve.heat[top], curve.heat[other])
end

local function is_new_peak(curve, n, known)
    local heat = curve.heat
    local new = heat[n] > math.max(LEAST_HEAT, heat[n - 1])
        and falls_deep(heat, n, -1)
        and falls_deep(heat, n, 1)
    for _, temperature in ipairs(new and known or {}) do
        new = new and not on_same_hill(curve, n, temperature)
    end
    return new
end

-- A canonical run has not looked for the levels that count far from its temperature, and a few visits to the others
-- make a peak of their own.
local function is_measured(data, beta)
    local at, rarity = data.stored:distribution(beta), 0
    for k, probability in ipairs(data.canonical and at.probability or {}) do
        rarity = rarity + (probability > 0 and probability ^ 2 / data.visits[k] or 0)
    end
    return not at.cut_at and rarity * FEWEST_MEASUREMENTS < 1
end

--- Those that the data do not cover come from the survey, and are rough.
---@param data flathist.Evidence
---@param own number? the temperature of the run's peak
---@return number[] temperatures rising
local function other_peaks(data, own)
    local known, curve = { own }, trace(data, false)
    for n = 2, STEPS do
        local top = is_new_peak(curve, n, known) and data.stored:climb(curve.beta[n])
        known[#known + 1] = top and top > 0 and is_measured(data, top) and 1 / top or nil
    end
    curve = data.survey.complete and not data.tiny and trace(data, true)
    for n = 2, curve and STEPS or 0 do
        local counts = curve.fall[n] > FEWEST_SURVEYED_BINS * data.survey.width
            and is_new_peak(curve, n, known)
        known[#known + 1] = counts and not is_measured(data, curve.beta[n]) and 1 / curve.beta[n] or nil
    end
    local others = { table.unpack(known, own and 2 or 1) }
    table.sort(others)
    return others
end

return other_peaks
