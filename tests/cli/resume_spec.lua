-- However a run is interrupted or spread out, its numbers are those of one that was left alone.
local files = require "flathist.files"
local support = require "tests.support"

local MODEL = " simulate --q 3 --sigma 0.5 --size 600 --quiet --sweeps 4e5"
local MPIRUN = support.mpirun .. "-n 2 "

local function command(path, options)
    return ("%s%s --output %s %s"):format(support.program, MODEL, path, options or "")
end

local function state_of(path)
    return support.json("status " .. path).runs[1]
end

-- Starts a run that would never end, waits for its first checkpoint, runs `meanwhile`, and sends the signal.
local function interrupted(path, meanwhile, signal)
    local script =
        "%s & pid=$!; until [ -e %s ] || ! kill -0 $pid; do sleep 0.01; done; %s; kill -%s $pid; wait $pid"
    return support.shell(script:format("exec " .. command(path):gsub("4e5", "1e12"), path, meanwhile, signal))
end

describe("a run", function()
    support.in_scratch(setup, teardown)
    local reference

    local function finish(path, line)
        local result = support.shell(line or command(path))
        assert.equal(0, result.status, result.err)
        assert.equal(reference, support.output("dos " .. path))
    end

    setup(function()
        assert.equal(0, support.shell(command("alone.h5", "--jobs 2")).status)
        reference = support.output "dos alone.h5"
    end)

    it("survives SIGKILL in both phases, and a change of --jobs", function()
        math.randomseed(1)
        local killed_in, patience = {}, 0.1
        repeat
            local options = "--checkpoint-every 0.01 --jobs " .. math.random(2)
            local line = ("timeout -s KILL %.3f %s"):format(
                patience * (1 + math.random()),
                command("killed.h5", options)
            )
            local status = support.shell(line).status
            assert(status == 0 or status == 137, status)
            killed_in[files.exists "killed.h5" and state_of("killed.h5").phase or "setup"] = true
            patience = 1.05 * patience
        until status == 0
        assert.is_true(killed_in.learning and killed_in.production)
        finish "killed.h5"
    end)

    it("stops with 75 at the time limit and on a signal, and resumes", function()
        support.exits(75, "time limit", support.shell(command("stopped.h5", "--time-limit 0.001")))
        assert.same({ "learning", false }, { state_of("stopped.h5").phase, state_of("stopped.h5").running })
        for _, signal in ipairs { "INT", "TERM", "USR1" } do
            os.remove "stopped.h5"
            support.exits(75, "SIG" .. signal, interrupted("stopped.h5", ":", signal))
        end
        finish "stopped.h5"
    end)

    it("is extended by asking for more sweeps", function()
        assert.equal(0, support.shell((command("longer.h5"):gsub("4e5", "123457"))).status)
        finish "longer.h5"
    end)

    it("has one writer, and shows its status meanwhile", function()
        local meanwhile = ("%s status busy.h5; %s; echo second: $?"):format(
            support.program,
            command "busy.h5"
        )
        local result = interrupted("busy.h5", meanwhile, "TERM")
        support.contains(result.out, "running")
        support.contains(result.out, "second: 1")
        support.exits(75, "busy.h5 is being written by another process", result)
    end)

    local with_mpi = support.has_open_mpi() and it or pending
    with_mpi("is the same on two ranks", function()
        finish("ranks.h5", MPIRUN .. command "ranks.h5")
    end)

    it("with several windows is the same when it is killed, and on any threads or ranks", function()
        local function line(path, options)
            return (command(path, "--windows 5 --walkers 2 " .. options):gsub("4e5", "1e5"))
        end
        local function result(path, launcher, options)
            assert.equal(0, support.shell(launcher .. line(path, options)).status)
            return support.output("dos " .. path)
        end
        local alone, patience = result("windows.h5", "", "--jobs 1"), 0.1
        repeat
            patience = 1.1 * patience
            local killed = ("timeout -s KILL %.3f "):format(patience)
                .. line("cut.h5", "--checkpoint-every 0.01")
        until support.shell(killed).status ~= 137
        assert.equal(alone, result("cut.h5", "", "--jobs 2"))
        assert.equal(alone, result("spread.h5", support.has_open_mpi() and MPIRUN or "", "--jobs 1"))
    end)

    with_mpi("of a graph, with a transition matrix and by-products, is the same on two ranks", function()
        files.write("ring.txt", support.shell("seq 50 | awk '{ print $1, $1 % 50 + 1, 1 + $1 % 3 / 4 }'").out)
        local run =
            " simulate --q 2 --couplings ring.txt --scheme transition-matrix --clusters-at 0.5 --sweeps 2e5"
        support.output(run .. " --output graph1.h5")
        assert.equal(0, support.shell(MPIRUN .. support.program .. run .. " --output graph2.h5").status)
        local options = ".h5 --temperature 0.5"
        assert.equal(
            support.output("byproducts graph1" .. options),
            support.output("byproducts graph2" .. options)
        )
    end)
end)
