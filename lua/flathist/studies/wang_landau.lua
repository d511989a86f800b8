-- The independent Wang-Landau runs behind Figs. 8 and 9 (Sec. VI A), and the scatter of what they learn.
local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local record = require "flathist.runs.record"
local seeds = require "flathist.studies.seeds"

local study = { COARSE_STAGE = 4, COARSE_LN_F = 0.04 }

---@return integer
function study.stages()
    return fh.by_profile { quick = 8, paper = 12 }
end

---@return number
function study.fine_ln_f()
    return lone.ln_f(study.stages())
end

local function smaller_and_reference()
    return table.unpack(fh.simulate { q = 6, sigma = 0.9, size = { 256, 512 } })
end

--- All start from the S(E) of half the size, and share the window that `auto` finds.
---@param final_ln_f number|number[]
---@param only { update: string, schedule: string }? in place of both updates and the flatness rule
---@return flathist.Runs runs
---@return flathist.Run reference a production run of the same model
function study.runs(final_ln_f, only)
    local smaller, reference = smaller_and_reference()
    return fh.simulate {
        only or { update = { "cluster", "single" } },
        q = 6,
        sigma = 0.9,
        size = 512,
        scheme = "wang-landau",
        beta_from = "spline",
        guess = smaller,
        window = ("%.3f:%.3f"):format(reference.lowest_energy, reference.highest_energy),
        final_ln_f = final_ln_f,
        seed = seeds.first(fh.by_profile { quick = 10, paper = 12 }),
        walkers = 1,
        sweeps = 1, -- only the weights are used
    },
        reference
end

--- For each bin, the scatter of S between seeds. S is free up to a constant, so each seed's mean is taken out.
---@param entropies number[][] by seed, and then by bin
---@return flathist.Estimate[]
function study.error_by_bin(entropies)
    local means = fh.map(entropies, function(entropy)
        return fh.mean(entropy).value
    end)
    return fh.map(entropies[1], function(_, bin)
        return seeds.scatter(fh.map(entropies, function(entropy, seed)
            return entropy[bin] - means[seed]
        end))
    end)
end

--- The mean of that over the bins.
---@param entropies number[][]
---@return flathist.Estimate
function study.mean_error(entropies)
    return seeds.jackknife(entropies, function(some)
        return fh.mean(fh.map(study.error_by_bin(some), function(error)
            return error.value
        end)).value
    end)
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
            "S rises once in each sweep. Each stage ends when the histogram is flat, so SSU makes up for its "
            .. "slowness with more sweeps: %s against %s."
        ):format(costs[2], costs[1]),
        ("%d of the %d runs converged."):format(#runs:where { converged = true }, #runs),
    }
end

local function specific_heat(run, entropy, temperature)
    local bins, weight, first, second = run:learned(), 0, 0, 0
    local middle = #bins // 2
    for k, bin in ipairs(bins) do
        local energy = bin.energy - bins[middle].energy
        local w = math.exp(entropy[k] - entropy[middle] - energy / temperature)
        weight, first, second = weight + w, first + w * energy, second + w * energy ^ 2
    end
    return (second / weight - (first / weight) ^ 2) / (run.sites * temperature ^ 2)
end

---@class flathist.LearnedScatter
---@field coarse flathist.Estimate the mean error of S after the stage with COARSE_LN_F,
---@field fine flathist.Estimate and after the last
---@field heat flathist.Estimate the relative error of C_v at the transition
---@field sweeps flathist.Estimate in all stages
---@field seeds integer
---@field cut_short integer the stages that ended at the limit, before they were flat

--- With the rule "equal" every stage has this many sweeps, which is about what CU needs for a flat histogram. With
--- "flat" a stage may take ten times as many: one that ends early can leave an error that no later ln f can mend.
study.STAGE_SWEEPS = 3e4

--- The same by lone walks. Equal stages get four times the paper's seeds.
---@param kind flathist.WalkKind
---@param rule "equal"|"flat"
---@return flathist.LearnedScatter
function study.lone_scatter(kind, rule)
    return record.kept(("visits-%s-%s"):format(kind, rule), function()
        local smaller, reference = smaller_and_reference()
        local count = rule == "equal" and fh.by_profile { quick = 12, paper = 48 } or 12
        local most = (rule == "flat" and 10 or 1) * study.STAGE_SWEEPS
        local walks = lone.walks(reference, kind, count, { guess = smaller })
        local stages = lone.wang_landau(walks, study.stages(), most, rule == "flat" and lone.FLAT or nil)
        local function entropies(stage)
            return fh.map(stages[stage], function(progress)
                return progress.entropy
            end)
        end
        local heats = fh.map(entropies(#stages), function(entropy)
            return specific_heat(reference, entropy, reference.tc_cv.value)
        end)
        local totals, cut_short = fh.range(0, 0, count), 0
        for _, stage in ipairs(stages) do
            for seed, progress in ipairs(stage) do
                totals[seed], cut_short =
                    totals[seed] + progress.sweeps, cut_short + (progress.sweeps == most and 1 or 0)
            end
        end
        return {
            coarse = study.mean_error(entropies(study.COARSE_STAGE)),
            fine = study.mean_error(entropies(#stages)),
            heat = seeds.jackknife(heats, function(some)
                local mean, deviation = fh.mean(some)
                return deviation / mean.value
            end),
            sweeps = fh.mean(totals),
            seeds = count,
            cut_short = cut_short,
        }
    end).rows
end

--- The mean error of S at COARSE_LN_F with CU, if so many walks average their S after each stage, as Zhou and Bhatt's
--- do.
---@param together integer
---@return flathist.Estimate
function study.error_when_averaged(together)
    return record.kept("averaged-" .. together, function()
        local smaller, reference = smaller_and_reference()
        local teams, averages = 12, {}
        local walks = lone.walks(reference, "cluster", teams * together, { guess = smaller })
        for stage = 1, study.COARSE_STAGE do
            local reached = lone.advance(walks, { ln_f = lone.ln_f(stage), flatness = lone.FLAT })
            for team = 1, teams do
                local first, last = (team - 1) * together + 1, team * together
                averages[team] = fh.map(reached[first].entropy, function(_, bin)
                    local sum = 0
                    for member = first, last do
                        sum = sum + reached[member].entropy[bin]
                    end
                    return sum / together
                end)
                for member = first, last do
                    walks[member]:set_weights(averages[team], reached[member].slope)
                end
            end
        end
        return { study.mean_error(averages) }
    end).rows[1]
end

return study
