local files = require "flathist.files"
local lfs = require "lfs"
local support = require "tests.support"

describe("an installed copy", function()
    support.in_scratch(setup, teardown)

    it("runs a script from any folder, and is removed whole", function()
        local stage = support.quote(lfs.currentdir() .. "/a stage")
        local make = ("make -s -C %s PREFIX=/opt/fh DESTDIR=%s "):format(support.quote(support.home), stage)
        assert.equal(0, support.shell(make .. "install").status)
        assert.is_true(files.exists "a stage/opt/fh/share/man/man1/flathist.1")

        files.write(
            "work/where.lua",
            'print(require("flathist.settings").home, require("flathist").run { q = 2, size = 4 }.path)'
        )
        local result = support.shell(
            "cd work && env -u LUA_PATH -u LUA_CPATH " .. stage .. "/opt/fh/bin/flathist run where.lua"
        )
        assert.matches("a stage/opt/fh/.*share/flathist\tresults/runs/", result.out)

        assert.equal(0, support.shell(make .. "uninstall").status)
        assert.equal("", support.shell("find " .. stage .. " -type f").out)
    end)
end)
