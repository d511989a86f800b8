-- Several windows at a first-order transition.
local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

describe("several windows", function()
    support.in_scratch(setup, teardown)
    local model = { q = 10, lattice = "square", size = 16, walkers = 2 }
    local larger = { q = 10, lattice = "square", size = 32, walkers = 2 }
    local divided
    setup(function()
        divided = fh.run { model, windows = 6, sweeps = 1e6, output = "divided.h5" }
    end)

    it("find the transition and the barrier that one window finds", function()
        local single = fh.run { model, sweeps = 1e6 }
        assert.is_true(divided.reliable)
        for _, name in ipairs { "tc_cv", "cv_max", "interface_free_energy" } do
            support.agrees(divided[name], single[name], name)
            assert.is_true(divided[name].error < 0.05 * divided[name].value, name)
        end
    end)

    it("in the optimal ensemble are crossed about as often at the peaks as between them", function()
        local run = fh.run { larger, windows = 16, ensemble = "optimal", sweeps = 3e5 }
        local middle = run:window_list()[8].round_trips
        assert.is_true(run.reliable)
        assert.is_true(run.window_trips > middle / 4, ("%g against %g"):format(run.window_trips, middle))
    end)

    it("need not be crossed out to a tail that does not count", function()
        local run = fh.run { larger, windows = 8, ensemble = "optimal", sweeps = 2e5 }
        assert.is_true(run:window_list()[1].round_trips < 20 and run.round_trips < 20)
        assert.is_true(run.reliable, run.warnings[1])
    end)

    it("finish learning where each holds only a few levels", function()
        local function all_pairs()
            return 1 / 96
        end
        local plan =
            { q = 6, size = 96, couplings = all_pairs, seed = { 1, 2, 3 }, windows = 6, sweeps = 100 }
        plan.learning_sweeps = 2e6 -- four times what one window takes
        assert.equal(3, #fh.simulate(plan):where { converged = true })
    end)

    it("that lack round trips are told how many sweeps will do, and no more", function()
        local request = { larger, windows = 16, sweeps = 3e4, output = "short.h5" }
        local short = fh.run(request)
        assert.same({ "few_round_trips" }, short.warning_codes)
        request.sweeps = math.ceil(short.sweeps_advised)
        local longer = fh.run(request)
        assert.is_true(longer.reliable)
        assert.is_true(longer.sweeps_done < 128 * longer.tau_eff.value)
    end)

    it("overlap, and every replica travels through all of them", function()
        local windows = divided:window_list()
        for w = 2, #windows do
            assert.is_true(windows[w].lowest_energy < windows[w - 1].highest_energy)
        end
        for _, path in ipairs(divided:travels()) do
            local seen = {}
            for _, point in ipairs(path) do
                seen[point[2]] = true
            end
            assert.equal(6, #seen)
        end
    end)

    it("show in the plot and the status", function()
        support.output "plot divided.h5"
        support.contains(files.read "plots/divided.svg", "window")
        support.contains(support.output "status divided.h5", "window")
    end)
end)
