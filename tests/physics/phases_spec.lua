local fh = require "flathist"
local support = require "tests.support"

local function misses_a_phase(result)
    assert.is_false(result.reliable)
    support.warns("unseen_phase", result)
end

describe("a phase that a run never sees gets a warning", function()
    support.in_scratch(setup, teardown)
    local strong = { q = 64, lattice = "square", size = 12 }

    it("whether the window was given, inherited or scaled up, but only where it may count", function()
        local cold = fh.run { strong, window = "-2:-1.2", sweeps = 2e5 }
        misses_a_phase(cold:thermo(0.465))
        local heir = fh.run { strong, weights = cold, sweeps = 1e6 }
        misses_a_phase(heir:thermo(0.465))
        assert.is_true(heir:thermo(0.35).reliable)
        local twenty = { q = 20, lattice = "square" }
        local smaller = fh.run { twenty, size = 16, window = "-2:-1.2", sweeps = 1e3 }
        -- This scheme keeps the scaled window until it ends, which it is not given the time to do.
        local larger = fh.run {
            twenty,
            size = 18,
            guess = smaller,
            scheme = "berg",
            learning_sweeps = 3e4,
            sweeps = 3e5,
        }
        misses_a_phase(larger:thermo(0.585))
    end)

    it("on the cold side of a long-range chain", function()
        local hot = fh.run { q = 12, sigma = 0.2, size = 200, window = "-1:0", sweeps = 5e4 }
        misses_a_phase(hot:thermo(2.05))
        assert.is_true(hot:thermo(2.6).reliable)
    end)

    it("in a canonical run that stays where it is", function()
        local runs = fh.simulate {
            { q = 20, lattice = "square", size = 16, temperature = 0.5895, walkers = 2 },
            sweeps = 3e4,
            seed = { 1, 2, 3, 4, 5 },
        }
        local in_one_phase = fh.collect(runs, function(run)
            assert.is_false(run.reliable)
            return run:thermo(0.5895).cv.value < 30 and run -- both phases would give ten times as much
        end)
        assert.is_true(#in_one_phase >= 3)
        for _, run in ipairs(in_one_phase) do
            misses_a_phase(run)
            misses_a_phase(run:thermo(0.5895))
        end
    end)

    it("in a canonical run that is reweighted across the transition, and not away from it", function()
        local run = fh.run { q = 12, sigma = 0.2, size = 200, temperature = 2.4, sweeps = 1e5 }
        assert.is_true(run.reliable and run:thermo(2.3).reliable)
        misses_a_phase(run:thermo(2.05))
    end)
end)

describe("a long tail that a canonical run has hardly entered", function()
    support.in_scratch(setup, teardown)

    it("gets a warning, since it carries half of C_v", function()
        local model = { q = 30, lattice = "square", size = 3 }
        local short = fh.run { model, temperature = 0.5, seed = 38, sweeps = 33334 }
        support.warns("rare_tails", short:thermo(0.5))
        local long = fh.run({ model, temperature = 0.5, seed = 38, sweeps = 1e6 }):thermo(0.5)
        assert.is_true(long.reliable and long.cv.error < 0.1 * long.cv.value)
        support.agrees(long.cv, fh.exact.enumerate(model):thermo(0.5).cv)
    end)
end)

describe("the survey", function()
    support.in_scratch(setup, teardown)

    it("crosses a chain that freezes, and warns of nothing there", function()
        for _, run in
            ipairs(fh.simulate { q = 2, size = 200, temperature = 0.5, seed = { 6, 11 }, sweeps = 5e4 })
        do
            assert.same({}, run.warnings)
        end
    end)
end)

describe("a dip", function()
    support.in_scratch(setup, teardown)

    it("that is noise gives no latent heat", function()
        for _, run in ipairs(fh.simulate { q = 6, sigma = 0.9, size = 128, seed = { 2, 8, 20 } }) do
            assert.same({ "deviation", true }, { run.trip_ends, run.reliable })
            assert.is_nil(run.latent_heat)
        end
    end)

    it("that is real is found", function()
        local run = fh.run { q = 7, lattice = "square", size = 20, sweeps = 3e5 }
        assert.is_true(
            run.reliable and run.interface_free_energy.value > 10 * run.interface_free_energy.error
        )
        assert.is_true(run.latent_heat.value > fh.exact.square(7).latent_heat)
    end)
end)

describe("the broad peak of the nearest-neighbour chain", function()
    support.in_scratch(setup, teardown)

    it("is not placed by a run whose noise is as large as its curvature", function()
        local run = fh.run { q = 2, size = 512, sweeps = 2e5 }
        assert.is_false(run.reliable)
        support.warns("flat_peak", run)
    end)
end)

describe("the survey of a system too small to be driven", function()
    support.in_scratch(setup, teardown)

    it("is completed after learning has left it", function()
        for _, run in
            ipairs(fh.simulate { q = 30, lattice = "square", size = 3, seed = { 1, 2, 3 }, sweeps = 6e5 })
        do
            assert.same({}, run.warnings)
        end
    end)
end)

describe("the survey of a large nematic", function()
    support.in_scratch(setup, teardown)

    it("finds the transition, and not the decay of defects far below it", function()
        local run = fh.run {
            spin = "nematic",
            lattice = "cubic",
            size = 20,
            walkers = 2,
            learning_sweeps = 1e4,
            sweeps = 100,
        }
        -- The two phases have E/N near -1 and -0.88, and the ground state has -3.
        assert.is_true(run.lowest_energy > -2 and run.lowest_energy < -1.1 and run.highest_energy > -0.85)
    end)
end)
