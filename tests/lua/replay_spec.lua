local fh = require "flathist"
local files = require "flathist.files"
local replay = require "flathist.replay"
local report = require "flathist.report"
local settings = require "flathist.settings"
local support = require "tests.support"

local EXPERIMENT = [[
local fh = require "flathist"
local run = fh.run { q = 2, size = 8, sweeps = fh.by_profile { quick = 1e4, paper = 2e4 } }
fh.claims("toy", "Toy", { { "first", 1, run.tc_cv, "agrees" }, { "second", 2, run.cv_max, "differs" } })
fh.plot { name = "toy", { points = run:profile "share" } }
]]

describe("a replay", function()
    support.in_scratch(setup, teardown)
    setup(function()
        files.write("experiments/toy.lua", EXPERIMENT)
        settings.home = "."
    end)
    teardown(function()
        settings.home = support.home
    end)

    it("never simulates, and takes the user's data before the shipped", function()
        assert.is_nil(replay.best "toy")
        assert.is_false(files.exists "results")

        local long = fh.run { q = 2, size = 8, sweeps = 2e4 }
        local shipped = long.path:gsub("^results", "results/reference")
        files.make_folders(shipped)
        long.stored:export(shipped)
        os.remove(long.path)
        assert.same({ true, "paper" }, { replay.best("toy").shipped, replay.best("toy").profile })
        assert.equal(long.tc_cv.error, replay.best("toy").tables[1].rows[1][3].error)

        fh.run { q = 2, size = 8, sweeps = 1e4 }
        assert.same({ false, "quick" }, { replay.best("toy").shipped, replay.best("toy").profile })
        assert.is_false(files.exists "plots")
    end)

    it("has the series and the totals of a run from the ground state, in a smaller file", function()
        local model = { q = 3, sigma = 0.5, size = 64 }
        local run = fh.run {
            model,
            weights = fh.run { model, window = "full", sweeps = 100 },
            from_ground = true,
            time_series = true,
            sweeps = 4444,
        }
        fh.open(run.path).stored:export "thin.h5"
        local thin = fh.open "thin.h5"
        assert.is_true(#files.read "thin.h5" < #files.read(run.path) / 2)
        assert.near(run:thermo(1.6).energy.value, thin:thermo(1.6).energy.value, 1e-6)
        local energy = run:series(4)
        assert.equal(#energy, #thin:series(4))
        assert.near(energy[#energy], thin:series(4)[#energy], 1e-5)
    end)

    it("gives a report that counts the verdicts, and lists those that fail", function()
        fh.run { q = 2, size = 8, sweeps = 1e4 }
        local page = report.compose({ replay.best "toy" }, { "fig99" }, function()
            return "toy.png"
        end)
        support.contains(page, "Of 2 comparisons, 1 agree with the paper, 1 do not")
        support.contains(page, "**differs**: claim second; paper 2")
        support.contains(page, "no data yet for fig99")
        support.contains(page, "in the quick profile")
    end)
end)
