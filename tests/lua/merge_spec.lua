-- Merging runs, and other views of their blocks.
local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

local MODEL = { q = 2, lattice = "square", size = 8, window = "full", sweeps = 4e4 }

describe("merging", function()
    support.in_scratch(setup, teardown)
    local runs
    setup(function()
        runs = fh.simulate { MODEL, seed = fh.range(1, 20, 20) }
    end)

    it("of 20 seeds shrinks an error by the root of 20, and leaves the inputs alone", function()
        local before = files.read(runs[1].path)
        local row = fh.merge(runs, { output = "all.h5" }):thermo(1.1)
        for _, name in ipairs { "energy", "free_energy" } do
            local single = fh.mean(fh.map(runs, function(run)
                return run:thermo(1.1)[name].error
            end))
            support.agrees(row[name], fh.exact.kaufman(8, 1.1)[name], name)
            -- An error from 60 blocks is itself uncertain by 9%.
            support.agrees(
                single / fh.estimate(row[name].error, 0.09 * row[name].error),
                math.sqrt(20),
                name,
                3
            )
        end
        assert.is_true(before == files.read(runs[1].path))
    end)

    it("gives a file that every command reads", function()
        support.output(("merge %s %s --output two.h5"):format(runs[1].path, runs[2].path))
        for _, command in ipairs {
            "thermo two.h5 --temperature 1",
            "dos two.h5",
            "status two.h5",
            "plot two.h5",
        } do
            assert.not_equal("", support.output(command))
        end
        assert.same({ 2, 80000 }, { fh.open("two.h5").parts, fh.open("two.h5").sweeps_done })
    end)

    it("is canonical only if all its parts are, at one temperature", function()
        local parts = fh.simulate {
            q = 3,
            size = 12,
            sweeps = 2e3,
            { temperature = 0.7, seed = 1 },
            { temperature = 0.7, seed = 2 },
            { temperature = 0.8, seed = 3 },
            { seed = 4 },
        }
        for i, expected in ipairs { true, false, false } do
            local merged = fh.merge({ parts[1], parts[i + 1] }, { output = "kinds.h5", force = true })
            assert.same({ expected, expected and 0.7 or nil }, { merged.canonical, merged.temperature })
        end
    end)

    it("refuses sweeps that would count twice, other models, and the loss of a file", function()
        local function refused(cause, a, b, output)
            support.refuses(cause, fh.merge, { a, b }, { output = output or "refused.h5" })
            assert.is_false(files.exists "refused.h5")
        end
        local pair = fh.merge({ runs[1], runs[2] }, { output = "pair.h5" })
        refused("count twice", runs[1], runs[1].path)
        refused("count twice", runs[1], fh.run { MODEL, seed = 1, output = "longer.h5", time_series = true })
        refused("count twice", pair, runs[2])
        refused("q is 2 there, not 3", fh.run { q = 3, lattice = "square", size = 8, sweeps = 100 }, runs[1])
        refused("is one of the inputs", runs[3], runs[4], runs[3].path)
        refused("exists", runs[3], runs[4], "pair.h5")
        assert.equal(3, fh.merge({ pair, runs[3] }, { output = "three.h5" }).parts)
    end)
end)

describe("a run's blocks", function()
    support.in_scratch(setup, teardown)
    local run
    setup(function()
        run = fh.run { MODEL, windows = 3 }
    end)

    it("can be fewer, which changes the errors alone", function()
        local fewer = run:reblock { blocks = 8 }
        local before, after = run:thermo(1.1).energy, fewer:thermo(1.1).energy
        assert.is_true(fewer.blocks < run.blocks and after.error ~= before.error)
        assert.near(before.value, after.value, 1e-9)
    end)

    it("can be dropped, but not all of them", function()
        local rest = run:reblock { drop = run.stored_blocks // 2 }
        assert.not_equal(run:thermo(1.1).energy.value, rest:thermo(1.1).energy.value)
        support.agrees(rest:thermo(1.1).energy, fh.exact.kaufman(8, 1.1).energy)
        support.refuses("drop", function()
            return run:reblock({ drop = run.stored_blocks }).tc_cv
        end)
    end)

    it("give a quantity of one's own its error, correlations included", function()
        local function gap(high)
            return run:jackknife(function(resample)
                return resample:thermo(high).free_energy.value - resample:thermo(1.1).free_energy.value
            end)
        end
        local own = run:jackknife(function(resample)
            return resample:thermo(1.1).energy
        end)
        assert.near(1, own.error / run:thermo(1.1).energy.error, 1e-6)
        support.agrees(
            gap(1.101),
            fh.exact.kaufman(8, 1.101).free_energy - fh.exact.kaufman(8, 1.1).free_energy
        )
        assert.is_true(gap(1.101).error < run:thermo(1.1).free_energy.error / 20)
    end)
end)
