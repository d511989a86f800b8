-- The sizes of a study, and how to run each. A short run of one size, its scout, tells where the transition lies and
-- what an independent sample costs. Scouts are never extended, and costs are counts of work and not seconds, so the
-- same command makes the same choices again, and resumes.
local axis = require "flathist.analysis.axis"
local average = require "flathist.analysis.average"
local bkt = require "flathist.transition.bkt"
local crossing = require "flathist.analysis.crossing"
local first_order = require "flathist.transition.first_order"
local simulate = require "flathist.runs.simulate"
local verdict = require "flathist.analysis.verdict"

---@class flathist.Rung
---@field model table
---@field scout flathist.Run|flathist.Average
---@field dip number 2F^s, or 0
---@field temperature number? of the transition, as far as it shows
---@field sweeps number the fewest of a production run
---@field work number of those, for all realisations
---@field learning_work number
---@field asked number? the sweeps of its production run, with the temperature `run_at`

---@class flathist.Study
---@field models table[] of each size that may be taken
---@field sizes_given boolean
---@field in_term boolean every run is then a walk over all values of the term
---@field options table for each run
---@field known flathist.Theorems
---@field realisations integer?
---@field rungs flathist.Rung[]

local ladder = {}

-- The smallest sizes are run over all energies, since nothing is known yet.
local FULL_SIZES, FEWEST_SIZES, FULL_SWEEPS = 3, 4, 1e5
-- From this 2F^s on, flat histograms beat a canonical run.
local DEEP = 0.5
-- Independent samples: a size is worth having with so many, a scout has a share of those, and a realisation needs some.
local FEWEST_SAMPLES, SCOUT_SHARE, SAMPLES_OF_A_REALISATION = 1e4, 1 / 8, 400
local SCOUT_REALISATIONS = 32
-- A link with a coupling of its own costs so many of a lattice.
-- In a walk in a term, any other spin costs so many Potts spins.
local UNEVEN_LINKS, OTHER_SPINS = 4, 2.5

local function changed(base, ...)
    local result = {}
    for _, source in ipairs { base, ... } do
        for key, value in pairs(source) do
            result[key] = value
        end
    end
    return result
end

local function as_one(runs)
    if #runs == 1 then
        return runs[1]
    elseif axis.of(runs[1]).in_term then
        return average(runs)
    end
    return average(runs):tabulated(crossing.temperatures(runs[1], runs[1].temperature and 20 or 40))
end

-- Two sharp phases give their energies and their temperature from far fewer samples than exponents need.
local function fewest_samples(dip)
    return FEWEST_SAMPLES / math.min(50, 1 + 16 * dip ^ 2)
end

local function fewest_sweeps(scout, dip, realisations)
    local time = dip >= DEEP and scout.tunneling_time and 0.75 * scout.tunneling_time or scout.tau_eff
    local samples = fewest_samples(dip)
    samples = realisations
            and math.max(samples / realisations, samples / FEWEST_SAMPLES * SAMPLES_OF_A_REALISATION)
        or samples
    return samples
        * (time and 2 * math.max(1, time.value) or scout.sweeps_done / (scout.realisations or 1) / 2)
end

