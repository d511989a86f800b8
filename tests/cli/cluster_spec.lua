-- Launchers, time limits and the other ways of a cluster.
local fh = require "flathist"
local files = require "flathist.files"
local settings = require "flathist.settings"
local shared = require "flathist.cli.shared"
local support = require "tests.support"

local SIMULATE = support.program .. " simulate --q 2 --size 8 --sweeps 1e3 --quiet "

local function on_ranks(count, command)
    return support.shell(
        ("%s -n %d sh -c %s"):format(
            support.mpirun,
            count,
            support.quote("r=$OMPI_COMM_WORLD_RANK; " .. command)
        )
    )
end

local function succeeds(result)
    assert.equal(0, result.status, result.err)
    return result
end

local function occurrences(text, pattern)
    return select(2, text:gsub(pattern, ""))
end

describe("under mpirun", function()
    support.in_scratch(setup, teardown)
    local with_mpi = support.has_open_mpi() and it or pending

    with_mpi("ranks with different commands each run their own", function()
        succeeds(on_ranks(3, SIMULATE .. "--seed 1$r --output farm$r.h5"))
        for rank = 0, 2 do
            assert.equal(10 + rank, fh.open(("farm%d.h5"):format(rank)).seed)
        end
    end)

    with_mpi("one command in different folders is different commands", function()
        succeeds(on_ranks(2, "mkdir in$r && cd in$r && " .. SIMULATE .. "--output run.h5"))
        assert.same({ 1000, 1000 }, { fh.open("in0/run.h5").sweeps_done, fh.open("in1/run.h5").sweeps_done })
    end)

    with_mpi("ranks with the same command share it, while another fails", function()
        local long = support.program
            .. " simulate --q 3 --sigma 0.5 --size 300 --sweeps 4e4 --quiet --output "
        support.exits(
            2,
            "size",
            on_ranks(
                3,
                ("[ $r = 0 ] && exec %s --output none.h5 --size 1; %s team.h5"):format(SIMULATE, long)
            )
        )
        support.contains(support.shell("h5dump -a workers team.h5").out, "(0): 2")
        succeeds(support.shell(long .. "alone.h5"))
        assert.equal(support.output "dos alone.h5", support.output "dos team.h5")
    end)

    with_mpi("--no-mpi lets every process run a script", function()
        files.write("own.lua", 'print("rank " .. os.getenv "r")')
        local out = succeeds(on_ranks(2, "export r; " .. support.program .. " run own.lua --no-mpi")).out
        assert.same({ 1, 1 }, { occurrences(out, "rank 0"), occurrences(out, "rank 1") })
    end)

    with_mpi("os.exit finalises MPI", function()
        files.write("exit.lua", 'print "once" os.exit(0)')
        assert.equal("once\n", succeeds(on_ranks(2, support.program .. " run exit.lua")).out)
    end)

    local with_binding = support.has_program "taskset" and with_mpi or pending
    with_binding("threads of a helper that is bound to one core get one warning", function()
        local bind = "[ $r = 0 ] || taskset -pc $(taskset -pc $$ | sed 's/.*[ ,-]//') $$; "
        local result = succeeds(on_ranks(2, bind .. SIMULATE .. "--jobs 2 --output bound.h5"))
        assert.equal(1, occurrences(result.err, "2 threads of a rank are bound to one core"))
    end)

    with_mpi("of another MPI, the launcher is named", function()
        local alone = "OMPI_MCA_ess_singleton_isolated=1 OMPI_MCA_pml=ob1 OMPI_MCA_btl=self "
        local result = support.shell(alone .. "PMI_SIZE=4 PMI_RANK=1 " .. SIMULATE .. "--output foreign.h5")
        support.exits(1, "mpiexec started 4 processes, but flathist was built with Open MPI", result)
        assert.is_false(files.exists "foreign.h5")
    end)
end)

describe("under srun without PMI", function()
    support.in_scratch(setup, teardown)

    it("several tasks simulate only with --no-mpi", function()
        local srun = "SLURM_STEP_NUM_TASKS=3 "
        support.exits(
            1,
            "srun started 3 processes, but without PMI",
            support.shell(srun .. SIMULATE .. "--output a.h5")
        )
        assert.is_false(files.exists "a.h5")
        succeeds(support.shell(srun .. SIMULATE .. "--output a.h5 --no-mpi"))
        for _, command in ipairs { " dos a.h5", " dos a.h5 --no-mpi", " --no-mpi dos a.h5" } do
            support.contains(succeeds(support.shell(srun .. support.program .. command)).out, "ln_g")
        end
    end)

    it("one task needs nothing", function()
        succeeds(support.shell("SLURM_STEP_NUM_TASKS=1 " .. SIMULATE .. "--output b.h5"))
    end)
end)

describe("a time", function()
    local before = settings.checkpoint_interval
    teardown(function()
        settings.checkpoint_interval = before
    end)

    it("may have a unit, or any of Slurm's forms", function()
        for text, seconds in pairs {
            ["90"] = 90,
            ["1e-3"] = 0.001,
            ["1.5m"] = 90,
            ["2d"] = 172800,
            ["45:00"] = 2700,
            ["90:5"] = 5405,
            ["12:00:01"] = 43201,
            ["1-12"] = 129600,
            ["1-0:30"] = 88200,
            ["2-00:00:00"] = 172800,
            ["0-01:02:03"] = 3723,
            UNLIMITED = math.huge,
        } do
            shared.apply_execution { checkpoint_every = text }
            assert.equal(seconds, settings.checkpoint_interval, text)
        end
    end)

    it("is refused in any other", function()
        for _, text in ipairs {
            "",
            "0",
            "0:00",
            "-5",
            "1-",
            "1:",
            ":30",
            "1-2-3",
            "1:2:3:4",
            "1:30m",
            "1.5:00",
        } do
            support.refuses(("not '%s'"):format(text), shared.apply_execution, { time_limit = text })
        end
    end)

    it("has help that says where Slurm differs", function()
        support.contains(
            support.output("run --help"):gsub("%s+", " "),
            "is seconds, though Slurm reads it as minutes"
        )
    end)
end)
