local fh = require "flathist"
local files = require "flathist.files"
local replay = require "flathist.runs.replay"
local report = require "flathist.report"
local settings = require "flathist.settings"
local support = require "tests.support"

local EXPERIMENT = [[
local fh = require "flathist"
local run = fh.run { q = 2, size = 8, sweeps = fh.by_profile { quick = 1e4, paper = 2e4 } }
fh.claims("toy", "Toy", { { "first", 1, run.tc_cv, "agrees" }, { "second", 2, run.cv_max, "differs" },
    { "third", 3, run.chi_max, "comparable" } })
fh.conclude { "It has %d spins.", run.sites, finding = { "The second is not %d.", 2 } }
fh.plot { name = "toy", { points = run:profile "share" } }
]]

local RECORDED = [[
local fh = require "flathist"
local stored = require("flathist.runs.record").of("recorded", function()
    local run = fh.run { q = 3, sigma = 0.5, size = 32, sweeps = 100 }
    return { { run:thermo(1.6).energy } }, { run }
end)
if require("flathist.settings").replay then
    fh.table { name = "recorded", title = "", columns = { "E" }, rows = stored.rows, runs = stored.runs }
end
return stored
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
        require("flathist.runs.saving").export(long.stored, shipped)
        os.remove(long.path)
        assert.same({ true, "paper" }, { replay.best("toy").shipped, replay.best("toy").profile })
        assert.equal(long.tc_cv.error, replay.best("toy").tables[1].rows[1][3].error)

        fh.run { q = 2, size = 8, sweeps = 1e4 }
        assert.same({ false, "quick" }, { replay.best("toy").shipped, replay.best("toy").profile })
        assert.is_false(files.exists "plots")
    end)

    it("reads a record in place of the runs behind it", function()
        files.write("experiments/recorded.lua", RECORDED)
        assert.is_nil(replay.best "recorded")
        local made = dofile "experiments/recorded.lua"
        files.remove_tree "results/runs"
        local found = replay.best "recorded"
        assert.same(made.rows, found.tables[1].rows)
        assert.is_true(tostring(found.tables[1].rows[1][1]):find "%(%d+%)$" ~= nil)
        assert.is_true(#found.tables[1].runs[1].warnings > 0)
        assert.is_false(files.exists "results/runs")
    end)

    it("gives a report that counts rough verdicts apart, and opens with the conclusions", function()
        fh.run { q = 2, size = 8, sweeps = 1e4 }
        local page = report.compose({ replay.best "toy" }, { "fig99" }, function()
            return "toy.png"
        end)
        support.contains(
            page,
            "Of 3 comparisons with what the paper claims, 1 agree in standard errors, 1 only by the rough"
        )
        support.contains(
            page,
            "| [toy](#toy) | Reproduced, but for [a finding](#difference-1) | It has 8 spins. |"
        )
        support.contains(page, "*Open.* The second is not 2.")
        support.contains(page, "no data yet for fig99")
        support.contains(page, "in the quick profile")
    end)

    it("leaves a difference open unless the paper profile bears its ending out", function()
        local script = [[require("flathist").conclude { "", differences = {
            { subject = "a", ending = "refuted", shown = true, so = "So.", "It is %d.", 1 },
            { subject = "b", ending = "refuted", shown = false, so = "So.", "It is %d.", 2 } } }]]
        files.write("experiments/endings.lua", script)
        local function endings(profile)
            return fh.map(
                replay.from("endings", profile, "results").conclusion.differences,
                function(difference)
                    return difference.ending .. ": " .. tostring(difference.text)
                end
            )
        end
        assert.same({ "refuted: It is 1. So.", "open: It is 2. " }, endings "paper")
        assert.same({ "open: It is 1. ", "open: It is 2. " }, endings "quick")
    end)

    it("counts exact values apart from the paper's claims, and tests not at all", function()
        local spec = {
            columns = { "verdict", "verdict" },
            rows = { { "agrees", "differs" } },
            claims = { { "", "holds" } },
        }
        local on_paper, on_others = require("flathist.report.tally").verdicts {
            { tables = { spec } },
            { tables = { spec }, kind = "test" },
            { tables = { { columns = { "verdict" }, rows = { { "poor fit" } } } }, kind = "own" },
        }
        assert.same({ { "holds", "agrees" }, { "differs", "poor fit" } }, { on_paper, on_others })
    end)
end)
