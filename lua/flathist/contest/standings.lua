-- What the costs of one model say: who beats whom, and from which size.
local fh = require "flathist"

local standings = {}

--- The cheapest of a family at one size.
---@param costs flathist.Cost[]
---@param family string
---@param size integer
---@return flathist.Cost?
function standings.best(costs, family, size)
    local best
    for _, cost in ipairs(costs) do
        local entered = cost.family == family and cost.size == size and cost.sample
        best = entered and (not best or cost.sample.value < best.sample.value) and cost or best
    end
    return best
end

-- True if none of a family made round trips enough, at this size or a smaller one.
local function is_too_slow(costs, family, size)
    for _, cost in ipairs(costs) do
        if cost.family == family and cost.size == size and cost.too_slow == false then
            return false
        end
    end
    return true
end

-- 1 if the first is cheaper by two errors, -1 if the second is, and 0 for a tie.
local function outcome(first, second)
    return fh.verdict.less(first.sample, second.sample) == "holds" and 1
        or fh.verdict.less(second.sample, first.sample) == "holds" and -1
        or 0
end

--- How a family stands against a rival, as a phrase such as "wins from L = 64", and its gain at the largest size at
--- which both were measured.
---@param costs flathist.Cost[]
---@param family string
---@param rival string
---@param sizes integer[]
---@return string phrase
---@return flathist.Estimate? gain
---@return integer? size of that gain
function standings.duel(costs, family, rival, sizes)
    local last, from, first, gain, size
    for _, each in ipairs(sizes) do
        local own, other = standings.best(costs, family, each), standings.best(costs, rival, each)
        local result = own and other and outcome(own, other)
            or own and is_too_slow(costs, rival, each) and 1
            or other and is_too_slow(costs, family, each) and -1
        if result then
            last, from, first = result, result == last and from or each, first or each
        end
        if own and other then
            gain, size = other.sample / own.sample, each
        end
    end
    if not last then
        return "not measured"
    end
    local verb = ({ [1] = "wins", [0] = "ties", [-1] = "loses" })[last]
    return from == first and verb .. " at every size" or ("%s from L = %d"):format(verb, from), gain, size
end

return standings
