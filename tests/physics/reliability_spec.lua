local fh = require "flathist"
local support = require "tests.support"

local function warns(code, result)
    assert.is_false(result.reliable)
    support.warns(code, result)
end

describe("a result is not reliable, and says why,", function()
    support.in_scratch(setup, teardown)
    local model = { q = 10, lattice = "square", size = 12 }

    it("when the run is too short to tunnel", function()
        local run = fh.run { model, sweeps = 400, seed = 2 }
        warns("few_round_trips", run)
        assert.is_true(run:thermo(0.71).sweeps_advised > 400)
    end)

    it("when the run is too short to see the slow tail of tau_eff", function()
        -- So short a run knows its relaxation time only roughly, and one in six misses this warning.
        local ising = { q = 2, lattice = "square", size = 24, window = "full" }
        local warned = fh.collect(fh.simulate { ising, sweeps = 2e4, seed = { 1, 2, 3 } }, function(run)
            return table.concat(run.warning_codes):find "slow_tail" and run
        end)
        assert.is_true(#warned > 0)
        assert.is_true(warned[1].sweeps_advised > 2e4)
    end)

    it("when the window cuts the distribution, and then has no peak", function()
        local run = fh.run { model, window = "-1.7:-0.9", sweeps = 2e5 }
        warns("no_peak", run)
        assert.is_nil(run.tc_cv)
        assert.near(-1.7, run.lowest_energy, 1e-12)
        assert.near(-0.9, run.highest_energy, 1e-12)
    end)

    it("at a temperature that the data do not cover", function()
        local run = fh.run { model, sweeps = 4e5 }
        assert.is_true(run:thermo(run.tc_cv).reliable)
        warns("not_covered", run:thermo(5))
        assert.is_nil(run:thermo(run.tc_cv).free_energy)
    end)

    it("when learning is stopped early", function()
        warns("not_converged", fh.run { model, learning_sweeps = 200, sweeps = 1e4 })
    end)

    it("when a lone canonical walker would stay in the phase that it started in", function()
        local lone = { q = 64, lattice = "square", size = 16, temperature = 0.456, walkers = 1 }
        warns("not_converged", fh.run { lone, learning_sweeps = 1e5, sweeps = 5e4 })
    end)

    it("when a canonical run is stuck in its phases", function()
        local stuck = { q = 50, lattice = "square", size = 24, temperature = fh.exact.square(50).temperature }
        warns("not_converged", fh.run { stuck, learning_sweeps = 2e4, sweeps = 2e4 })
    end)
end)

describe("over 24 seeds", function()
    support.in_scratch(setup, teardown)

    it("the scatter of the estimates is that of their error bars", function()
        local seeds = 24
        local weights = fh.run { q = 10, lattice = "square", size = 8, sweeps = 10 }
        local runs = fh.simulate {
            q = 10,
            lattice = "square",
            size = 8,
            weights = weights,
            sweeps = 2e5,
            seed = fh.range(1, seeds, seeds),
        }
        for _, name in ipairs { "tc_cv", "cv_max", "interface_free_energy", "tau_eff" } do
            local values, quoted = {}, 0
            for i, run in ipairs(runs) do
                values[i], quoted = run[name].value, quoted + run[name].error ^ 2 / seeds
            end
            local ratio = select(2, fh.mean(values)) / math.sqrt(quoted)
            assert.near(1, ratio, 3 / math.sqrt(2 * (seeds - 1)), name)
        end
    end)
end)

describe("what a run has not seen", function()
    support.in_scratch(setup, teardown)

    it("gains no round trips from it in a merge", function()
        local parts = fh.simulate {
            q = 17,
            size = 12,
            window = "full",
            { sweeps = 400 },
            { sweeps = 4e4, temperature = 1 },
        }
        local row = fh.merge(parts, { output = "both.h5" }):thermo(0.2)
        assert.is_true(parts[2]:histogram()[1].energy > -12 and parts[2].round_trips > 100)
        support.warns("few_round_trips", row)
    end)

    it("is not made up for by the round trips of another part, if it is stuck", function()
        local parts = fh.simulate { q = 9, size = 24, sweeps = 1e5, {}, { beta_factor = 0.05 } }
        assert.is_true(parts[1].round_trips > 100 and parts[2].round_trips < 2)
        assert.is_false(fh.merge(parts, { output = "stuck.h5" }):thermo(0.25).reliable)
    end)

    it("gives a canonical run no peak where its data give out", function()
        local run = fh.run {
            q = 2,
            size = 74,
            sweeps = 2e5,
            seed = 737426,
            temperature = 0.29,
            clusters_at = { 0.444 },
        }
        assert.is_nil(run.tc_cv or run.cv_max)
    end)

    it("within a bin of a tiny system spoils m before the energy", function()
        local edges = { { 1, 2, 51.7 }, { 2, 3, 65.3 }, { 2, 4, 629 }, { 4, 6, 7.27 } }
        support.warns(
            "wide_bins",
            fh.run({ q = 12, couplings = edges, update = "single", bins = 31, sweeps = 4e5 }):thermo(168)
        )
    end)

    it("behind the frozen hub of a tree is a piece that single spins never turn", function()
        local edges = {}
        for i = 2, 15 do
            edges[i - 1] = { i // 2, i, 1 }
        end
        local request = { q = 2, couplings = edges, update = "single", sweeps = 2e5 }
        support.warns("frozen_sites", fh.run({ request, temperature = 0.12 }):thermo(0.12))
        assert.is_true(fh.run({ request, temperature = 0.6 }):thermo(0.6).reliable)
    end)

    it("on a shoulder of C_v makes no peak of it", function()
        -- In this run of seven O(4) spins, noise has raised a top at T = 0.223(8). The exact one is at 0.145.
        warns("flat_peak", fh.open(support.home .. "/tests/fixtures/shoulder.h5"))
    end)

    it("gives a hot canonical run no peak far below its temperature", function()
        local edges = {}
        for i, j, coupling in
            (
                "1 2 25.5, 1 3 55.2, 1 4 381, 2 4 39.5, 3 4 35.5, 1 5 88.9, 1 6 210, 2 6 92.7, "
                .. "4 6 238, 5 6 284"
            ):gmatch "(%d) (%d) ([%d.]+)"
        do
            table.insert(edges, { tonumber(i), tonumber(j), tonumber(coupling) })
        end
        local options =
            { q = 7, couplings = edges, temperature = 568, window = "full", clusters_at = { 159 } }
        assert.same({}, fh.run({ options, sweeps = 12300, seed = 937805, walkers = 16 }).other_peaks)
    end)
end)

describe("a variance at its maximum", function()
    support.in_scratch(setup, teardown)

    it("has an error, though the jackknife sees none", function()
        local model, temperature = { q = 2, couplings = { { 1, 2, 1 } } }, 1e3 -- m is 0 or 1, equally often
        local exact = fh.exact.enumerate(model):thermo(temperature).chi
        for _, run in
            ipairs(fh.simulate { model, temperature = temperature, sweeps = 2e3, seed = fh.range(1, 30, 30) })
        do
            support.agrees(run:thermo(temperature).chi, exact, "chi", 3)
            assert.is_true(run:thermo(temperature).chi.error < 0.005 * exact)
        end
    end)
end)
