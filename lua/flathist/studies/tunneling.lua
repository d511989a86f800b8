-- The runs and fits behind Table I and Fig. 2. The paper does not give its sizes.
local fh = require "flathist"

local study = {}

---@param model { lattice: string, q: integer, sigma: number? }
---@return integer[]
function study.sizes(model)
    if model.lattice == "chain" then
        -- Three states need larger chains before they show two peaks.
        local smallest = fh.by_profile { quick = 128, paper = 256 } * (model.q == 3 and 2 or 1)
        return { smallest, 2 * smallest, 4 * smallest, 8 * smallest }
    end
    return fh.by_profile { quick = { 12, 16, 24, 32 }, paper = { 16, 24, 32, 48, 64 } }
end

---@param model { lattice: string, q: integer, sigma: number? }
---@return flathist.Runs
function study.runs(model)
    return fh.simulate {
        lattice = model.lattice,
        q = model.q,
        sigma = model.sigma,
        boundary = model.lattice == "square" and "helical" or nil,
        size = study.sizes(model),
        update = { "single", "cluster" },
        sweeps = 2e5,
        round_trips = 200,
    }
end

--- The power of L in the tunneling time; and of the distance E_d - E_o, which on the square lattice is
--- doubled so that the two compare.
---@param runs flathist.Runs
---@return flathist.Fit by_size
---@return flathist.Estimate exponent_by_distance
function study.fits(runs)
    local by_distance = fh.fit.power_law(fh.points(runs, function(run)
        return run.trip_length and run.trip_length.value * run.sites
    end, "tunneling_time"))
    return fh.fit.power_law(fh.points(runs, "size", "tunneling_time")),
        by_distance.exponent * (runs[1].lattice == "square" and 2 or 1)
end

return study
