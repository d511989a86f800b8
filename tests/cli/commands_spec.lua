local dkjson = require "dkjson"
local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

local function lines_of(text)
    local lines = {}
    for line in text:gmatch "[^\n]+" do
        table.insert(lines, line)
    end
    return lines
end

describe("the commands", function()
    support.in_scratch(setup, teardown)
    local model = "--q 10 --lattice square --size 8 "
    local summary
    setup(function()
        summary = support.json("simulate --window=full --sweeps 3e5 --output run.h5 " .. model)
    end)

    it("simulate prints every estimate with its error", function()
        for name in
            ("tc_cv cv_max tc_chi chi_max binder_max interface_free_energy tunneling_time tau_eff"):gmatch "%S+"
        do
            assert.is_true(summary[name].error > 0 and summary[name].error < summary[name].value, name)
        end
        assert.is_true(summary.acceptance > 0.3 and summary.round_trips >= 20 and summary.ns_per_spin > 0)
        assert.same({ true, {} }, { summary.reliable, summary.warnings })
    end)

    it("simulate gives null for what does not exist, and still exits with 0", function()
        local result = support.json("simulate --sweeps 8 --output short.h5 " .. model)
        assert.equal(dkjson.null, result.interface_free_energy)
        assert.is_false(result.reliable)
    end)

    it("thermo finds the peak that simulate reported", function()
        local row = support.json(("thermo run.h5 --temperature %.17g"):format(summary.tc_cv.value))
        assert.near(summary.cv_max.value, row.cv.value, 1e-9)
        assert.is_true(row.reliable and row.free_energy.value < row.energy.value)
    end)

    it("thermo prints a range as CSV, with both ends", function()
        local lines = lines_of(support.output "thermo run.h5 --temperature 0.6:0.9:0.1")
        assert.equal(5, #lines)
        assert.matches("^temperature,energy,energy_error,", lines[1])
        assert.matches("^0.9,.*%d,true,%d", lines[5])
    end)

    it("dos counts the ground states", function()
        local lines = lines_of(support.output "dos run.h5")
        assert.equal("energy,ln_g,error,beta,beta_error", lines[1])
        local energy, ln_g, error = lines[2]:match "(.-),(.-),(.-),"
        assert.equal(-128, tonumber(energy))
        support.agrees(fh.estimate(tonumber(ln_g), tonumber(error)), math.log(10))
    end)

    it("show prints from the file what simulate printed, and a row for each of several files", function()
        assert.same(summary, support.json "show run.h5")
        assert.same(
            { "run.h5", 10, "full" },
            { summary.path, summary.parameters.q, summary.parameters.window }
        )
        support.output "simulate --q 2 --size 8 --sigma 0.5 --sweeps 100 --output '=a,b.h5'"
        local several = support.flathist "show run.h5 '=a,b.h5'"
        local lines = lines_of(several.out)
        assert.equal(3, #lines)
        support.contains(lines[2], ("%.17g"):format(summary.tc_cv.value):sub(1, 12))
        assert.equal(select(2, lines[1]:gsub(",", "")), select(2, lines[2]:gsub(",", "")))
        support.contains(lines[3], [["'=a,b.h5",]])
        support.contains(several.err, "warning: =a,b.h5: ")
        assert.equal(0.5, support.json("show run.h5 '=a,b.h5'")[2].parameters.sigma)
    end)

    it("run hands a script its arguments", function()
        files.write("echo.lua", "io.write(table.concat(arg, '|', 0), select('#', ...))")
        assert.equal("echo.lua|16|a b2", support.output "run echo.lua 16 --quiet 'a b'")
        assert.equal("echo.lua|--j|-12", support.output "run echo.lua -- --j -1")
        support.exits(2, "takes no arguments", support.flathist "run table2 paper")
    end)

    it("plot draws several runs under a name of their own", function()
        support.output "simulate --q 10 --lattice square --size 6 --sweeps 3e4 --output six.h5"
        support.output "plot six.h5 run.h5 --output sizes"
        support.contains(files.read "plots/sizes.svg", "L=6")
        support.contains(files.read "plots/sizes.svg", "L=8")
    end)

    it("plot draws a sheet, also of a run that is too short", function()
        support.output "plot run.h5"
        support.contains(files.read "plots/run.svg", "acceptance rate")
        support.output("simulate --sweeps 8 --output short.h5 " .. model)
        support.output "plot short.h5"
        support.contains(files.read "plots/short.svg", "not reliable")
    end)

    it("--weights serves the same model, and no other", function()
        support.output("simulate --update single --sweeps 1e3 --weights run.h5 --output reuse.h5 " .. model)
        assert.equal(fh.open("run.h5"):learned()[9].entropy, fh.open("reuse.h5"):learned()[9].entropy)
        local other = "simulate --q 9 --lattice square --size 8 --weights run.h5 --output other.h5"
        support.exits(2, "q is 10 there, not 9", support.flathist(other))
    end)

    it("a coupling file is known by its values, and stored with the run", function()
        files.write("a.txt", "0 1 1\n1 2 0.5\n2 0 1\n")
        files.write("b.csv", "i;j;J\r\n3;2;0,5\r\n1;3;1\r\n1;2;1\r\n")
        local first = support.json "simulate --q 3 --couplings a.txt --sweeps 1e4 --output graph.h5"
        assert.same(first, support.json "simulate --q 3 --couplings b.csv --sweeps 1e4 --output graph.h5")
        support.contains(support.shell("h5dump -d couplings/strength graph.h5").out, "1, 1, 0.5")
    end)

    it("help, the version and the man page print", function()
        support.contains(support.output "simulate --help", "--time-limit")
        support.contains(support.output "--version", "flathist " .. fh.version)
        support.contains(support.output "manual", ".SS thermo")
    end)
end)
