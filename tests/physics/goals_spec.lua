-- Runs that are asked for by their goal, and the estimators that a conclusion needs.
local fh = require "flathist"
local support = require "tests.support"

describe("a run", function()
    support.in_scratch(setup, teardown)

    it("covers the temperatures that it is asked to", function()
        local runs =
            fh.simulate { q = 2, lattice = "square", size = 16, sweeps = 1e5, {}, { cover = { 0.9, 4 } } }
        assert.is_false(runs[1]:thermo(4).covered)
        for _, row in ipairs(runs[2]:thermo { 0.9, 4 }) do
            assert.is_true(row.covered)
            support.agrees(row.energy, fh.exact.kaufman(16, row.temperature).energy)
        end
        support.refuses("0 < LO <= HI", fh.run, { q = 2, size = 8, cover = "2:1" })
        support.refuses("together with window", fh.run, { q = 2, size = 8, cover = "1:2", window = "full" })
    end)

    it("goes on until it has its precision, and not far beyond", function()
        local found =
            support.json "simulate --q 10 --lattice square --size 6 --precision 1e-3 --output precise.h5"
        local error = found.tc_cv.error / found.tc_cv.value
        assert.is_true(found.reliable and error <= 1e-3 and error > 4e-4)
    end)

    it("has the first Fisher zero and the distance of the phases of the exact levels", function()
        local model = { q = 30, lattice = "square", size = 3 }
        local run, levels = fh.run { model, sweeps = 4e5 }, fh.exact.enumerate(model)
        local real, imaginary = levels:fisher_zero(1 / run.tc_cv.value, math.pi / (9 * run.latent_heat.value))
        support.agrees(run.fisher_zero_real, real)
        support.agrees(run.fisher_zero_imaginary, imaginary)
        assert.is_true(run.fisher_zero_imaginary.error < 0.01 * imaginary)
        support.agrees(
            run:jackknife(function(resample)
                return resample.latent_heat_by_phases.value
                    - levels:distance_of_phases(resample.tc_by_weight.value, 30 / 31)
            end, "halves"),
            0
        )
        assert.is_true(run.latent_heat_by_phases.error < 0.02)
    end)

    it("has the helicity modulus of the ground state when it is cold", function()
        for lattice, modulus in pairs { square = 1, triangular = math.sqrt(3), honeycomb = 1 / math.sqrt(3) } do
            local run = fh.run {
                spin = "vector",
                components = 2,
                lattice = lattice,
                size = 4,
                temperature = 0.01,
                sweeps = 2e5,
            }
            local measured = run:thermo(0.01).helicity_modulus
            support.agrees(measured, fh.estimate(modulus, 0.001)) -- spin waves take up to 0.003
            assert.is_true(measured.error < 0.03 * modulus)
        end
    end)

    it("has the helicity modulus of a ring of Heisenberg spins", function()
        local ring = { spin = "vector", size = 6 }
        local modulus = fh.run({ ring, temperature = 0.3, sweeps = 2e5 }):thermo(0.3).helicity_modulus
        support.agrees(modulus, fh.exact.ring(ring, 0.3).helicity_modulus)
        assert.is_true(modulus.error < 0.01 and modulus.value > 0.1)
    end)
end)
