-- The rules by which our numbers are judged against others.
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"

local verdict = {}

--- The distance in combined standard errors, to a tenth, and "agrees" within 3 of them or else "differs".
---@param ours flathist.Estimate?
---@param theirs (flathist.Estimate|number)?
---@return number? distance
---@return string? verdict
function verdict.value(ours, theirs)
    if not ours or not theirs then
        return nil, theirs and "not measured"
    end
    local difference = ours - theirs
    local distance = difference.value == 0 and 0 or difference.value / difference.error
    local rounded = (tonumber(("%.1f"):format(distance)) or distance) + 0.0 -- the sum turns -0 into 0
    return rounded, math.abs(distance) <= 3 and "agrees" or "differs"
end

--- The word alone.
---@param ours flathist.Estimate?
---@param theirs (flathist.Estimate|number)?
---@return string? verdict
function verdict.word(ours, theirs)
    return (select(2, verdict.value(ours, theirs)))
end

--- Ours over theirs, and "comparable" within a factor of 1.5, or else "smaller" or "larger".
---@param ours flathist.Estimate?
---@param theirs (flathist.Estimate|number)?
---@return flathist.Estimate? ratio
---@return string? verdict
function verdict.factor(ours, theirs)
    if not ours or not theirs then
        return nil, theirs and "not measured"
    end
    local ratio = ours / estimate.of(theirs)
    return ratio, ratio.value < 1 / 1.5 and "smaller" or ratio.value > 1.5 and "larger" or "comparable"
end

--- The same with "shorter" and "longer".
---@param ours flathist.Estimate?
---@param theirs (flathist.Estimate|number)?
---@return flathist.Estimate? ratio
---@return string? verdict
function verdict.time(ours, theirs)
    local ratio, word = verdict.factor(ours, theirs)
    return ratio, ({ smaller = "shorter", larger = "longer" })[word] or word
end

--- For a time or an exponent of the paper's: ours over theirs, and a verdict. That is in standard errors if the
--- paper gives an error. Otherwise it is by the factor, which must be missed by two of our errors to count.
---@param ours flathist.Estimate?
---@param theirs (flathist.Estimate|number)?
---@return flathist.Estimate? ratio
---@return string? verdict
function verdict.quoted(ours, theirs)
    local ratio, word = verdict.time(ours, theirs)
    if estimate.is(theirs) then
        return ratio, verdict.word(ours, theirs)
    end
    local missed = ratio and (verdict.less(ratio, 1 / 1.5) == "holds" or verdict.less(1.5, ratio) == "holds")
    return ratio, ratio and word ~= "comparable" and not missed and "undecided" or word
end

--- For a claim that `a` is less than `b`: "holds" or "fails" by two standard errors, or else "undecided".
---@param a (flathist.Estimate|number)?
---@param b (flathist.Estimate|number)?
---@return string
function verdict.less(a, b)
    if not a or not b then
        return "not measured"
    end
    local gap = estimate.of(b) - a
    return gap.value > 2 * gap.error and "holds" or gap.value < -2 * gap.error and "fails" or "undecided"
end

--- For a claim that a law fits: "holds" unless its chi^2 is less likely than three standard errors are.
---@param fit flathist.Fit?
---@return string
function verdict.fits(fit)
    if not fit or fit.dof < 1 then
        return "not measured"
    end
    return engine.chi_squared_tail(fit.chi_squared, fit.dof) >= engine.chi_squared_tail(3 ^ 2, 1) / 2
            and "holds"
        or "fails"
end

--- The word for a value that comes from a fit. A law that fails gives no agreement, however wide its error has become.
---@param ours flathist.Estimate?
---@param theirs (flathist.Estimate|number)?
---@param fit flathist.Fit?
---@return string? verdict
function verdict.fitted(ours, theirs, fit)
    local word = verdict.word(ours, theirs)
    return word == "agrees" and verdict.fits(fit) == "fails" and "poor fit" or word
end

--- For a figure that is given roughly: `factor`, but a miss by less than two of our errors is "undecided".
---@param ours flathist.Estimate?
---@param theirs number?
---@return flathist.Estimate? ratio
---@return string? verdict
function verdict.rough(ours, theirs)
    local ratio, word = verdict.factor(ours, theirs)
    return ratio, select(2, verdict.quoted(ours, theirs)) == "undecided" and "undecided" or word
end

--- For a claim that is made of several: the weakest of their verdicts.
---@param verdicts string[]
---@return string
function verdict.all(verdicts)
    for _, weak in ipairs { "fails", "not measured", "undecided" } do
        for _, each in ipairs(verdicts) do
            if each == weak then
                return weak
            end
        end
    end
    return "holds"
end

return verdict
