-- Rows for `fh.claims`: a statement, the paper's value, ours, and the verdict of one rule.
local verdict = require "flathist.analysis.verdict"

---@alias flathist.ClaimRule fun(text: any, theirs: flathist.Estimate|number, ours: flathist.Estimate?): any[]

local function judged_by(rule)
    return function(text, theirs, ours)
        return { text, theirs, ours, select(2, rule(ours, theirs)) }
    end
end

local claim = {}

---@type flathist.ClaimRule in standard errors
claim.value = judged_by(verdict.value)

---@type flathist.ClaimRule for a rough figure
claim.about = judged_by(verdict.factor)

---@type flathist.ClaimRule the same, with our error taken into account
claim.rough = judged_by(verdict.rough)

---@type flathist.ClaimRule
claim.time = judged_by(verdict.time)

---@type flathist.ClaimRule
function claim.above(text, bound, ours)
    return { text, "above " .. tostring(bound), ours, verdict.less(bound, ours) }
end

---@type flathist.ClaimRule
function claim.below(text, bound, ours)
    return { text, "below " .. tostring(bound), ours, verdict.less(ours, bound) }
end

return claim
