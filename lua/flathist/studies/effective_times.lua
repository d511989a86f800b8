-- The runs of the six-state chain behind Table II and Figs. 3 and 4 (Sec. IV B). Table III takes their weights.
local fh = require "flathist"

local study = {}

study.SIZES = { 128, 256, 512, 1024 }

-- The error of tau_eff goes as the square root of the time to cross the window, over the sweeps.
local SWEEPS = {
    full = {
        cluster = { quick = { 8e5, 1.5e6, 2.8e6, 5e6 }, paper = { 6e6, 1.2e7, 2.5e7, 4.5e7 } },
        single = { quick = { 1e6, 1.2e6, 2.2e6, 5.6e6 }, paper = { 6e6, 8e6, 2e7, 4.5e7 } },
    },
    auto = { cluster = { paper = { 6e6, 6e6, 6e6, 8e6 } }, single = { paper = { 4e6, 4e6, 6e6, 1e7 } } },
}

local function cases(window, update, only, weights)
    local list = { q = 6, sigma = 0.9, update = update, measure_every = 1 }
    for i, size in ipairs(study.SIZES) do
        local case = { size = size, sweeps = fh.by_profile(SWEEPS[window][update])[i] }
        if not only or size == only then
            case.weights = weights and weights:find { size = size }
            case.window = not weights and window or nil
            table.insert(list, case)
        end
    end
    return list
end

--- Runs of both updates with the same weights, by rising size.
---@param window "full"|"auto"
---@param size integer? only this one
---@return { cluster: flathist.Runs, single: flathist.Runs }
function study.runs(window, size)
    local cluster = fh.simulate(cases(window, "cluster", size))
    return { cluster = cluster, single = fh.simulate(cases(window, "single", size, cluster)) }
end

--- tau_eff against the size.
---@param runs { cluster: flathist.Runs, single: flathist.Runs }
---@return flathist.Times
function study.times(runs)
    return {
        cluster = fh.points(runs.cluster, "size", "tau_eff"),
        single = fh.points(runs.single, "size", "tau_eff"),
    }
end

--- The cluster run on the full window, at any size.
---@param size integer
---@return flathist.Run
function study.stationary(size)
    local long_enough = math.max(1e6, 5e3 * size)
    return fh.run { q = 6, sigma = 0.9, size = size, window = "full", measure_every = 1, sweeps = long_enough }
end

return study
