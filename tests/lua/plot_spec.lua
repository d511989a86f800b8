local axis = require "flathist.plot.axis"
local fh = require "flathist"
local legend = require "flathist.plot.legend"
local panel = require "flathist.plot.panel"
local text = require "flathist.output.text"

local function room_for(label)
    return 0.05 + 0.02 * text.width(text.plain(label))
end

local function labels_of(ticks)
    return fh.collect(ticks, function(tick)
        return tick[2] and text.plain(tick[2])
    end)
end

describe("an axis", function()
    it("keeps its points off the frame, and its labels apart, for any range", function()
        math.randomseed(1)
        for _ = 1, 2000 do
            local given = { log = ({ false, true, 2 })[math.random(3)] }
            local low = 10 ^ (30 * math.random() - 15) * (given.log and 1 or math.random(-1, 1))
            local high = low + math.max(math.abs(low), 1e-15) * 10 ^ (14 * math.random() - 7)
            given.from = math.random(3) == 1 and low or nil
            local scale = axis.scale(given, { low, high }, { low, high })
            assert.near(0.035, axis.place(scale, low), 0.02)
            assert.near(0.955, axis.place(scale, high), 0.01)
            local last, count = nil, 0
            for _, tick in ipairs(axis.ticks(scale, room_for)) do
                if tick[2] and last then
                    local gap = axis.place(scale, tick[1]) - axis.place(scale, last[1])
                    assert.is_true(gap >= (room_for(tick[2]) + room_for(last[2])) / 2)
                    assert.not_equal(text.plain(last[2]), text.plain(tick[2]))
                end
                last, count = tick[2] and tick or last, count + (tick[2] and 1 or 0)
            end
            assert.is_true(count >= 1, ("%g to %g"):format(low, high))
        end
    end)

    it(
        "labels a short logarithmic range between the decades, and a linear one with equal decimals",
        function()
            local short = axis.scale({ log = true }, { 80, 1500 }, {})
            assert.same({ "100", "200", "500", "1000" }, labels_of(axis.ticks(short, room_for)))
            local linear = axis.scale({ from = -1.8, to = -1.6 }, {}, {})
            assert.same(
                { "−1.80", "−1.75", "−1.70", "−1.65", "−1.60" },
                labels_of(axis.ticks(linear, room_for))
            )
        end
    )

    it("has a range even for one point, or none", function()
        for _, values in ipairs { {}, { 0 }, { 5 }, { 0 / 0, math.huge } } do
            for _, given in ipairs { {}, { log = true }, { from = 0 }, { from = 5 }, { to = 5 } } do
                local scale = axis.scale(given, values, values)
                assert.is_true(scale.from < scale.to)
                assert.is_true(#axis.ticks(scale, room_for) > 0)
            end
        end
    end)
end)

describe("a legend", function()
    it("leaves a place that a line crosses", function()
        local rising = { { 0, 0, 1, 1 } }
        assert.is_true(legend.place("top right", 0.3, 0.2, {}) > 0.6)
        local x, y = legend.place("top right", 0.3, 0.2, rising)
        assert.is_true(x < 0.1 and y > 0.9)
    end)

    it("goes below a panel that has no room for it", function()
        local line = { points = { { 0, 0 }, { 1, 1 } }, label = "a rather long label" }
        local fenced = { line, { x = 0.2 }, { x = 0.5 }, { x = 0.8 } }
        assert.is_true(panel.lay_out(fenced).bottom > panel.lay_out({ line }).bottom)
    end)
end)
