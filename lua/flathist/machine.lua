-- What this process may use of its machine. Slurm and containers set their limits by control groups.
local engine = require "flathist.engine"
local files = require "flathist.files"

---@class flathist.Machine
---@field processor string
---@field kernels string
---@field compiler string
---@field cores integer
---@field memory number in bytes
---@field open_files number
---@field mpi boolean? whether the engine was built with it
---@field helpers integer? the other ranks, under MPI
---@field bound_to_one_core boolean
---@field obstacle string? why the launcher's processes cannot work together

local machine = {}

local function numbers_in(path)
    local first, second = (files.read(path) or ""):match "(%S*)%s*(%S*)"
    return tonumber(first) or 0, tonumber(second) or 0
end

-- Each gives 0 or less, or NaN, for a group that has no limit.
local LIMITS = {
    memory = function(folder, version_1)
        return (numbers_in(folder .. (version_1 and "/memory.limit_in_bytes" or "/memory.max")))
    end,
    cpu = function(folder, version_1)
        local quota, period = numbers_in(folder .. (version_1 and "/cpu.cfs_quota_us" or "/cpu.max"))
        return quota / (version_1 and numbers_in(folder .. "/cpu.cfs_period_us") or period)
    end,
}

--- The lowest limit of our control groups and of their parents. Version 1 has a tree for each controller.
---@param controller "memory"|"cpu" for bytes, or cores
---@param root string where /proc and /sys are sought
---@return number
function machine.limit(controller, root)
    local lowest = math.huge
    for names, path in (files.read(root .. "/proc/self/cgroup") or ""):gmatch "%d+:([^:\n]*):([^\n]*)" do
        local version_1 = names ~= ""
        local group = (not version_1 or ("," .. names .. ","):find("," .. controller .. ",", 1, true))
            and path
        while group do
            local limit = LIMITS[controller](
                ("%s/sys/fs/cgroup/%s%s"):format(root, version_1 and controller or ".", group),
                version_1
            )
            lowest, group = limit > 0 and math.min(lowest, limit) or lowest, group:match "^(.*)/"
        end
    end
    return lowest
end

local processor

---@return flathist.Machine
function machine.facts()
    local facts = engine.machine()
    processor = processor or (files.read "/proc/cpuinfo" or ""):match "\nmodel name%s*: ([^\n]*)" or "unknown"
    facts.processor, facts.helpers = processor, facts.helpers and math.tointeger(facts.helpers)
    facts.cores = math.ceil(math.min(facts.cores, machine.limit("cpu", "")))
    facts.memory = math.min(facts.memory, machine.limit("memory", ""))
    return facts
end

return machine
