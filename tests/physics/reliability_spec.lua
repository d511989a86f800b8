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
        local lone = { q = 64, lattice = "square", size = 12, temperature = 0.46, walkers = 1 }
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
        local model = { q = 17, size = 4, sigma = 0.0569 }
        local source = fh.run { model, sweeps = 100 }
        local parts = fh.simulate {
            { model, sweeps = 253, seed = 254541, walkers = 36, scheme = "wang-landau", start = "predictor" },
            -- Such bonds hardly ever lead into the ground state.
            {
                model,
                sweeps = 41009,
                seed = 449634,
                scheme = "berg",
                guess = source,
                bins = 28,
                beta_factor = 2.72,
            },
        }
        local row = fh.merge(parts, { output = "both.h5" }):thermo(5)
        assert.is_true(parts[2]:histogram()[1].energy > -50)
        support.warns("few_round_trips", row)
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
