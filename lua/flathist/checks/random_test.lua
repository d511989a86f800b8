-- Carries out random plans, and compares all that they call reliable with the exact answers.
local failure = require "flathist.failure"
local fh = require "flathist"
local plans = require "flathist.checks.random_plans"
local settings = require "flathist.settings"
local simulate = require "flathist.runs.simulate"
local solvable = require "flathist.exact.solvable"

---@class flathist.RandomTrial
---@field runs integer that were simulated
---@field refused integer plans that were refused as bad input
---@field distances flathist.Distance[] of the reliable results, with the plan's number for a seed
---@field covered integer the rows of ample runs at temperatures that they cover
---@field reliable integer those of them that are
---@field unlearned string[] the runs whose learning failed, though it was given no limit
---@field faults string[] each with the command that shows it

local test = {}

local FURTHEST, LEAST_RELIABLE, ONE_UNLEARNED_IN = 7, 0.95, 500

test.RULE = (
    "The test passes if no reliable result is %d standard errors off, every clear peak of C_v is named, %d%% "
    .. "of the rows of ample runs are reliable at the temperatures that they cover, and at most one run in %d fails "
    .. "to learn."
):format(FURTHEST, 100 * LEAST_RELIABLE, ONE_UNLEARNED_IN)

local AVERAGES = {
    "energy",
    "cv",
    "free_energy",
    "entropy",
    "magnetization",
    "chi",
    "binder",
    "binder_m",
    "helicity_modulus",
    "term",
    "term_susceptibility",
}

local function add_fault(trial, plan, temperature, format, ...)
    table.insert(
        trial.faults,
        ("plan %d: %s\n    %s"):format(plan.number, format:format(...), plans.command(plan, temperature))
    )
end

