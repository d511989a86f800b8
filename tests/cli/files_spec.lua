local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

local RUN = "simulate --q 3 --sigma 0.5 --size 64 --quiet "

describe("a run's file", function()
    support.in_scratch(setup, teardown)
    local good
    setup(function()
        support.output(RUN .. "--sweeps 1e3 --output good.h5")
        good = files.read "good.h5"
    end)

    local function refused(content, options, cause)
        files.write("there.h5", content)
        local result = support.flathist(RUN .. "--output there.h5 " .. options)
        support.exits(2, "there.h5 " .. cause, result)
        assert.is_nil(result.err:find "HDF5%-DIAG")
        assert.is_true(content == files.read "there.h5")
    end

    it("that holds another run is overwritten only with --force", function()
        refused(good, "--seed 2", "holds another run (seed is 1 there, not 2)")
        support.output(RUN .. "--sweeps 1e3 --seed 2 --force --output there.h5")
        assert.equal(2, fh.open("there.h5").seed)
    end)

    it("that is not ours is left alone", function()
        refused("my thesis", "", "is not a flathist file")
    end)

    it("that is cut short is named", function()
        refused(good:sub(1, #good // 2), "", "is cut short")
    end)

    it("with a flipped byte is named", function()
        local offset =
            tonumber(support.shell("h5ls -va good.h5/production/sum_1").out:match "0x%x+ +%d+ +(%d+) +%[")
        local at = offset + 20
        refused(good:sub(1, at - 1) .. string.char(good:byte(at) ~ 1) .. good:sub(at + 1), "", "is corrupt")
        support.exits(2, "there.h5 is corrupt", support.flathist "dos there.h5")
    end)

    it("stays whole when the disk is full", function()
        files.write("full.h5", good)
        for _, blocks in ipairs { 0, #good // 2048 } do
            local result = support.shell(
                ("ulimit -f %d; %s %s--output full.h5 2>&1"):format(blocks, support.program, RUN)
            )
            assert.equal(1, result.status)
            assert.matches("^flathist: cannot write full.h5", result.out)
            assert.is_true(good == files.read "full.h5")
            assert.equal("", support.shell("ls -A | grep '^[.]'").out)
        end
    end)

    it("may have any name", function()
        local path = "a 'b' \"c\" `touch ran`\nd.h5"
        support.output(RUN .. "--sweeps 2e4 --output " .. support.quote(path))
        support.output("plot " .. support.quote(path))
        assert.is_true(files.exists("plots/" .. path:sub(1, -4) .. ".png"))
        assert.is_false(files.exists "ran")
    end)

    it("stays under 1 MB with the most bins and every by-product", function()
        support.output(
            RUN .. "--bins 1024 --structure-factor --clusters-at 1.6,1.7 --sweeps 1e5 --output rich.h5"
        )
        assert.is_true(#files.read "rich.h5" <= 1e6)
    end)

    it("stays under 1 MB when its spins would not fit, and can still be extended", function()
        local large =
            "simulate --q 200 --lattice square --size 700 --temperature 2 --learning-sweeps 8 --quiet"
        support.output(large .. " --sweeps 8 --output large.h5")
        support.output(large .. " --sweeps 16 --output large.h5")
        support.output(large .. " --sweeps 16 --output once.h5")
        assert.is_true(#files.read "large.h5" <= 1e6)
        assert.equal(support.output "dos once.h5", support.output "dos large.h5")
    end)
end)

describe("a file of format 1", function()
    support.in_scratch(setup, teardown)
    local fixture = support.home .. "/tests/fixtures/format1.h5"
    local request =
        { q = 3, sigma = 0.5, size = 8, window = "full", bins = 32, walkers = 2, output = "old.h5" }

    it("opens whole", function()
        local run = fh.open(fixture)
        assert.same({ 3, 0.5, 8, 20000 }, { run.q, run.sigma, run.size, run.sweeps_done })
        support.agrees(
            run:thermo(1.5).energy,
            fh.exact.enumerate({ q = 3, sigma = 0.5, size = 8 }):thermo(1.5).energy
        )
    end)

    it("is still found by its parameters, and extended", function()
        files.write("old.h5", files.read(fixture))
        local run = fh.run { request, sweeps = 3e4 }
        assert.equal(30000, run.sweeps_done)
        assert.same(fh.open(fixture):learned(), run:learned())
    end)

    it("keeps the jackknife's tau_eff, also when it is extended", function()
        files.write("old.h5", files.read(fixture))
        local run = fh.run { request, sweeps = 2e5 }
        assert.near(math.sqrt(2 / (run.blocks - 1)), run.tau_eff.error / run.tau_eff.value, 1e-9)
    end)

    it("is named in a table as the work of another build, even after this one has extended it", function()
        local function printed(run)
            return support.printed(
                fh.table,
                { name = "t", title = "", columns = { "L" }, rows = {}, runs = { run } }
            )
        end
        files.write("old.h5", files.read(fixture))
        support.contains(printed(fh.run { request, sweeps = 3e4 }), "from another build of the engine")
        assert.is_true(files.exists "old.h5")
        assert.is_nil(printed(fh.run { q = 2, size = 8, sweeps = 100 }):find "another build")
    end)

    it("has no Binder cumulant, and cannot be crossed", function()
        assert.equal(
            require("dkjson").null,
            support.json(("thermo %s --temperature 1.5"):format(support.quote(fixture))).binder_m
        )
        support.refuses(
            "no sums of m^4",
            fh.crossing,
            fh.open(fixture),
            fh.run { q = 3, sigma = 0.5, size = 9, sweeps = 1e4 }
        )
    end)

    it("merges with a new run", function()
        local new = fh.run { q = 3, sigma = 0.5, size = 8, window = "full", bins = 64, sweeps = 1e6 }
        local energy = fh.merge({ fixture, new }, { output = "both.h5" }):thermo(1.5).energy
        support.agrees(energy, fh.exact.enumerate({ q = 3, sigma = 0.5, size = 8 }):thermo(1.5).energy)
        assert.is_true(energy.error < fh.open(fixture):thermo(1.5).energy.error / 2)
    end)

    it("opens in h5dump", function()
        support.contains(support.shell("h5dump -a format_version " .. support.quote(fixture)).out, "(0): 1")
        assert.equal(0, support.shell("h5dump " .. support.quote(fixture)).status)
    end)
end)

describe("a file of format 2", function()
    support.in_scratch(setup, teardown)
    local fixture = support.home .. "/tests/fixtures/format2.h5"
    local model = { q = 3, sigma = 0.5, size = 8 }

    it("opens whole, and is extended with its binning", function()
        files.write("old.h5", files.read(fixture))
        local before = fh.open "old.h5"
        local row = before:thermo(0.9)
        support.agrees(row.energy, fh.exact.enumerate(model):thermo(0.9).energy)
        local after =
            fh.run { model, window = "-3:-0.5", bins = 32, walkers = 2, sweeps = 2e6, output = "old.h5" }
        local time = after:thermo(0.9).tau_eff
        support.agrees(time, row.tau_eff)
        assert.is_true(time.error < 0.07 * time.value)
    end)
end)

describe("a file of format 3", function()
    support.in_scratch(setup, teardown)
    local model = { spin = "vector", components = 2, size = 6 }

    it("opens whole, and is extended in its windows", function()
        files.write("old.h5", files.read(support.home .. "/tests/fixtures/format3.h5"))
        local before, exact = fh.open "old.h5", fh.exact.ring(model, 0.7).free_energy
        assert.same({ 2, 4 }, { #before:window_list(), #before:travels() })
        support.agrees(before:thermo(0.7).free_energy, exact)
        local after = fh.run {
            model,
            update = "single",
            window = "full",
            windows = 2,
            bins = 128,
            walkers = 2,
            sweeps = 4e5,
            output = "old.h5",
        }
        support.agrees(after:thermo(0.7).free_energy, exact)
        assert.is_true(after:thermo(0.7).free_energy.error < 0.002 and after.sweeps_done == 4e5)
    end)
end)

describe("g(k) of the honeycomb", function()
    support.in_scratch(setup, teardown)
    local function extended(name)
        files.write(name, files.read(support.home .. "/tests/fixtures/" .. name))
        assert.is_true(fh.open(name):thermo(3).correlation_length.error < 0.05)
        local model = { q = 2, lattice = "honeycomb", size = "2x3", temperature = 3, structure_factor = true }
        return fh.run({ model, walkers = 1, sweeps = 4e4, output = name }):thermo(3)
    end

    it("is reliable in a file of format 4, and not in one that format 3 began", function()
        assert.is_true(extended("format4.h5").reliable)
        support.warns("old_structure_factor", extended "format3-honeycomb.h5")
    end)
end)

describe("a run that the release of format 1 left unfinished goes on to the end:", function()
    support.in_scratch(setup, teardown)
    local function resumed(name, phase, request)
        files.write(name, files.read(("%s/tests/fixtures/format1-%s"):format(support.home, name)))
        local before = fh.open(name)
        assert.equal(phase, before.phase)
        local run = fh.run {
            request,
            lattice = "square",
            walkers = 2,
            sweeps = before.sweeps_done + 2e5,
            output = name,
        }
        assert.is_true(run.reliable and run.learning_sweeps_done >= before.learning_sweeps_done)
        return run
    end

    it("in learning", function()
        local early = resumed("survey.h5", "learning", { q = 7, size = 8, bins = 32 })
        local late = resumed("learning.h5", "learning", { q = 7, size = 8, bins = 32, learning_sweeps = 1e6 })
        support.agrees(early.tc_cv, late.tc_cv)
        assert.is_true(late.tc_cv.error < 0.002)
    end)

    it("in production", function()
        local energy = resumed("production.h5", "production", { q = 2, size = 4 }):thermo(1.2).energy
        support.agrees(energy, fh.exact.kaufman(4, 1.2).energy)
        assert.is_true(energy.error < 0.005)
    end)
end)

describe("a run that the release of format 3 left unfinished goes on to the end:", function()
    support.in_scratch(setup, teardown)
    local model = { q = 7, lattice = "square", size = 8, bins = 32, walkers = 2, sweeps = 3e5 }

    for _, phase in ipairs { "learning", "production" } do
        for windows, suffix in ipairs { "", "-windows" } do
            it(("in %s, with %d windows"):format(phase, windows), function()
                local name = ("format3-%s%s.h5"):format(phase, suffix)
                files.write(name, files.read(("%s/tests/fixtures/%s"):format(support.home, name)))
                local before = fh.open(name)
                assert.equal(phase, before.phase)
                local run = fh.run { model, windows = windows, output = name }
                assert.is_true(run.reliable and run.learning_sweeps_done >= before.learning_sweeps_done)
                support.agrees(run.tc_cv, fh.run({ model, seed = 2 }).tc_cv)
                assert.is_true(run.tc_cv.error < 0.002)
            end)
        end
    end
end)
