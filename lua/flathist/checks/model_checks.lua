-- The comparisons of `make check` for the spins, the lattices and the bonds that the paper does not have.
local comparison = require "flathist.studies.comparison"
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local solvable = require "flathist.exact.solvable"

local checks = {}

local function by_both_updates(model, sweeps)
    return fh.simulate { model, update = { "cluster", "single" }, window = "full", sweeps = sweeps }
end

--- Rings of continuous spins against their transfer operators, and four long-range XY spins against quadrature.
---@param sweeps number
---@return flathist.Comparison[]
function checks.continuous(sweeps)
    local list = {}
    local function add(model, temperatures, exact)
        for _, run in ipairs(by_both_updates(model, sweeps)) do
            for _, temperature in ipairs(temperatures) do
                comparison.add_averages(
                    list,
                    run,
                    temperature,
                    exact(temperature),
                    { "energy", "cv", "free_energy" }
                )
            end
        end
    end
    for _, ring in ipairs {
        { spin = "vector", components = 2, size = 16 },
        { spin = "vector", components = 3, size = 12 },
        { spin = "vector", components = 8, size = 8 },
        { spin = "nematic", size = 12 },
    } do
        add(ring, { 0.25, 1 }, function(temperature)
            return fh.exact.ring(ring, temperature)
        end)
    end
    add(
        { spin = "vector", components = 2, sigma = 0.5, size = 4 },
        { 0.6, 2 },
        solvable.averages(solvable.xy_chain(4, 0.5), 4)
    )
    return list
end

local SMALL_LATTICES = {
    { q = 3, lattice = "triangular", size = 3 },
    { q = 2, lattice = "triangular", size = "3x4", boundary = "open" },
    { q = 3, lattice = "honeycomb", size = "3x2" },
    { q = 2, lattice = "honeycomb", size = 3, boundary = "open" },
    { q = 2, lattice = "square", size = "3x5" },
    { q = 3, lattice = "square", size = "4x3", boundary = "helical" },
    { q = 3, lattice = "square", size = "3x4", boundary = "open" },
    { q = 2, lattice = "cubic", size = "3x2x3" },
    { q = 3, lattice = "cubic", size = "2x2x3", boundary = "open" },
    { q = 4, size = 9, boundary = "open" },
}

--- Every lattice and boundary, with unequal sides too, against enumeration.
---@param sweeps number
---@return flathist.Comparison[]
function checks.lattices(sweeps)
    local list = {}
    for _, model in ipairs(SMALL_LATTICES) do
        local exact = fh.exact.enumerate(model):thermo(1)
        for _, run in ipairs(by_both_updates(model, sweeps)) do
            comparison.add_averages(list, run, 1, exact, { "energy", "cv", "free_energy", "chi", "binder_m" })
        end
    end
    return list
end

--- The transitions of two and of eight states against their exact temperatures. Eight states need only the largest
--- size, since the temperature of equal weights has corrections that fall exponentially (Borgs and Janke).
---@param lattice "triangular"|"honeycomb"
---@param sizes integer[]
---@param sweeps number
---@return flathist.Comparison[]
function checks.transitions(lattice, sizes, sweeps)
    local list = {}
    local runs = fh.simulate {
        lattice = lattice,
        sweeps = sweeps,
        round_trips = 100,
        { q = 2, size = sizes },
        { q = 8, size = sizes[#sizes] },
    }
    local ising = fh.scaling(runs:where { q = 2 })
    local name = ("%s q=2 L=%d..%d scaled "):format(lattice, sizes[1], sizes[#sizes])
    comparison.add(list, name .. "T_c", ising.tc, fh.exact.transition(lattice, 2), ising.reliable)
    comparison.add(list, name .. "nu", ising.nu, 1, ising.reliable)
    comparison.add(list, name .. "gamma/nu", ising.gamma_over_nu, 7 / 4, ising.reliable)
    local eight = runs:find { q = 8 }
    name = eight.label .. " T_c by weight"
    comparison.add(list, name, eight.tc_by_weight, fh.exact.transition(lattice, 8), eight.reliable)
    return list
end

--- U_m of the square Ising model at its transition. The analytic part of N <m^2> gives a correction in L^(-7/4).
---@param sizes integer[]
---@param sweeps number
---@return flathist.Comparison[]
function checks.critical_cumulant(sizes, sweeps)
    local list, temperature = {}, fh.exact.transition("square", 2)
    local runs =
        fh.simulate { q = 2, lattice = "square", size = sizes, temperature = temperature, sweeps = sweeps }
    comparison.add_limit(list, "U_m", runs, function(run)
        return run:thermo(temperature).binder_m
    end, 7 / 4, fh.paper.ising_cumulant)
    return list
end

--- Clusters are made from events, and accepted by the energy from a Fourier transform. On one configuration of a long
--- chain near its transition, both must give the same energy. A cold beta gives many events at once.
---@param size integer
---@param precision number the relative error that the comparison must reach
---@return flathist.Comparison[]
function checks.events(size, precision)
    local BATCHES, BETA = 40, 4
    local run =
        fh.run { q = 3, sigma = 0.5, size = size, temperature = 1.68, learning_sweeps = 24, sweeps = 4 }
    local walk, list = lone.walks(run, "cluster", 1)[1], {}
    lone.advance({ walk }, { ln_f = 0, most_sweeps = 1000 })
    local ratio = fh.mean(fh.map(fh.range(1, BATCHES, BATCHES), function()
        local by_events, energy =
            walk:energy_by_events(BETA, math.ceil(0.5 / (size * BATCHES * precision ^ 2)))
        return by_events / energy
    end))
    comparison.add(
        list,
        run.label .. " energy by events, over that by transform",
        ratio,
        1,
        ratio.error < precision
    )
    return list
end

return checks
