local fh = require "flathist"
local lone = require "flathist.studies.lone_walks"
local support = require "tests.support"

describe("a lone Wang-Landau walk", function()
    support.in_scratch(setup, teardown)
    local run
    setup(function()
        run = fh.run { q = 3, sigma = 0.5, size = 48, window = "-2.0:-1.0", bins = 16, sweeps = 4e5 }
    end)

    for _, kind in ipairs(lone.KINDS) do
        it(("learns the ln g of production, as %s"):format(lone.NAMES[kind]), function()
            local stages = lone.wang_landau(
                lone.walks(run, kind, 10, { guess = fh.run { q = 3, sigma = 0.5, size = 24, sweeps = 1e4 } }),
                kind == "attempts" and 10 or 8,
                1e5,
                lone.FLAT
            )
            local learned = fh.mean(fh.map(stages[#stages], function(progress)
                return progress.entropy[14] - progress.entropy[3]
            end))
            local bins = run:learned()
            local measured = run:jackknife(function(resample)
                local sampled = fh.points(resample:histogram(), "bin", "share")
                return bins[14].entropy
                    - bins[3].entropy
                    + math.log(sampled[14][2].value / sampled[3][2].value)
            end)
            support.agrees(learned, measured, "the rise of S")
            assert.is_true(learned.error < 0.1)
        end)
    end

    it("reaches low energies far sooner with the predictor, if ln f is small", function()
        local function sweeps(start)
            local walks = lone.walks(run, "sweeps", 8, { start = start })
            return fh.mean(
                fh.map(lone.advance(walks, { ln_f = 0.01, until_ground = true }), function(progress)
                    return progress.sweeps
                end)
            )
        end
        assert.equal("holds", fh.verdict.less(10 * sweeps "predictor", sweeps "nothing"))
    end)

    it("has events that give the energy of its spins", function()
        local comparison = require("flathist.checks.model_checks").events(1024, 2e-4)[1]
        assert.is_true(comparison.passed, tostring(comparison.measured))
    end)
end)
