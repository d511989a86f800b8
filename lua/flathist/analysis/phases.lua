-- Warnings of a phase that a run has missed.
local warnings = require "flathist.warnings"

local phases = {}

-- A peak counts from this height, as the edge of a window does. A smaller rise of ln P is the survey's noise.
local LEAST_HEIGHT, LEAST_RISE = 3e-4, 1

-- Counted in bins, with the centre of the first at 1.
local function place_of(bins, energy)
    return math.max(1, math.min(bins.count, (energy - bins.origin) / bins.width + 0.5))
end

local function bin_of(bins, energy)
    return math.floor(place_of(bins, energy) + 0.5)
end

local function surveyed_beta(survey, energy)
    local place = place_of(survey, energy)
    local left = math.floor(place)
    return survey.slope[left] + (place - left) * (survey.slope[math.ceil(place)] - survey.slope[left])
end

-- S is ln q in the ground state, and nearly N ln q at infinite temperature. Most of what the survey's integral misses
-- of that comes from barriers, which heating and cooling cross out of equilibrium. Continuous spins have no such rule.
local function sum_rule_error(data)
    local survey = data.survey
    local missing = (data.sites - 1) * data.entropy
        - math.log(math.max(1, math.sqrt(2 * math.pi) * data.hot_deviation / data.site_coupling))
    for k, beta in ipairs(survey.slope) do
        local top = survey.origin + k * survey.width
        missing = missing
            - beta
                * math.max(
                    0,
                    math.min(data.hot_energy, top) - math.max(data.ground_energy, top - survey.width)
                )
    end
    return missing < math.huge and math.abs(missing) or 0
end

-- Follows ln P from the energy where the data end, at which it is `height`, down or up the axis. Returns the energy
-- of a peak that may count.
local function peak_beyond(data, beta, edge, height, direction)
    local survey, missed = data.survey, sum_rule_error(data)
    local valley, highest, energy, found = height, math.log(LEAST_HEIGHT), edge, nil
    local first = bin_of(survey, edge) + direction
    for k = first, first > survey.flat and first - direction or direction > 0 and survey.flat or 1, direction do
        local next_energy = survey.origin + (k - 0.5) * survey.width
        height = height + (surveyed_beta(survey, (energy + next_energy) / 2) - beta) * (next_energy - energy)
        energy, valley = next_energy, math.min(valley, height)
        local doubt = missed + data.survey_error * beta * math.abs(energy - edge)
        if height > valley + LEAST_RISE and height + doubt > highest then
            highest, found = height + doubt, energy
        end
    end
    return found
end

--- Continues a distribution past both ends of the data by the survey, and looks for another peak.
---@param result flathist.Warned
---@param data flathist.Evidence
---@param at flathist.Distribution
function phases.check(result, data, at)
    for side, edge in ipairs(data.survey.complete and data.sampled or {}) do
        local height = at.probability[bin_of(data, edge)] / math.max(table.unpack(at.probability))
        local energy = peak_beyond(data, at.beta, edge, math.log(math.max(height, 1e-300)), 2 * side - 3)
        if energy then
            local text =
                "a second phase near E/N = %.3g may count at T = %.6g, and this run never got there: %s"
            local advice = data.canonical and "leave out --temperature"
                or "start anew with --window full, or a window that holds both phases"
            warnings.add(result, "unseen_phase", text:format(energy / data.sites, 1 / at.beta, advice))
        end
    end
end

--- What little a file of format 1 can show. Between two phases beta(E) runs backwards. And a pilot takes some hundred
--- tau_eff, unless a walker had to leave a phase that production never saw.
---@param result flathist.Warned
---@param data flathist.Evidence
---@param tau_eff number
function phases.check_without_survey(result, data, tau_eff)
    local slope, last, inwards = data.slope, data.flat, math.max(1, data.flat // 8)
    local edge = last > 1
        and (
            data.lowest > -math.huge and slope[1] < slope[1 + inwards] and data.lowest
            or data.highest < data.hot_energy and slope[last] > slope[last - inwards] and data.highest
        )
    if edge then
        local text = "the window seems to end between two phases, at E/N = %.5g, and may leave one out: "
            .. "give a wider --window, or --window auto"
        warnings.add(result, "unseen_phase", text:format(edge / data.sites))
    end
    local equilibration = data.round_trip / math.max(1, tau_eff)
    if data.canonical and equilibration > 2000 then
        local text = "the walkers needed %.0f times tau_eff to forget their starts, so a second phase is near that "
            .. "this run has not sampled: leave out --temperature"
        warnings.add(result, "unseen_phase", text:format(equilibration))
    end
end

return phases
