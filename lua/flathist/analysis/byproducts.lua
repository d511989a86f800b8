-- What a run has measured on request, in rows.

-- Where the means of one temperature lie, as in engine/ensemble/byproduct_sums.h.
local MOMENT, DIRECT_MOMENT, CORRELATION, DIRECT_CORRELATION, SIZES = 2, 3, 4, 20, 36

local function add_cluster_estimates(found, means, sites)
    found.moment, found.direct_moment = means[MOMENT].value, means[DIRECT_MOMENT].value
    found.correlation, found.cluster_sizes = {}, {}
    for n, row in ipairs(means) do
        found.correlation[n] = row.mode
            and {
                distance = row.mode,
                value = means[CORRELATION + n - 1].value,
                direct = means[DIRECT_CORRELATION + n - 1].value,
            }
        found.cluster_sizes[n] = 1 << n - 1 <= sites
                and { size = 1 << n - 1, value = means[SIZES + n - 1].value }
            or nil
    end
end

--- Whatever the run can give at this temperature.
---@param run flathist.Run
---@param temperature number
---@return table
local function byproducts(run, temperature)
    local found = { structure_factor = run.structure_factor and {} or nil }
    for n, row in ipairs(run.structure_factor and run.stored:byproducts(temperature) or {}) do
        found.structure_factor[n] = row.mode and row
    end
    for _, own in ipairs(run.clusters_at or {}) do
        if own == temperature then
            add_cluster_estimates(found, run.stored:byproducts(temperature, true), run.sites)
        end
    end
    return found
end

return byproducts
