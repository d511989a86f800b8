local fh = require "flathist"
local study = require "flathist.studies.three_states"

local function curve(f)
    return fh.map({ 1, 2, 4, 8, 16, 32, 64 }, function(size)
        return { size, fh.estimate(f(size), 1e-4) }
    end)
end

describe("a curve against the size", function()
    it("turns at the vertex of a parabola in ln L", function()
        local points = curve(function(size)
            return -math.log(size / 11) ^ 2
        end)
        assert.near(11, study.turning_size(points, 1).value, 1e-9)
        assert.is_nil(study.turning_size(points, -1))
    end)

    it("leaves its line where its slope against 1/L has halved", function()
        local flat_from_8 = curve(function(size)
            return -1 / math.min(size, 8)
        end)
        assert.near(8, study.departure_size(flat_from_8).value, 1e-9)
        assert.is_nil(study.departure_size(curve(function(size)
            return -1 / size
        end)))
    end)

    it("has the local exponents of its power law", function()
        local exponents = study.local_exponents(curve(math.sqrt))
        assert.equal(6, #exponents)
        for _, point in ipairs(exponents) do
            assert.near(0.5, point[2].value, 1e-9)
        end
    end)
end)
