local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

describe("fh.simulate", function()
    support.in_scratch(setup, teardown)

    it("checks every request before the first sweep", function()
        support.refuses("'sweep'", fh.simulate, { q = 3, size = 8, sweep = 10 })
        support.refuses("size", fh.simulate, { q = 3, size = { 8, 1 } })
        support.refuses("two different runs", fh.simulate, { q = { 2, 3 }, size = 8, output = "same.h5" })
        assert.same({}, files.list("results/runs", ""))
    end)

    it("runs each combination, and finds it again by its identity", function()
        local runs =
            fh.simulate { q = { 2, 3 }, size = 2 ^ 3, update = { "cluster", "single" }, sweeps = 1e3 }
        assert.equal(4, #files.list("results/runs", ""))
        assert.equal(2, #runs:where { q = 3 })
        local first = runs:find { q = 3, update = "cluster" }
        local bytes = files.read(first.path)
        assert.equal(first.path, fh.run({ q = 3, size = 8, sweeps = 10 }).path)
        assert.equal(bytes, files.read(first.path))
    end)

    it("hands the named keys down to cases at any depth, where the innermost wins", function()
        local runs = fh.simulate { q = 2, size = 6, sweeps = 10, {}, { q = 3, { size = 4 }, { { q = 4 } } } }
        local models = fh.map(runs, function(run)
            return { run.q, run.size }
        end)
        assert.same({ { 2, 6 }, { 3, 4 }, { 4, 6 } }, models)
        support.refuses("'sweep'", fh.simulate, { q = 3, size = 8, { { sweep = 10 } } })
    end)

    it("gives both updates the same weights", function()
        local runs =
            fh.simulate { q = 3, sigma = 0.5, size = 50, update = { "cluster", "single" }, sweeps = 10 }
        assert.same(runs[1]:learned(), runs[2]:learned())
    end)

    it("goes on until it has the round trips that were asked for", function()
        local run = fh.run { q = 3, sigma = 0.5, size = 50, sweeps = 100, round_trips = 300 }
        assert.is_true(run.round_trips >= 300 and run.round_trips < 600)
    end)

    it("counts the same passages as a time series, between any two energies", function()
        local run = fh.run { q = 3, sigma = 0.5, size = 256, sweeps = 2e5, time_series = true }
        local low, high, trips = -2.0, -1.7, 0
        for walker = 1, run.walkers do
            local rising = false
            for _, energy in ipairs((run:series(walker))) do
                trips = trips + (rising and energy >= high * run.sites and 1 or 0)
                rising = energy <= low * run.sites or rising and energy < high * run.sites
            end
        end
        local time = run:tunneling_between(low, high)
        assert.is_true(math.abs(time.value - run.sweeps_done / (4 * trips)) < time.error)
        assert.is_true(run:tunneling_between(fh.estimate(low, 0.05), high).error > 3 * time.error)
        support.refuses("two rising energies", run.tunneling_between, run, high, low)
    end)

    it("returns runs that know their fields", function()
        local run = fh.run { q = 2, size = 8, sweeps = 1e3 }
        assert.is_nil(run.sigma)
        support.refuses("'tc_vc'", function()
            return run.tc_vc
        end)
    end)

    it("refuses couplings that are not finite or not even", function()
        support.refuses("entry 2", fh.run, { q = 2, couplings = { { 1, 2 }, { 2, 3, -math.huge } } })
        support.refuses("(2, 0, 0)", fh.run, {
            q = 2,
            size = 8,
            couplings = function(r)
                return 1 / (r - 2)
            end,
        })
        support.refuses("opposite", fh.run, {
            q = 2,
            size = 8,
            couplings = function(_, x)
                return math.exp(x)
            end,
        })
    end)
end)
