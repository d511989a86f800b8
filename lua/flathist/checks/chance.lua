-- Draws for the random test. Numbers get three digits, so that a command that holds them stays short.
local chance = {}

---@param probability number
---@return boolean
function chance.happens(probability)
    return math.random() < probability
end

---@generic T
---@param list T[]
---@return T
function chance.one_of(list)
    return list[math.random(#list)]
end

---@param value number
---@return number
function chance.rounded(value)
    return tonumber(("%.3g"):format(value))
end

--- Evenly in the logarithm.
---@param least number
---@param most number
---@return number
function chance.real(least, most)
    return chance.rounded(least * (most / least) ^ math.random())
end

--- Evenly in the logarithm, with both ends.
---@param least integer
---@param most integer
---@return integer
function chance.whole(least, most)
    return math.floor(least * ((most + 1) / least) ^ math.random())
end

return chance
