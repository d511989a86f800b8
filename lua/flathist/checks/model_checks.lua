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

--- Vector spins in a field and with an anisotropy, against the transfer operator of their ring.
---@param sweeps number
---@return flathist.Comparison[]
function checks.vectors_in_fields(sweeps)
    local list = {}
    for _, ring in ipairs {
        { spin = "vector", components = 2, size = 8, field = 0.4, anisotropy = -0.7 },
        { spin = "vector", components = 2, size = 7, field = 0.8, j = -1 },
        { spin = "vector", components = 3, size = 4, field = 0.3, anisotropy = 0.6 },
    } do
        local exact = fh.exact.ring(ring, 1.2)
        for _, run in ipairs(by_both_updates(ring, sweeps)) do
            comparison.add_averages(list, run, 1.2, exact, { "energy", "cv", "free_energy" })
        end
    end
    return list
end

-- The lowest level that a run has found, and whether the walk went there often enough for its error to hold.
local function ground_level(run)
    local bins = run:histogram()
    return bins[1], run.converged and run.round_trips >= 20 and bins[1].share.value * #bins > 0.3
end

--- The entropy of two antiferromagnets at T = 0 (Wannier; Lieb). On a torus it has a correction in 1/N.
---@param sizes integer[] multiples of 6, so that both ground states fit
---@param sweeps number
---@return flathist.Comparison[]
function checks.residual_entropies(sizes, sweeps)
    local PRECISION, list = 0.005, {}
    for _, case in ipairs {
        { { q = 2, lattice = "triangular" }, ground = 1, entropy = fh.paper.wannier_entropy },
        { { q = 3, lattice = "square" }, ground = 0, entropy = 1.5 * math.log(4 / 3) },
    } do
        local runs, sound =
            fh.simulate { case[1], j = -1, size = sizes, window = "full", sweeps = sweeps }, true
        local points = fh.points(runs, "sites", function(run)
            local level, reached = ground_level(run)
            sound = sound and reached and math.abs(level.energy / run.sites - case.ground) < 1e-9
            return level.ln_g / run.sites
        end)
        local limit = fh.fit.series(points, { 0, -1 })[1]
        local name = ("%s q=%d j=-1 L=%d..%d entropy at T = 0"):format(
            runs[1].lattice,
            runs[1].q,
            sizes[1],
            sizes[#sizes]
        )
        local close = math.abs(limit.value - case.entropy) + limit.error < PRECISION * case.entropy
        comparison.add(list, name, limit, case.entropy, sound and close)
    end
    return list
end

--- Glasses of two states with J = 1 and -1: the lowest energy, and the number of configurations that have it.
---@param size integer
---@param realisations integer
---@param sweeps number
---@return flathist.Comparison[]
function checks.glasses(size, realisations, sweeps)
    local list = {}
    for realisation = 1, realisations do
        local glass =
            { q = 2, lattice = "square", size = size, random_bonds = "-1,1", realisation = realisation }
        local run, exact =
            fh.run { glass, window = "full", sweeps = sweeps }, fh.exact.enumerate(glass).levels[1]
        local level, reached = ground_level(run)
        local name = ("%s ln of the count at the lowest energy, %g"):format(run.label, exact.energy)
        comparison.add(
            list,
            name,
            level.ln_g,
            math.log(exact.count),
            reached and math.abs(level.energy - exact.energy) < 1e-9
        )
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
