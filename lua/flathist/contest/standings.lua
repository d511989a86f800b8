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

-- True if every method of a family was too slow, at this size or a smaller one, and that shows it to be dearer than
-- `cost`. Some methods are given more time than others.
local function is_outrun(costs, family, cost)
    local least = {}
    for _, other in ipairs(costs) do
        if other.family == family and other.size <= cost.size then
            least[other.method] = other.too_slow and other.seconds_needed or 0
        end
    end
    for _, seconds in pairs(least) do
        if seconds < 2 * cost.seconds_needed then
            return false
        end
    end
    return next(least) ~= nil
end

-- 1 if the first is cheaper by two errors, -1 if the second is, and 0 for a tie.
local function outcome(first, second)
    return fh.verdict.less(first.sample, second.sample) == "holds" and 1
        or fh.verdict.less(second.sample, first.sample) == "holds" and -1
        or 0
end

local VERBS = { [1] = "wins", [0] = "ties", [-1] = "loses" }

-- Sizes in a row with one result, in words.
local function stretch_phrase(stretch, sizes)
    local from, to = stretch.from, stretch.to
    local range = from == sizes[1] and to == sizes[#sizes] and "at every size"
        or from == to and "at L = " .. from
        or to == sizes[#sizes] and "from L = " .. from
        or ("from L = %d to %d"):format(from, to)
    return VERBS[stretch.result] .. " " .. range
end

--- How a family stands against a rival, as a phrase such as "ties at L = 32, then wins from L = 64", and its gain at
--- the largest size at which both were measured.
---@param costs flathist.Cost[]
---@param family string
---@param rival string
---@param sizes integer[]
---@return string phrase
---@return flathist.Estimate? gain
---@return integer? size of that gain
function standings.duel(costs, family, rival, sizes)
    local stretches, gain, size = {}, nil, nil
    for _, each in ipairs(sizes) do
        local own, other = standings.best(costs, family, each), standings.best(costs, rival, each)
        local result = own and other and outcome(own, other)
            or own and is_outrun(costs, rival, own) and 1
            or other and is_outrun(costs, family, other) and -1
        local last = stretches[#stretches]
        if last and last.result == result then
            last.to = each
        elseif result then
            table.insert(stretches, { result = result, from = each, to = each })
        end
        if own and other then
            gain, size = other.sample / own.sample, each
        end
    end
    local phrases = fh.map(stretches, function(stretch)
        return stretch_phrase(stretch, sizes)
    end)
    return phrases[1] and table.concat(phrases, ", then ") or "cannot be ranked", gain, size
end

--- In words, the method that is among the best on most models.
---@param bests string[][] the names of those, for each model
---@param entrants flathist.Entrant[]
---@return string
function standings.recommendation(bests, entrants)
    local wins, winner = {}, nil
    for _, name in ipairs(fh.join(table.unpack(bests))) do
        wins[name] = (wins[name] or 0) + 1
    end
    for _, entrant in ipairs(entrants) do
        winner = (wins[entrant.name] or 0) > (winner and wins[winner.name] or 0) and entrant or winner
    end
    if not winner then
        return "These runs are too short for a recommendation."
    end
    local text = "Use --update %s --ensemble %s: at the largest size no method gives a cheaper independent sample "
        .. "on %d of %d models."
    return text:format(winner.options.update, winner.options.ensemble, wins[winner.name], #bests)
end

return standings
