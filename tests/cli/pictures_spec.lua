-- What leaves the program for other eyes: snapshots and exports.
local engine = require "flathist.engine"
local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

describe("a stored run", function()
    support.in_scratch(setup, teardown)
    local run
    setup(function()
        run = fh.run { q = 10, lattice = "square", size = 8, sweeps = 1e5, output = "ten.h5" }
    end)

    it("gives configurations that have the energies asked for", function()
        for _, wanted in ipairs { -1.7, -1.3, -0.9 } do
            local hues, energy = engine.snapshot(run.stored, wanted)
            local equal = 0
            for i = 0, 63 do
                for _, j in ipairs { i // 8 * 8 + (i + 1) % 8, (i + 8) % 64 } do
                    equal = equal + (hues[i + 1] == hues[j + 1] and 1 or 0)
                end
            end
            assert.equal(energy, -equal / 64)
            assert.near(wanted, energy, 0.05)
        end
        support.output "snapshot ten.h5 --energy -1.5,-1 --output two"
        assert.near(-1.5, tonumber(files.read("plots/two.svg"):match "E/N = (%-[%d.]+)"), 0.05)
        support.exits(2, "within the run's window", support.flathist "snapshot ten.h5 --energy 3")
    end)

    it("is exported, and overwrites nothing unasked", function()
        support.output "export ten.h5 --output ten.nc --temperature 0.7:0.75:0.01"
        support.exits(2, "--force", support.flathist "export ten.h5 --output ten.nc")
        support.exits(2, "the run itself", support.flathist "export ten.h5 --output ten.h5 --force")
    end)

    local has_xarray = support.shell("/usr/bin/python3 -c 'import xarray'").status == 0
    (has_xarray and it or pending)("has in xarray the values and the errors that it has here", function()
        files.write(
            "read.py",
            [[
import xarray
run = xarray.open_dataset("ten.nc")
here = run.sel(temperature=0.72)
variance = ((here.cv_resamples - here.cv) ** 2 * run.weight).sum()
print(float(here.cv), float(here.cv_error), float(variance) ** 0.5, run.attrs["tc_cv"], run.attrs["q"])
]]
        )
        local result, cv = support.shell "/usr/bin/python3 read.py", run:thermo(0.72).cv
        local by_resamples = run:jackknife(function(resample)
            return resample:thermo(0.72).cv
        end)
        local next_word = result.out:gmatch "%S+"
        for _, expected in ipairs { cv.value, cv.error, by_resamples.error, run.tc_cv.value, 10 } do
            assert.near(expected, tonumber(next_word() or ""), 1e-9, result.err)
        end
    end)
end)
