-- Every method at its best on one model, up to the size that it can afford. All share the learned S(E) of a size.
local fh = require "flathist"
local methods = require "flathist.studies.methods"
local record = require "flathist.runs.record"
local simulate = require "flathist.runs.simulate"
local timing = require "flathist.studies.timing"

---@class flathist.Entrant
---@field name string
---@field options table for the run
---@field family string as the conclusions name it
---@field patience number? a factor on the CPU time that it is allowed

---@class flathist.Effort
---@field round_trips number that a run should make
---@field least number CPU seconds of a run
---@field most number

local contest = { PAPER = "cluster", LOCAL = "the best local update", TEMPERING = "tempering", PATIENCE = 6 }

local function walking(update, family, patience)
    return {
        name = update,
        options = { update = update, ensemble = "optimal" },
        family = family or update,
        patience = patience,
    }
end

local function tempering(update, rungs)
    return {
        name = ("tempering, %s, %d rungs"):format(update, rungs),
        options = { update = update, ensemble = "tempering", rungs = rungs },
        family = contest.TEMPERING,
    }
end

--- Tempering gets the quickest update, with its usual ladder and with the shortest.
---@param model table
---@return flathist.Entrant[]
function contest.entrants(model)
    local all = {
        walking("cluster", contest.PAPER, contest.PATIENCE),
        walking("mixed", nil, contest.PATIENCE),
        walking("heat-bath", contest.LOCAL, contest.PATIENCE),
        walking("single", contest.LOCAL),
        walking "multibond",
        walking "demon",
        tempering("mixed", 4),
        tempering("mixed", 2),
    }
    return fh.collect(all, function(entrant)
        return methods.serves(entrant.options.update, model) and entrant
    end)
end

local FEWEST_ROUND_TRIPS, FEWEST_PARTS = 32, 4

-- The sweeps that a run should have next, or nil once it is done or has no hope.
local function next_length(run, parts, effort, most)
    local seconds, trips = run.production_seconds, run.round_trips
    local needed = math.max(effort.least, seconds * effort.round_trips / math.max(1, trips))
    local hopeless = seconds > most / 8 and (trips + 2) * most / seconds < FEWEST_ROUND_TRIPS
    if hopeless or seconds >= math.min(most, needed) and parts >= FEWEST_PARTS then
        return nil
    end
    local step = math.min(most, needed) / FEWEST_PARTS
    return math.ceil(run.sweeps_done * (1 + math.min(2, step / seconds)))
end

-- A shared machine's speed drifts, so all runs grow by turns, and the scatter of their parts gives the error.
-- Parts that are too short to time are left out.
local function grow_by_turns(entries, effort)
    local growing = entries
    while growing[1] do
        local runs = fh.simulate(fh.map(growing, function(entry)
            return entry.case
        end))
        growing = fh.collect(growing, function(entry, i)
            local run, before = runs[i], entry.run or { production_seconds = 0, sweeps_done = 0 }
            local seconds = run.production_seconds - before.production_seconds
            if seconds > effort.least / 16 then
                table.insert(
                    entry.times,
                    1e9 * seconds / (run.sites * (run.sweeps_done - before.sweeps_done))
                )
            end
            entry.run = run
            entry.case.sweeps =
                next_length(run, #entry.times, effort, effort.most * (entry.entrant.patience or 1))
            return entry.case.sweeps and entry
        end)
    end
end

-- A short ladder seldom reaches the far tails, and is warned of that. It must not lose a contest of speed for it.
local function cost_of(entry, temperature, learning)
    local run, entrant = entry.run, entry.entrant
    local row = temperature and run:thermo(temperature) or {}
    local nanoseconds = entry.times[2] and fh.mean(entry.times)
    local too_slow = run.round_trips < FEWEST_ROUND_TRIPS
    local reliable = not too_slow and row.tau_eff and nanoseconds and true or false
    return {
        size = run.size,
        method = entrant.name,
        family = entrant.family,
        round_trips = run.round_trips,
        tau_eff = reliable and row.tau_eff or nil,
        nanoseconds = nanoseconds,
        sample = reliable and 2e-6 * run.sites * row.tau_eff * nanoseconds or nil,
        learning = learning,
        reliable = reliable,
        too_slow = too_slow,
        seconds_needed = FEWEST_ROUND_TRIPS
            * run.production_seconds
            / (run.round_trips + (too_slow and 2 or 0)),
    }
end

--- One size. All are judged at the transition that the quickest finds.
---@param weights flathist.Run
---@param model table with its size
---@param entrants flathist.Entrant[]
---@param effort flathist.Effort
---@return flathist.Cost[] costs which also have `family`, `too_slow`, the seconds of `learning`, and the
--- `seconds_needed` for the fewest round trips
---@return flathist.Run[]
function contest.at_size(weights, model, entrants, effort)
    local entries = fh.map(entrants, function(entrant)
        local case = timing.changed(model, entrant.options)
        case.weights, case.sweeps = weights, 256
        return { entrant = entrant, case = case, times = {} }
    end)
    grow_by_turns(entries, effort)
    local quickest
    for _, entry in ipairs(entries) do
        local better = entry.run.tc_cv and (not quickest or entry.run.round_trips > quickest.round_trips)
        quickest = better and entry.run or quickest
    end
    return fh.map(entries, function(entry)
        return cost_of(entry, quickest and quickest.tc_cv.value, weights.learning_seconds)
    end),
        fh.map(entries, function(entry)
            return entry.run
        end)
end

-- Simulates anew, since the cost is part of the result. A method that fails at one size is not tried at the next.
local function measure(model, sizes, effort)
    local entrants, costs, runs = contest.entrants(model), {}, {}
    for _, weights in ipairs(fh.simulate { model, size = sizes, sweeps = 1 }) do
        local own, own_runs =
            contest.at_size(weights, timing.changed(model, { size = weights.size }), entrants, effort)
        entrants = fh.collect(entrants, function(entrant, i)
            return not own[i].too_slow and entrant
        end)
        costs, runs = fh.join(costs, own), fh.join(runs, own_runs)
    end
    return costs, runs
end

--- The record of one model, whose rows are its costs by rising size.
---@param model table
---@param sizes integer[]
---@param effort flathist.Effort
---@return flathist.Record
function contest.record(model, sizes, effort)
    return record.of("contest-" .. methods.file_name(model), function()
        local costs, runs = simulate.afresh(function()
            return measure(model, sizes, effort)
        end)
        return costs, runs, timing.machine()
    end)
end

return contest
