local files = require "flathist.files"
local support = require "tests.support"

describe("bad input exits with 2, names its cause and leaves nothing behind:", function()
    support.in_scratch(setup, teardown)
    local simulate = "simulate --output run.h5 "
    local chain = simulate .. "--q 3 --size 64 --sigma 0.5 "

    for _, case in ipairs {
        { chain .. "--swepes 10", "--swepes" },
        { chain .. "--sweeps 0", "sweeps" },
        { chain .. "--update wolff", "cluster, single, literal, multibond, demon, heat-bath or mixed" },
        { chain .. "--jobs 0", "--jobs" },
        { chain .. "--time-limit soon", "--time-limit" },
        { chain .. "--window -1:-2", "window" },
        { chain .. "--window -9:-8", "ground state" },
        { chain .. "--boundary helical", "boundary" },
        { chain .. "--schedule 1/t", "wang-landau" },
        { chain .. "--temperature 1 --scheme berg", "temperature" },
        { chain .. "--weights nowhere.h5", "nowhere.h5" },
        { simulate .. "--q 1 --size 64", "q must" },
        { simulate .. "--size 64", "needs q" },
        { simulate .. "--q 3 --size 3", "size" },
        { simulate .. "--q 3 --size 64 --sigma=-1", "sigma" },
        { simulate .. "--q 3 --size 5000 --lattice square", "limit" },
        { simulate .. "--q 255 --size 16777216 --sigma 1 --walkers 256", "GB of memory" },
        { simulate .. "--q 3 --couplings nowhere.txt", "nowhere.txt" },
        { chain .. "--windows 65", "windows must" },
        { chain .. "--windows 2 --temperature 1", "with several windows" },
        { chain .. "--windows 2 --update multibond", "windows cannot" },
        { chain .. "--spin vector", "q cannot be set unless spin is potts" },
        { chain .. "--components 2", "unless spin is vector" },
        { simulate .. "--spin vector --size 8 --components 9", "from 2 to 8" },
        { simulate .. "--spin vector --size 8 --update demon", "it is for Potts spins" },
        { simulate .. "--spin vector --size 8 --scheme transition-matrix", "moves of discrete spins" },
        { simulate .. "--spin nematic --size 8 --sigma 1", "no long-range lattice" },
        { simulate .. "--q 3 --lattice square --size 4x4x4", "size has 3 sides" },
        { simulate .. "--q 3 --lattice square --size 4x", "as in 16x32" },
        { simulate .. "--q 3 --lattice square --size 4x8 --sigma 1", "equal sides" },
        { simulate .. "--q 3 --lattice triangular --size 8 --sigma 1", "as a graph" },
        { simulate .. "--q 3 --lattice honeycomb --size 8 --boundary helical", "periodic or open" },
        { simulate .. "--q 3 --size 8 --boundary open --structure-factor", "open boundaries" },
        { "merge nowhere.h5 else.h5 --output run.h5", "nowhere.h5" },
        { "crossing nowhere.h5 else.h5", "nowhere.h5" },
        { "simulate --q 3 --size 64", "--output" },
        { "run table9", "table2" },
        { "run table2 --profile slow", "--profile" },
        { "thermo nowhere.h5 --temperature 1", "nowhere.h5" },
        { "thermo nowhere.h5 --temperature 2:1:0.1", "--temperature" },
        { "dance", "dance" },
    } do
        it(case[1], function()
            support.exits(2, case[2], support.flathist(case[1]))
            assert.equal("", support.shell("ls -A").out)
        end)
    end

    it("kernels that do not exist", function()
        support.exits(
            2,
            "FLATHIST_KERNELS",
            support.shell("FLATHIST_KERNELS=sse " .. support.program .. " " .. chain)
        )
    end)

    it("an unknown key in a script", function()
        files.write("script.lua", 'require("flathist").run { q = 3, size = 8, sigam = 1 }')
        support.exits(2, "sigam", support.flathist "run script.lua")
    end)
end)
