local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

local folder = support.home .. "/tests/fixtures/graphs/"
local brief = "simulate --q 2 --temperature 2 --sweeps 200 --walkers 1 --force --output run.h5 "

local function simulate(path, options)
    return brief .. "--couplings " .. support.quote(path) .. " " .. (options or "")
end

local function sizes(result)
    return { result.sites, result.edges, result.total_coupling }
end

-- As a spreadsheet on Windows would save it.
local function resaved(text)
    local separated = text:find "[{#%%]" and text or text:gsub("[ ,]", ";"):gsub("%.", ",")
    return "\xff\xfe" .. separated:gsub("\n", "\r\n"):gsub(".", "%0\0")
end

describe("a coupling file", function()
    support.in_scratch(setup, teardown)

    for _, case in ipairs {
        { "plain.txt", "edges", 6, 7, 9 },
        { "plain.txt.gz", "edges", 6, 7, 9 },
        { "counts-first.txt", "gset", 6, 7, 9 },
        { "index-column.csv", "indexed", 6, 6, 6 },
        { "strength-first.csv", "edges", 6, 7, 27 },
        { "edge-ids.csv", "edges", 6, 7, 7 },
        { "pajek.net", "pajek", 8, 7, 9 },
        { "bipartite.txt", "konect", 6, 5, 5 },
        { "neighbours.txt", "neighbours", 6, 6, 6 },
        { "id-gaps.txt", "snap", 6, 7, 7 },
        { "symmetric.mtx", "matrix-market", 6, 7, 9 },
        { "named.csv", "edges", 6, 7, 9 },
        { "attributes.edgelist", "networkx", 6, 7, 9 },
        { "dimacs.col", "dimacs", 6, 7, 7 },
        { "matrix.txt", "matrix", 6, 7, 9 },
        { "metis.graph", "metis", 6, 7, 7 },
        { "rounded-twice.txt", "edges", 6, 7, 9 },
        { "zero-diagonal.txt", "edges", 6, 7, 9 },
    } do
        it(case[1] .. " gives its graph, and says so", function()
            local result = support.flathist(simulate(folder .. case[1], "--quiet"))
            support.exits(0, "was read as " .. case[2], result)
            support.contains(result.out, ("%d sites, %d edges, ΣJ = %d"):format(table.unpack(case, 3)))
            if not case[1]:find "%.gz$" then
                files.write("resaved", resaved(files.read(folder .. case[1])))
                assert.same({ table.unpack(case, 3) }, sizes(support.json(simulate "resaved")))
            end
        end)
    end

    it("with an empty cell is refused by its line", function()
        support.exits(2, "line 4: J is missing", support.flathist(simulate(folder .. "empty-cell.csv")))
    end)

    it("with gaps in its ids warns of them, unless they are dropped", function()
        files.write("gaps.txt", (files.read(folder .. "id-gaps.txt"):gsub("#.-\n", "")))
        local kept = support.json(simulate "gaps.txt")
        assert.same({ 90, 7, 7 }, sizes(kept))
        support.warns("isolated_sites", kept)
        local dropped = support.flathist(simulate("gaps.txt", "--drop-isolated"))
        support.exits(0, "6 sites, 7 edges, ΣJ = 7, after dropping 84", dropped)
        assert.is_nil(dropped.err:find "free spins")
    end)

    it("that repeats a pair warns that it counts once", function()
        files.write("twice.txt", "1 2\n2 3\n1 2\n")
        support.exits(0, "counts once", support.flathist(simulate "twice.txt"))
    end)

    it("that fits two formats needs the option", function()
        files.write("either.txt", "3 2\n1 2\n1 3\n")
        support.exits(2, "--couplings-format gset", support.flathist(simulate "either.txt"))
        assert.same({ 3, 2, 2 }, sizes(support.json(simulate("either.txt", "--couplings-format gset"))))
        support.exits(2, "matrix-market", support.flathist(simulate("either.txt", "--couplings-format mtx")))
    end)

    it("may be a pipe", function()
        local pipe = ("cat %s | %s "):format(support.quote(folder .. "plain.txt.gz"), support.program)
        support.exits(0, "6 sites, 7 edges, ΣJ = 9", support.shell(pipe .. simulate "/dev/stdin"))
    end)

    it("gives one run, however it is read", function()
        local runs = fh.simulate {
            q = 2,
            temperature = 2,
            sweeps = 200,
            { couplings = folder .. "plain.txt" },
            { couplings = folder .. "rounded-twice.txt", couplings_format = "edges" },
            { couplings = folder .. "pajek.net", drop_isolated = true },
        }
        assert.same({ runs[1].path, runs[1].path }, { runs[2].path, runs[3].path })
        local model =
            { q = 2, couplings = folder .. "pajek.net", couplings_format = "pajek", drop_isolated = true }
        assert.equal(6, fh.exact.enumerate(model).sites)
    end)

    it("is needed by the options for reading one", function()
        support.exits(2, "drop_isolated needs", support.flathist(brief .. "--size 8 --drop-isolated"))
        support.refuses(
            "needs a file",
            fh.run,
            { q = 2, couplings = { { 1, 2 } }, couplings_format = "edges" }
        )
    end)
end)
