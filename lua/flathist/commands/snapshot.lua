local axis = require "flathist.analysis.axis"
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local fh = require "flathist"
local layer = require "flathist.plot.layer"

local command = {
    summary = "Draw configurations of a stored run's model at chosen energies, as plots/NAME.svg, .png and .pdf.",
    usage = "FILE.h5 [--energy e,e,... | --term x,x,...] [--output NAME]",
}

local MOST_PICTURES = 12
-- Shares of the disordered phase. On a torus they show one phase, a droplet, strips, a droplet and the other phase.
local STAGES = { 0, 0.2, 0.4, 0.6, 0.8, 1 }

---@param parser table
function command.declare(parser)
    parser:argument("file", "a stored run on a lattice")
    parser
        :option("--energy", "energies per spin (default: six, from one phase to the other)")
        :argname "e,e,..."
    parser:option("--term", "in their place, for a walk in a term: its values per spin"):argname "x,x,..."
    parser:option("--output", "the picture's name (default: that of the run, with -snapshot)"):argname "NAME"
end

-- The peaks of the two phases, or else two standard deviations to either side of the mean.
local function ends_of(run)
    local from, to = axis.estimate(run, "energy_ordered"), axis.estimate(run, "energy_disordered")
    if from and to then
        return from, to
    elseif axis.of(run).in_term then
        local row = run:thermo(axis.centre(run))
        local reach = 2 * math.sqrt(row.temperature * row.term_susceptibility.value / run.sites)
        return row.term - reach, row.term + reach
    end
    local bins = run:learned()
    local row = run:thermo(run.temperature or run.tc_cv or 1 / bins[(#bins + 1) // 2].beta)
    local reach = 2 * row.temperature * math.sqrt(row.cv.value / run.sites)
    return row.energy - reach, row.energy + reach
end

local function places_for(run, argument)
    local bins, sum = run:learned(), axis.of(run).sum
    local lowest, highest = bins[1][sum] / run.sites, bins[#bins][sum] / run.sites
    if not argument then
        local from, to = ends_of(run)
        return fh.map(STAGES, function(share)
            return math.max(lowest, math.min(highest, from.value + share * (to.value - from.value)))
        end)
    end
    local list, slack = {}, (highest - lowest) / #bins
    for word in (argument .. ","):gmatch "(.-)," do
        local energy = tonumber(word)
        if
            not (energy and energy >= lowest - slack and energy <= highest + slack)
            or #list == MOST_PICTURES
        then
            local text = "--%s must be up to %d numbers within the run's window, from %.5g to %.5g, not '%s'"
            failure.bad_input(text, sum, MOST_PICTURES, lowest, highest, argument)
        end
        table.insert(list, energy)
    end
    return list
end

---@param options table
function command.perform(options)
    local run = fh.open(options.file)
    local own = axis.of(run)
    local other = own.in_term and "energy" or "term"
    if options[other] then
        failure.bad_input(
            "--%s cannot be set: %s is a walk in the %s, and takes --%s",
            other,
            run.path,
            run.walk,
            own.sum
        )
    elseif not run.size then
        failure.bad_input("%s is a run on a graph, whose sites have no places to draw them at", run.path)
    elseif run.sweeps_done == 0 then
        failure.bad_input("%s has no production sweeps yet: let it finish", run.path)
    end
    local panels = fh.map(places_for(run, options[own.sum]), function(energy)
        local hues, reached = engine.snapshot(run.stored, energy)
        return { title = ("%s = %.4f"):format(own.per_spin, reached), hues = layer.picture(run, hues) }
    end)
    local name = options.output or run.path:match("[^/]*$"):gsub("%.h5$", "") .. "-snapshot"
    fh.plot { name = name, title = run.label, panels = panels }
end

return command
