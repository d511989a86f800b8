-- Wang-Landau as the paper describes it, by walks that each work alone (engine/learn/lone_walk.h). The paper raises S
-- "after each visit". For single spins that may be each sweep or each attempt, so there are three kinds of walk.
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local fh = require "flathist"
local settings = require "flathist.settings"

local lone = { KINDS = { "cluster", "sweeps", "attempts" } }

lone.NAMES = { cluster = "CU", sweeps = "SSU, a visit each sweep", attempts = "SSU, a visit each attempt" }

--- The paper's first ln f, and what divides it after each stage.
lone.FIRST_LN_F, lone.DIVISOR = 5, 5

--- A histogram is flat when its lowest bin has this much of the mean.
lone.FLAT = 0.7

-- While ln f is larger than this, S is too rough for a spline, and the bonds keep the beta(E) that they began with.
local ROUGH_LN_F = 0.01

---@alias flathist.WalkKind "cluster"|"sweeps"|"attempts"

---@class flathist.WalkOptions
---@field guess flathist.Run? the first S(E) is scaled up from this smaller run,
---@field start "nothing"|"predictor"|nil or is zero; by default it is that of the run
---@field marks number[]? two pairs of energies per spin, between which passages are counted

---@class flathist.Stage
---@field ln_f number
---@field most_sweeps number?
---@field flatness number? it ends once the lowest bin has this much of the mean
---@field until_ground boolean?

---@class flathist.Progress
---@field entropy number[]
---@field slope number[]
---@field first_visit number[] in sweeps; 0 for never
---@field sweeps integer of the stage
---@field passages number[] in the stage, for each pair of marks

--- One walk for each of the first seeds, on the model and the bins of a run.
---@param run flathist.Run
---@param kind flathist.WalkKind
---@param count integer
---@param options flathist.WalkOptions?
---@return userdata[]
function lone.walks(run, kind, count, options)
    options = options or {}
    local zeros = fh.range(0, 0, #run:learned())
    return fh.map(fh.range(1, count, count), function(seed)
        local rules = {
            seed = seed,
            single = kind ~= "cluster",
            each_attempt = kind == "attempts",
            predictor = options.start == "predictor",
            marks = options.marks or { 0, 0, 0, 0 },
        }
        local walk = engine.lone_walk(run.stored, rules, options.guess and options.guess.stored)
        if options.start then
            walk:set_weights(zeros, zeros)
        end
        return walk
    end)
end

--- Takes all the walks through one stage, on all cores.
---@param walks userdata[]
---@param stage flathist.Stage
---@return flathist.Progress[]
function lone.advance(walks, stage)
    if engine.clock() > settings.deadline then
        failure.raise(
            75,
            "stopped by the time limit; the same command repeats only the unfinished set of walks"
        )
    end
    local order = { ln_f = stage.ln_f, until_ground = stage.until_ground }
    order.most_sweeps, order.flatness = stage.most_sweeps or 1e7, stage.flatness or math.huge
    engine.advance(walks, order, settings.cores())
    return fh.map(walks, function(walk)
        return walk:progress()
    end)
end

---@param stage integer from 1
---@return number
function lone.ln_f(stage)
    return lone.FIRST_LN_F / lone.DIVISOR ^ (stage - 1)
end

--- The paper's schedule, with beta(E) from a spline of S.
---@param walks userdata[]
---@param stages integer
---@param most_sweeps number of a stage
---@param flatness number? that ends one sooner
---@return flathist.Progress[][] by stage, and then by walk
function lone.wang_landau(walks, stages, most_sweeps, flatness)
    return fh.map(fh.range(1, stages, stages), function(_, stage)
        local ln_f = lone.ln_f(stage)
        local reached = lone.advance(walks, { ln_f = ln_f, most_sweeps = most_sweeps, flatness = flatness })
        for position, walk in ipairs(ln_f <= ROUGH_LN_F and walks or {}) do
            walk:set_weights(reached[position].entropy)
            reached[position] = walk:progress()
        end
        return reached
    end)
end

return lone
