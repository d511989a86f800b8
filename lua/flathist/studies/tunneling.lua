-- The runs and fits behind Table I and Fig. 2. The paper does not give its sizes.
local fh = require "flathist"

local study = {}

-- A chain's sizes start where its histogram has two peaks.
local SIZES = {
    [0.7] = { quick = { 128, 256, 512, 1024 }, paper = { 256, 512, 1024, 2048 } },
    [0.6] = { quick = { 2048, 3072, 4096 }, paper = { 2048, 3072, 4096, 8192 } },
    [0.4] = { quick = { 256, 512, 1024, 2048 }, paper = { 256, 512, 1024, 2048, 4096 } },
    square = { quick = { 12, 16, 24, 32 }, paper = { 12, 16, 24, 32, 48 } },
}

---@class flathist.Tunneling
---@field size integer
---@field distance number E_d - E_o
---@field single flathist.Estimate?
---@field cluster flathist.Estimate?

--- The tunneling times at each size that has two peaks. A short run places shallow peaks poorly, so both
--- updates take those of the long cluster run.
---@param model { lattice: string, q: integer, sigma: number? }
---@return flathist.Tunneling[]
---@return flathist.Runs
function study.times(model)
    local runs = fh.simulate {
        lattice = model.lattice,
        q = model.q,
        sigma = model.sigma,
        boundary = model.lattice == "square" and "helical" or nil,
        size = fh.by_profile(SIZES[model.sigma or model.lattice]),
        { update = "cluster", sweeps = fh.by_profile { quick = 2e6, paper = 4e6 }, round_trips = 200 },
        {
            update = "single",
            sweeps = 2e5,
            round_trips = function(point)
                return point.size > 2048 and 100 or 200
            end,
        },
    }
    local times = {}
    for _, cluster in ipairs(runs:where { update = "cluster", trip_ends = "peaks" }) do
        local ordered, disordered = cluster.energy_ordered, cluster.energy_disordered
        table.insert(times, {
            size = cluster.size,
            distance = cluster.latent_heat.value * cluster.sites,
            single = runs:find({ update = "single", size = cluster.size })
                :tunneling_between(ordered, disordered),
            cluster = cluster.tunneling_time,
        })
    end
    return times, runs
end

return study
