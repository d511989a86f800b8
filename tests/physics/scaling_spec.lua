-- The tools for a continuous transition, on the square Ising model.
local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

describe("the square Ising model", function()
    support.in_scratch(setup, teardown)
    local exact, runs = fh.exact.transition("square", 2), nil
    setup(function()
        runs = fh.simulate {
            q = 2,
            lattice = "square",
            size = { 8, 16, 32 },
            structure_factor = true,
            sweeps = 4e5,
        }
    end)

    it("has cumulants that cross at its transition", function()
        local found = support.json(("crossing %s %s"):format(runs[3].path, runs[2].path))
        local temperature = fh.estimate(found.temperature.value, found.temperature.error)
        support.agrees(temperature, exact)
        support.agrees(fh.estimate(found.binder_m.value, found.binder_m.error), fh.paper.ising_cumulant)
        assert.is_true(found.reliable and temperature.error < 0.003)
    end)

    it("has the correlation length of Salas and Sokal there", function()
        local length = runs[3]:thermo(exact).correlation_length / 32
        support.agrees(length, 0.9050488)
        assert.is_true(length.error < 0.02)
    end)

    it("scales with its exponents", function()
        local found = fh.scaling(runs, { name = "collapse" })
        support.agrees(found.tc, exact)
        support.agrees(found.nu, 1)
        support.agrees(found.gamma_over_nu, 7 / 4)
        assert.is_true(found.tc.error < 0.01 and found.nu.error < 0.25 and found.gamma_over_nu.error < 0.05)
        support.contains(files.read "plots/collapse.svg", "L = 32")
    end)

    it("is crossed with no other model, and not with itself", function()
        support.refuses("same size", fh.crossing, runs[1], runs[1])
        support.refuses(
            "q is 2 and 3",
            fh.crossing,
            runs[1],
            fh.run { q = 3, lattice = "square", size = 6, sweeps = 1e3 }
        )
        support.refuses("three sizes or more", fh.scaling, { runs[1], runs[2] })
    end)
end)

describe("a fit with a free exponent", function()
    it("finds the limit, and knows it less well than one with the exponent given", function()
        local points = fh.map({ 8, 16, 32, 64, 128 }, function(size)
            return { size, fh.estimate(2 - 3 * size ^ -0.7, 1e-4) }
        end)
        local free = fh.fit.limit(points)
        assert.near(2, free[1].value, 1e-6)
        assert.near(0.7, free.exponent.value, 1e-5)
        assert.is_true(free[1].error > 2 * fh.fit.series(points, { 0, -0.7 })[1].error)
    end)

    it("has the error at which chi^2 has risen by 1, also where the exponent is barely known", function()
        local points = fh.map({ 1, 2, 4, 8, 16 }, function(size)
            return { size, fh.estimate(size ^ -1.5, 0.1) }
        end)
        local free = fh.fit.limit(points)
        local function least_chi_squared(limit)
            local rest = fh.map(points, function(point)
                return { point[1], point[2] - limit }
            end)
            return math.min(table.unpack(fh.map(fh.range(0.05, 5, 1000), function(exponent)
                return fh.fit.series(rest, { -exponent }).chi_squared
            end)))
        end
        assert.near(1, least_chi_squared(-free[1].error), 0.01)
        assert.is_true(least_chi_squared(free[1].error) > 1.5)
        assert.equal(2, free.dof)
    end)
end)