-- Long-range energies and the exact derivatives have six digits, and a frozen system has more.
local function compare(trial, plan, result, exact, quantities, temperature)
    for _, quantity in ipairs(quantities) do
        local measured, right = result[quantity], exact[quantity]
        if measured and right then
            local is_energy = quantity:find "energy"
                or quantity:find "^tc"
                or quantity == "steepest"
                or quantity:find "^helicity"
            local unit = is_energy and plan.model.coupling
                or quantity:find "^term_" and plan.model.sites / plan.model.request.temperature
                or 1
            local digits = 1e-6 * math.max(math.abs(right), unit)
            local distance = (measured.value - right) / math.sqrt(measured.error ^ 2 + digits ^ 2)
            if distance ~= distance or math.abs(distance) >= FURTHEST then
                add_fault(trial, plan, temperature, "%s is %s for %.7g", quantity, measured, right)
            end
            trial.distances[#trial.distances + 1] = measured.error > 3 * digits
                    and { seed = plan.number, quantity = quantity, value = distance }
                or nil
        end
    end
end

local function check_peaks(trial, plan, run)
    if run.steepest then -- the exact top is from a parabola, far narrower than the peak
        local at, step =
            run.steepest.value,
            0.02 * math.sqrt(run.temperature / (run.sites * run.term_susceptibility_max.value))
        local height = fh.map({ -1, 0, 1 }, function(n)
            return plan.model.averages(at + n * step).term_susceptibility
        end)
        local top = at + step * (height[3] - height[1]) / (2 * (2 * height[2] - height[1] - height[3]))
        compare(
            trial,
            plan,
            { steepest = run.steepest + fh.estimate(0, step / 100) },
            { steepest = top },
            { "steepest" }
        )
    end
    for _, response in ipairs { "cv", "chi" } do
        local names = { "tc_" .. response, response .. "_max" }
        local found = run[names[1]]
        if found and plan.model.averages(found.value)[response] then
            local temperature, height = solvable.peak(plan.model.averages, response, found.value)
            compare(trial, plan, run, { [names[1]] = temperature, [names[2]] = height }, names)
        end
    end
end

-- At the run's temperature by weight the ordered phase is the lowest q/(q + 1) of the distribution. What that
-- temperature's error does to the exact distance of the phases counts as an error of the run.
local function check_transition(trial, plan, run)
    local levels, exact, measured = plan.model.levels, {}, {}
    if run.fisher_zero_real then
        measured.fisher_zero_real, measured.fisher_zero_imaginary =
            run.fisher_zero_real, run.fisher_zero_imaginary
        exact.fisher_zero_real, exact.fisher_zero_imaginary =
            levels:fisher_zero(run.fisher_zero_real.value, run.fisher_zero_imaginary.value)
    end
    if run.latent_heat_by_phases and run.tc_by_weight then
        local temperature, share = run.tc_by_weight, run.ordered_phases / (run.ordered_phases + 1)
        exact.latent_heat_by_phases = levels:distance_of_phases(temperature.value, share)
        local shift = levels:distance_of_phases(temperature.value + temperature.error, share)
            - exact.latent_heat_by_phases
        measured.latent_heat_by_phases = run.latent_heat_by_phases + fh.estimate(0, math.abs(shift))
    end
    compare(
        trial,
        plan,
        measured,
        exact,
        { "fisher_zero_real", "fisher_zero_imaginary", "latent_heat_by_phases" }
    )
end

-- Every peak of C_v that stands well clear must be named, and every one that is named must exist.
local function check_other_peaks(trial, plan, run)
    local averages, named = plan.model.averages, fh.join(run.other_peaks, { run.tc_cv and run.tc_cv.value })
    local function height(temperature)
        return averages(temperature).cv
    end
    for _, temperature in ipairs(run.other_peaks) do
        local top = solvable.peak(averages, "cv", temperature)
        if height(temperature) <= 0.8 * height(top) then
            add_fault(trial, plan, nil, "C_v has no peak near %.3g", temperature)
        end
    end
    for _, temperature in ipairs(run.absolute and fh.range(-6, 3, 46) or {}) do
        temperature = plan.model.coupling * math.exp(temperature)
        local top = height(temperature)
        local clear = top > 0.01
            and math.max(height(temperature / 2.5), height(temperature * 2.5)) < 0.6 * top
        for _, known in ipairs(named) do
            clear = clear and math.abs(math.log(known / temperature)) > 0.7
        end
        if clear then
            return add_fault(trial, plan, nil, "the peak of C_v near %.3g is not named", temperature)
        end
    end
end

local function judge(trial, plan, run, parts)
    for i, part in ipairs(parts) do
        if
            not part.converged
            and not plan.parts[i].learning_sweeps
            and not (part.canonical or plan.model.frozen)
        then
            table.insert(
                trial.unlearned,
                ("plan %d did not learn\n    %s"):format(plan.number, plans.command(plan))
            )
        end
    end
    for n, row in ipairs(run:thermo(plan.temperatures)) do
        if row.reliable then
            compare(
                trial,
                plan,
                row,
                plan.model.averages(plan.temperatures[n]),
                AVERAGES,
                plan.temperatures[n]
            )
        end
        if plans.is_ample(plan) and row.covered then
            trial.covered, trial.reliable = trial.covered + 1, trial.reliable + (row.reliable and 1 or 0)
        end
    end
    if run.reliable then
        check_peaks(trial, plan, run)
    end
    if run.reliable and plan.model.levels then
        check_transition(trial, plan, run)
    end
    if run.reliable and not plan.model.slow then
        check_other_peaks(trial, plan, run)
    end
end

-- A window may lie in a gap between levels, which only the search for a configuration can tell.
local function is_refusal(problem)
    return failure.is(problem)
        and (problem.status == failure.BAD_INPUT or problem.message:find "^no configuration was found")
end

--- Draws plans until so many runs have been simulated. An extension does not count.
---@param seed integer
---@param runs integer
---@return flathist.RandomTrial
function test.measure(seed, runs)
    local trial =
        { runs = 0, refused = 0, distances = {}, covered = 0, reliable = 0, faults = {}, unlearned = {} }
    local number = 0
    while trial.runs < runs do
        number = number + 1
        local plan = plans.draw(seed, number)
        plan.number = number
        local ok, problem = pcall(simulate.afresh, function()
            judge(trial, plan, plans.perform(plan, settings.results))
            trial.runs = trial.runs + #plan.parts
        end)
        if not ok and is_refusal(problem) then
            trial.refused = trial.refused + 1
        elseif not ok and failure.is(problem) and problem.status == failure.STOPPED then
            error(problem, 0)
        elseif not ok then
            add_fault(trial, plan, nil, "it failed: %s", problem)
        end
    end
    return trial
end

--- Applies the rule.
---@param trial flathist.RandomTrial
---@return boolean
function test.passes(trial)
    return #trial.faults == 0
        and trial.reliable >= LEAST_RELIABLE * trial.covered
        and #trial.unlearned <= math.ceil(trial.runs / ONE_UNLEARNED_IN)
end

return test
