-- Finds a place for the legend that nothing crosses. Lengths are shares of the frame.
local failure = require "flathist.failure"

---@alias flathist.Stroke number[] x and y of one end, and then of the other

local PLACES = {
    "top right",
    "top left",
    "bottom right",
    "bottom left",
    "top center",
    "bottom center",
    "center right",
    "center left",
}
local WORDS = { top = true, bottom = true, left = true, right = true, center = true, below = true }
local INSET = 0.05

local legend = {}

-- The stretch that a legend takes along one side.
local function extent(length, at_start, at_end)
    local from = at_start and 0 or at_end and 1 - length - INSET or (1 - length - INSET) / 2
    return from, from + length + INSET
end

local function is_clear(left, right, bottom, top, strokes)
    for _, stroke in ipairs(strokes) do
        local x, y, dx, dy = stroke[1], stroke[2], stroke[3] - stroke[1], stroke[4] - stroke[2]
        local steps = math.ceil(50 * math.min(20, math.abs(dx) + math.abs(dy))) + 1
        for step = 0, steps do
            local at_x, at_y = x + dx * step / steps, y + dy * step / steps
            if at_x > left and at_x < right and at_y > bottom and at_y < top then
                return false
            end
        end
    end
    return left >= 0 and bottom >= 0
end

--- Refuses a wish that is not made of gnuplot's words for a place.
---@param wish string?
function legend.check(wish)
    for word in tostring(wish or ""):gmatch "%S+" do
        if not WORDS[word] then
            failure.bad_input("legend is made of top, bottom, left, right, center and below, not '%s'", word)
        end
    end
end

--- The upper left corner of the place that was wished for if it is clear, or else of the first that is. Nil if there
--- is none inside the frame.
---@param wish string?
---@param width number
---@param height number
---@param strokes flathist.Stroke[] all that is drawn
---@return number? x
---@return number? y
function legend.place(wish, width, height, strokes)
    for _, place in ipairs { wish or PLACES[1], table.unpack(PLACES) } do
        local left, right = extent(width, place:find "left", place:find "right")
        local bottom, top = extent(height, place:find "bottom", place:find "top")
        if is_clear(left, right, bottom, top, strokes) then
            return left + INSET / 2, top - INSET * 0.7
        end
    end
end

return legend
