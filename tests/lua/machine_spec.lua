local files = require "flathist.files"
local machine = require "flathist.machine"

describe("the limits of a control group", function()
    local root
    local function put(name, text)
        files.write(root .. "/" .. name, text)
    end
    before_each(function()
        root = os.tmpname()
        os.remove(root)
    end)
    after_each(function()
        files.remove_tree(root)
    end)

    it("on memory are the lowest of its own and its parents'", function()
        assert.equal(math.huge, machine.limit("memory", root))
        put("proc/self/cgroup", "0::/slurm/job_7/step_0\n")
        put("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "max\n")
        put("sys/fs/cgroup/slurm/job_8/memory.max", "1000\n")
        assert.equal(math.huge, machine.limit("memory", root))
        for i, group in ipairs { "", "slurm/job_7/", "slurm/job_7/step_0/" } do
            put("sys/fs/cgroup/" .. group .. "memory.max", (10 - i) .. "000000000\n")
            assert.equal((10 - i) * 1e9, machine.limit("memory", root))
        end

        -- Version 1 has a tree for each controller, and a huge number for no limit.
        put("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0\n")
        put("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000\n")
        put("sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", "9223372036854771712\n")
        put("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "6000000000\n")
        assert.equal(6e9, machine.limit("memory", root))
    end)

    it("on processors are a quota over its period", function()
        put("proc/self/cgroup", "0::/pod/box\n")
        put("sys/fs/cgroup/pod/box/cpu.max", "max 100000\n")
        assert.equal(math.huge, machine.limit("cpu", root))
        put("sys/fs/cgroup/pod/cpu.max", "250000 100000\n")
        assert.equal(2.5, machine.limit("cpu", root))

        put("proc/self/cgroup", "6:cpuset:/other\n5:cpu,cpuacct:/box\n")
        for group, quota in pairs { box = "-1", other = "1000" } do
            put("sys/fs/cgroup/cpu/" .. group .. "/cpu.cfs_quota_us", quota .. "\n")
            put("sys/fs/cgroup/cpu/" .. group .. "/cpu.cfs_period_us", "50000\n")
        end
        assert.equal(math.huge, machine.limit("cpu", root))
        put("sys/fs/cgroup/cpu/box/cpu.cfs_quota_us", "200000\n")
        assert.equal(4, machine.limit("cpu", root))
    end)
end)