local function locate(study, scout)
    if study.known.planar then
        return bkt.nearest(scout)
    end
    for back = 2, 1, -1 do
        local smaller = not study.known.no_order and study.rungs[#study.rungs + 1 - back]
        local found = smaller and crossing.of(smaller.scout, scout).temperature
        if found then
            return found.value
        end
    end
end

-- A scout is short, and noise may hide what it looks for, but a run over all energies would be far dearer. So the next
-- stays at its temperature, or takes a step to the side on which the cumulants say that the transition lies.
local function best_guess(study, scout)
    local here, smaller = scout.temperature, study.rungs[math.max(1, #study.rungs - 1)]
    if not here then
        return scout.window ~= "full"
                and (study.rungs[#study.rungs].temperature or scout.tc_cv and scout.tc_cv.value)
            or nil
    end
    local own = smaller and not study.known.no_order and scout:thermo(here).binder_m
    local other = own and smaller.scout:thermo(here).binder_m
    local side = other and ({ holds = 1, fails = -1 })[verdict.less(other, own)] or 0
    return 1 / (1 / here + side * crossing.step(scout, here))
end

local function rounded(temperature)
    return tonumber(("%.6g"):format(temperature))
end

-- Learning is too dear for each realisation, so one alone looks at all energies, and says where the others start.
local function first_temperature(study, options)
    local pilot =
        simulate.one(changed(study.models[1], options, { window = "full", sweeps = 4 * FULL_SWEEPS }))
    local peak = pilot.tc_chi or pilot.tc_cv
    return peak and peak.value
end

local function scout_options(study, last)
    local options = { update = study.options.update, walkers = study.options.walkers }
    options.seed = (tonumber(study.options.seed) or 1) ~ 1 << 40 -- so that no production run is a scout's twin
    local realisations = study.realisations and math.min(study.realisations, SCOUT_REALISATIONS)
    if study.in_term then
        options.realisations = realisations
        options.walk, options.temperature = study.options.walk, study.options.temperature
        return changed(
            options,
            { sweeps = math.max(FULL_SWEEPS / 2, last and math.ceil(last.sweeps / 2) or 0) }
        )
    end
    local temperature = last and last.temperature or study.realisations and first_temperature(study, options)
    local deep = last and last.dip >= DEEP
    options.realisations = realisations
    if #study.rungs < FULL_SIZES and not study.realisations or not (temperature or deep) then
        return changed(options, { window = "full", sweeps = FULL_SWEEPS })
    end
    options.sweeps = last and math.ceil(2 * last.sweeps * (study.realisations and 1 / 4 or SCOUT_SHARE))
        or FULL_SWEEPS / 10
    return changed(options, deep and { ensemble = "optimal" } or { temperature = rounded(temperature) })
end

-- A dip deepens with the size, so a short scout that misses a deep one is no reason for a canonical run.
local function dip_of(study, scout)
    if study.known.rounded then
        return 0
    end
    local last = study.rungs[#study.rungs]
    local smaller = last and last.dip >= DEEP and last.scout.interface_free_energy
    return (scout.interface_free_energy or smaller or { value = 0 }).value
end

local function add_rung(study)
    local model = study.models[#study.rungs + 1]
    local runs = simulate.all(changed(model, scout_options(study, study.rungs[#study.rungs])))
    local scout, work = as_one(runs), runs[1].sweep_work * (study.realisations or 1)
    work = work
        * (1 + (runs[1].local_share or 0)) -- a burst costs two cluster sweeps
        * (runs[1].listed_edges and UNEVEN_LINKS or 1)
        * (study.in_term and scout.spin ~= "potts" and OTHER_SPINS or 1)
    local dip = dip_of(study, scout)
    local sweeps = fewest_sweeps(scout, dip, study.realisations)
    table.insert(study.rungs, {
        model = model,
        scout = scout,
        dip = dip,
        temperature = not study.in_term and (locate(study, scout) or best_guess(study, scout)) or nil,
        sweeps = sweeps,
        work = sweeps * work,
        learning_work = runs[1].learning_sweeps_done * work,
    })
end

-- The cost of a sample grows as N^1.25 or so, and over a barrier as N^2. Without a sign of a transition, larger sizes
-- are idle.
local function affords_more(study, budget)
    local rungs = study.rungs
    local last, before = rungs[#rungs], rungs[#rungs - 1]
    if not study.models[#rungs + 1] or study.sizes_given or #rungs < FEWEST_SIZES then
        return study.models[#rungs + 1] ~= nil
    end
    local ratio = (study.models[#rungs + 1].size / last.model.size) ^ study.known.dimension
    local next_dip = last.dip * math.max(1, math.min(2, last.dip / (before.dip + 0.01)))
    local growth = ratio ^ (last.dip >= DEEP and 2 or 1.25)
        * fewest_samples(next_dip)
        / fewest_samples(last.dip)
    if study.in_term then -- its barriers are so deep that the change from a droplet to a strip slows it down
        local power = math.log(last.work / before.work, last.scout.sites / before.scout.sites)
        growth = math.max(growth, ratio ^ power)
    end
    return (last.temperature or before.temperature or last.dip > 0 or study.in_term)
        and (last.work + last.learning_work) * growth <= budget / 2
end

-- Each size gets the budget in proportion to the square root of its cost, but a small one only so much more than the
-- largest, since corrections to scaling limit its use. Of a first-order transition only the last sizes are fitted.
local function share_out(rungs, budget)
    local most_gain, largest, gains, sum = 4, rungs[#rungs].work, {}, 0
    for i, rung in ipairs(rungs) do
        local idle = rungs[#rungs].dip >= DEEP and i <= #rungs - first_order.FITTED_SIZES
        gains[i] = idle and 0 or math.max(1, math.min(most_gain, math.sqrt(largest / rung.work)))
        sum = sum + gains[i] * rung.work
    end
    for i, rung in ipairs(rungs) do
        rung.asked = math.max(
            rung.asked or 0,
            math.ceil(rung.sweeps * math.max(gains[i] > 0 and 0.5 or 2, gains[i] * budget / sum))
        )
    end
end

local function production_options(study, i)
    local rung = study.rungs[i]
    local options =
        changed(rung.model, { sweeps = rung.asked, realisations = study.realisations }, study.options)
    -- The largest scout knows best. A later one must not move a run that is only to be extended.
    rung.run_at = rung.run_at or study.rungs[#study.rungs].temperature or rung.temperature
    local temperature = rung.run_at
    if study.in_term then
        options.weights = not rung.scout.realisations and rung.scout.converged and rung.scout or nil
    elseif rung.dip < DEEP and temperature and not (options.ensemble or options.windows) then
        options.temperature = rounded(temperature)
    elseif rung.dip < DEEP then
        options.cover = temperature and { rounded(temperature), rounded(temperature) }
        options.window = not temperature and "full" or nil
    else
        options.ensemble = options.ensemble or "optimal"
        local reusable = not (rung.scout.temperature or rung.scout.realisations) and rung.scout.converged
        options.weights = reusable and options.ensemble == "optimal" and rung.scout or nil
    end
    return options
end

--- Adds the sizes that a budget of work affords, and spends it on all.
---@param study flathist.Study
---@param budget number
---@return (flathist.Run|flathist.Average)[] sizes
---@return flathist.Run[] runs of all sizes and realisations
---@return boolean outgrown if an earlier command has gone further
function ladder.climb(study, budget)
    while affords_more(study, budget) do
        add_rung(study)
    end
    share_out(study.rungs, budget)
    local cases, sizes, outgrown = {}, {}, false
    for i in ipairs(study.rungs) do
        cases[i] = production_options(study, i)
    end
    local runs, count = simulate.all(cases), study.realisations or 1
    for i, case in ipairs(cases) do
        sizes[i] = as_one { table.unpack(runs, (i - 1) * count + 1, i * count) }
        outgrown = outgrown or runs[i * count].sweeps_done > 1.5 * tonumber(case.sweeps) + 1024
    end
    return sizes, runs, outgrown
end

return ladder
