-- The spins of a lattice as rows of pixels. A chain is folded, and of a solid one layer of cells is seen from above.
local couplings = require "flathist.couplings"

local layer = {}

-- A site gets so many pixels across, unless the picture would then be wider than the second number.
local FINEST, WIDEST, BLANK = 10, 500, 0 / 0

local function grid(width, height, hue_at)
    local rows = {}
    for y = 1, height do
        rows[y] = {}
        for x = 1, width do
            rows[y][x] = hue_at(x, y) or BLANK
        end
    end
    return rows
end

local function dot(a, b)
    return a[1] * b[1] + a[2] * b[2] + (a[3] or 0) * (b[3] or 0)
end

-- The places of the first layer's sites, in units of their mean distance, from the lower left corner.
local function places_of(cell, sides)
    local first, second = cell.vectors[1], cell.vectors[2]
    local length = math.sqrt(dot(first, first))
    local skew = dot(first, second) / length
    local height = math.sqrt(dot(second, second) - skew ^ 2)
    local unit, places, left, bottom = math.sqrt(length * height / #cell.sites), {}, math.huge, math.huge
    for n = 0, sides[1] * sides[2] - 1 do
        for _, site in ipairs(cell.sites) do
            local along, across = n % sides[1] + site[1], n // sides[1] + site[2]
            local place = { (along * length + across * skew) / unit, across * height / unit }
            places[#places + 1], left, bottom = place, math.min(left, place[1]), math.min(bottom, place[2])
        end
    end
    places.width, places.height = 0, 0
    for _, place in ipairs(places) do
        place[1], place[2] = place[1] - left + 1, place[2] - bottom + 1
        places.width, places.height =
            math.max(places.width, place[1] + 1), math.max(places.height, place[2] + 1)
    end
    return places
end

-- Each pixel shows the nearest site, if one is within a mean distance.
local function painted(places, hues)
    local scale = math.max(1, math.min(FINEST, WIDEST // math.max(places.width, places.height)))
    local width, nearest, owner = math.ceil(scale * places.width), {}, {}
    for site, place in ipairs(places) do
        local across, up = scale * place[1], scale * place[2]
        for y = math.ceil(up - scale), math.floor(up + scale) do
            for x = math.ceil(across - scale), math.floor(across + scale) do
                local pixel, square = y * (width + 1) + x, (x - across) ^ 2 + (y - up) ^ 2
                if square < (nearest[pixel] or 0.8 * scale ^ 2) then
                    nearest[pixel], owner[pixel] = square, site
                end
            end
        end
    end
    return grid(width, math.ceil(scale * places.height), function(x, y)
        return hues[owner[y * (width + 1) + x]]
    end)
end

---@param run flathist.Run on a lattice
---@param hues number[] of each site
---@return number[][]
function layer.picture(run, hues)
    local dimension, sites, sides = couplings.extent(run)
    if dimension > 1 and run.lattice ~= "square" and run.lattice ~= "cubic" then
        return painted(places_of(couplings.cell(run), sides), hues)
    end
    local width = dimension == 1 and math.ceil(math.sqrt(sites)) or sides[1]
    return grid(width, dimension == 1 and math.ceil(sites / width) or sides[2], function(x, y)
        return hues[(y - 1) * width + x]
    end)
end

return layer
