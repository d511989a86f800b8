-- The independent Wang-Landau runs behind Figs. 8 and 9 (Sec. VI A).
local fh = require "flathist"

local study = {}

study.COARSE_LN_F = 0.04

---@return number
function study.fine_ln_f()
    return fh.by_profile { quick = 5 / 5 ^ 7, paper = 5 / 5 ^ 11 }
end

--- All start from the S(E) of half the size, and share the window that `auto` finds.
---@param final_ln_f number|number[]
---@param only { update: string, schedule: string }? in place of both updates and the flatness rule
---@return flathist.Runs runs
---@return flathist.Run reference a production run of the same model
function study.runs(final_ln_f, only)
    local smaller, reference = table.unpack(fh.simulate { q = 6, sigma = 0.9, size = { 256, 512 } })
    local seeds = fh.by_profile { quick = 10, paper = 12 }
    return fh.simulate {
        only or {},
        q = 6,
        sigma = 0.9,
        size = 512,
        scheme = "wang-landau",
        beta_from = "spline",
        guess = smaller,
        window = ("%.3f:%.3f"):format(reference.lowest_energy, reference.highest_energy),
        final_ln_f = final_ln_f,
        update = { "cluster", "single" },
        seed = fh.range(1, seeds, seeds),
        walkers = 1,
        sweeps = 1, -- only the weights are used
    },
        reference
end

--- The standard deviation of independent samples, with its error.
---@param samples number[]
---@return flathist.Estimate
function study.scatter(samples)
    local _, deviation = fh.mean(samples)
    return fh.estimate(deviation, deviation / math.sqrt(2 * (#samples - 1)))
end

---@param runs flathist.Runs
---@return string[] notes
function study.notes(runs)
    local costs = fh.map({ "cluster", "single" }, function(update)
        return fh.mean(fh.map(runs:where { update = update, final_ln_f = study.fine_ln_f() }, function(run)
            return run.learning_sweeps_done
        end))
    end)
    return {
        (
            "Each stage ends when the histogram is flat, so SSU makes up for its slowness with more "
            .. "sweeps: %s against %s."
        ):format(costs[2], costs[1]),
        ("%d of the %d runs converged."):format(#runs:where { converged = true }, #runs),
    }
end

return study
