local engine = require "flathist.engine"
local failure = require "flathist.failure"
local fh = require "flathist"
local layer = require "flathist.plot.layer"

local command = {
    summary = "Draw configurations of a stored run's model at chosen energies, as plots/NAME.svg, .png and .pdf.",
    usage = "FILE.h5 [--energy e,e,...] [--output NAME]",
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
    parser:option("--output", "the picture's name (default: that of the run, with -snapshot)"):argname "NAME"
end

local function energies_for(run, argument)
    local bins = run:learned()
    local lowest, highest = bins[1].energy / run.sites, bins[#bins].energy / run.sites
    if not argument then
        local from, to = run.energy_ordered, run.energy_disordered
        if not (from and to) then
            local row = run:thermo(run.temperature or run.tc_cv or 1 / bins[(#bins + 1) // 2].beta)
            local reach = 2 * row.temperature * math.sqrt(row.cv.value / run.sites)
            from, to = row.energy - reach, row.energy + reach
        end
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
            local text =
                "--energy must be up to %d numbers within the run's window, from %.5g to %.5g, not '%s'"
            failure.bad_input(text, MOST_PICTURES, lowest, highest, argument)
        end
        table.insert(list, energy)
    end
    return list
end

---@param options table
function command.perform(options)
    local run = fh.open(options.file)
    if not run.size then
        failure.bad_input("%s is a run on a graph, whose sites have no places to draw them at", run.path)
    elseif run.sweeps_done == 0 then
        failure.bad_input("%s has no production sweeps yet: let it finish", run.path)
    end
    local panels = fh.map(energies_for(run, options.energy), function(energy)
        local hues, reached = engine.snapshot(run.stored, energy)
        return { title = ("E/N = %.4f"):format(reached), hues = layer.picture(run, hues) }
    end)
    local name = options.output or run.path:match("[^/]*$"):gsub("%.h5$", "") .. "-snapshot"
    fh.plot { name = name, title = run.label, panels = panels }
end

return command
