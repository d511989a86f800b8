local fh = require "flathist"
local relaxation = require "flathist.studies.relaxation"
local seeds = require "flathist.studies.seeds"
local strong_chain = require "flathist.studies.strong_chain"

describe("a fitted result", function()
    local function line(bend)
        return fh.map({ 1, 2, 4, 8 }, function(size)
            return { size, fh.estimate(3 + 2 / size + bend / size ^ 2, 0.01) }
        end)
    end

    it("keeps the plain error where the law holds", function()
        local limit, fit = fh.fit.result(line(0), { 0, -1 })
        assert.near(fit[1].error, limit.error, 1e-9)
        assert.equal("agrees", fh.verdict.fitted(limit, 3, fit))
    end)

    it("is widened where it does not, and then cannot agree", function()
        local limit, fit = fh.fit.result(line(1), { 0, -1 })
        local shift = fh.fit.series({ table.unpack(line(1), 2) }, { 0, -1 })[1].value - limit.value
        assert.near(math.sqrt(fit[1].error ^ 2 * fit.chi_squared / 2 + shift ^ 2), limit.error, 1e-12)
        assert.same({ "agrees", "poor fit" }, { fh.verdict.word(limit, 3), fh.verdict.fitted(limit, 3, fit) })
        assert.equal("differs", fh.verdict.fitted(limit, 5, fit))
    end)
end)

describe("a mean over seeds", function()
    it("has the error of their scatter, or their own if that is larger", function()
        local apart = seeds.mean { fh.estimate(10, 0.1), fh.estimate(14, 0.1) }
        local alike = seeds.mean { fh.estimate(12, 3), fh.estimate(12, 4) }
        assert.same({ 12, 2, 12, 2.5 }, { apart.value, apart.error, alike.value, alike.error })
    end)
end)

describe("the equilibrium time", function()
    local function curve(...)
        return fh.join({ 90, 40, 20, 9, 5, 3, 2, 1.5, 1.2 }, { ... })
    end

    it("is read where chi^2/r has reached 1 and stays in its band", function()
        assert.equal(10, relaxation.reading(curve(0.9, 1.3, 1.1)))
        assert.equal(13, relaxation.reading(curve(0.9, 2.1, 1.1, 1, 1.2, 0.8, 1.4)))
    end)

    it("is never extrapolated", function()
        assert.is_nil(relaxation.reading(curve(1.1, 1.1, 1.1)))
        assert.is_nil(relaxation.reading(curve(0.9, 1.3)))
    end)
end)

describe("the least tunneling time", function()
    -- A walk on 20 sites, which rests where it would leave them, takes 2 n (n - 1) steps for a round trip.
    it("is that of a simple random walk, for which a linear f is the best", function()
        math.randomseed(1)
        local rates = fh.map(seeds.first(20), function()
            local place = { math.random(20) }
            for t = 2, 20000 do
                place[t] = math.max(1, math.min(20, place[t - 1] + 2 * math.random(0, 1) - 1))
            end
            return (strong_chain.greatest_rate(place, 1, 20))
        end)
        local time = 1 / fh.mean(rates)
        assert.near(2 * 20 * 19 / 4, time.value, 4 * time.error)
        assert.is_true(time.error < 1)
    end)
end)
