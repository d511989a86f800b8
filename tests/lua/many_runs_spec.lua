-- More runs than a process may have open files, or than stay in memory.
local fh = require "flathist"
local files = require "flathist.files"
local simulate = require "flathist.runs.simulate"
local support = require "tests.support"

local function small(changes)
    return fh.simulate { changes, q = 2, size = 4, sweeps = 64, learning_sweeps = 200, walkers = 1 }
end

local function energy_of(run)
    return run:thermo(1).energy.value
end

describe("a script of many runs", function()
    support.in_scratch(setup, teardown)
    local seeds = fh.range(1, 40, 40)

    it("needs fewer open files than it has runs, however many threads", function()
        files.write(
            "many.lua",
            [[
            local fh = require "flathist"
            print(#fh.simulate { q = 2, size = 4, sweeps = 64, learning_sweeps = 200, walkers = 1,
                                 seed = fh.range(1, 40, 40) })]]
        )
        local result = support.shell(("ulimit -n 24; %s run many.lua --jobs 16"):format(support.program))
        assert.equal("40\n", result.out, result.err)
        assert.equal(40, #files.list("results/runs", ".h5"))
    end)

    it("checks its last file before its first sweep", function()
        files.write("last.h5", "my thesis")
        support.refuses("last.h5", small, { output = { "first.h5", "last.h5" } })
        assert.is_false(files.exists "first.h5")
    end)

    it("finishes the others if a file is taken while its run waits", function()
        support.refuses("./taken.h5 holds another run", fh.simulate, {
            q = 2,
            size = 4,
            { output = "taken.h5", sweeps = 300 },
            { output = "./taken.h5", sweeps = 200, seed = 2 },
            { output = "later.h5", sweeps = 100 },
        })
        assert.same({ 300, 100 }, { fh.open("taken.h5").sweeps_done, fh.open("later.h5").sweeps_done })
    end)

    it("shares couplings among the seeds of one graph, and not between graphs", function()
        local runs = fh.simulate {
            q = 2,
            sweeps = 64,
            seed = { 1, 2 },
            { couplings = { { 1, 2, 1 } } },
            { couplings = { { 1, 2, 3 } } },
        }
        assert.same(
            { -0.5, -0.5, -1.5, -1.5 },
            fh.map(runs, function(run)
                return run.ground_energy
            end)
        )
    end)

    it("keeps the numbers of a run whose file it extends", function()
        local first = small({ seed = seeds })[1]
        local expected = energy_of(fh.open(first.path))
        assert.not_equal(expected, energy_of(small({ seed = 1, sweeps = 640 })[1]))
        assert.equal(expected, energy_of(first))
    end)

    it("keeps the runs that it made afresh, or whose files it has removed", function()
        local removed = small({ seed = 2, output = "removed.h5" })[1]
        os.remove "removed.h5"
        local fresh = simulate.afresh(function()
            return small { seed = seeds }
        end)
        assert.equal(energy_of(removed), energy_of(fresh[2]))
    end)

    it("is told if another process has changed a file that it must read again", function()
        local third = small({ seed = seeds })[3]
        support.output(
            "simulate --q 2 --size 4 --learning-sweeps 200 --walkers 1 --seed 3 --sweeps 640 --output "
                .. third.path
        )
        local _, problem = pcall(energy_of, third)
        support.contains(tostring(problem), "has changed since this script opened it")
    end)
end)
