local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

local HOSTILE = "`touch ran` $(touch ran) @x 'a' \"b\" \\ c_d^e {&} %\n!touch ran"

describe("a table", function()
    support.in_scratch(setup, teardown)

    it("goes to the terminal and to three files", function()
        local printed = support.printed(fh.table, {
            name = "t",
            title = "Title",
            columns = { "L", fh.math "T_{c}" },
            rows = { { 16, fh.estimate(0.5, 0.125) }, { 32 } },
        })
        support.contains(printed, "16  0.50(12)")
        assert.equal("L,T_c,T_c error\n16,0.5,0.125\n32,,\n", files.read "results/t.csv")
        support.contains(files.read "results/t.md", "| L | T<sub>c</sub> |")
        support.contains(files.read "results/t.tex", "$16$ & $0.50(12)$ \\\\")
    end)

    it("keeps a user's text as text", function()
        support.printed(fh.table, {
            name = "u",
            title = "50% of $x_1 & \\input{y}",
            columns = { "a|b" },
            rows = { { '=1+1,"2"' } },
        })
        assert.equal('a|b\n"\'=1+1,""2"""\n', files.read "results/u.csv")
        support.contains(files.read "results/u.md", "| a\\|b |")
        support.contains(files.read "results/u.tex", "50\\% of \\$x\\_1 \\& \\textbackslash{}input\\{y\\}")
    end)

    it("shows the warnings of its runs", function()
        local short = fh.run { q = 3, sigma = 0.5, size = 64, sweeps = 40 }
        local spec = { name = "w", title = "", columns = { "x" }, rows = {}, runs = { short } }
        support.contains(support.printed(fh.table, spec), "too few round trips")
    end)
end)

describe("a figure", function()
    support.in_scratch(setup, teardown)
    local points = { { 1, fh.estimate(1, 0.1) }, { 2, 3 } }

    it("takes a title, labels and a path as text, whatever they hold", function()
        local name = "<" .. HOSTILE
        support.printed(fh.plot, {
            name = name,
            title = HOSTILE,
            x = { label = fh.math("T_{c} " .. HOSTILE) },
            y = { label = "|touch ran" },
            { points = points, label = HOSTILE },
        })
        assert.same({ name .. ".pdf", name .. ".png", name .. ".svg" }, files.list("plots", ""))
        assert.same({ "plots" }, files.list(".", ""))
        support.contains(
            files.read("plots/" .. name .. ".svg"),
            "`touch ran` $(touch ran) @x 'a' \"b\" \\ c_d^e"
        )
    end)

    it("refuses text where a number or a keyword belongs", function()
        support.refuses("number", fh.plot, { name = "n", { points = { { 1, 1 } } }, x = { from = "`id`" } })
        support.refuses("legend", fh.plot, { name = "n", legend = "top; !id", { points = points } })
        support.refuses("'titel'", fh.plot, { name = "n", titel = "x" })
    end)

    it("that the disk cuts short is an error", function()
        files.write(
            "draw.lua",
            'require("flathist").plot { name = "cut", { points = { { 1, 1 }, { 2, 2 } } } }'
        )
        local result = support.shell("trap '' XFSZ; ulimit -f 4; " .. support.program .. " run draw.lua")
        support.exits(1, "cannot draw plots/cut.svg", result)
        assert.is_false(files.exists "plots/cut.svg")
    end)
end)
