local fh = require "flathist"
local solvable = require "flathist.exact.solvable"
local support = require "tests.support"
local trust = require "flathist.checks.trust"

describe("a solvable model", function()
    local function matches_enumeration(log_z, model)
        local levels = fh.exact.enumerate(model)
        local ours = solvable.averages(log_z, levels.sites)(0.4)
        for _, name in ipairs { "energy", "cv", "free_energy" } do
            assert.near(levels:thermo(0.4)[name], ours[name], 1e-5, name)
        end
    end

    it("matches enumeration", function()
        local star, complete = {}, {}
        for i = 2, 8 do
            star[i - 1] = { 1, i, i / 4 }
            for j = 1, i - 1 do
                table.insert(complete, { i, j, 1 / 8 })
            end
        end
        matches_enumeration(solvable.ring(3, 8), { q = 3, size = 8 })
        matches_enumeration(solvable.tree(4, star), { q = 4, couplings = star })
        matches_enumeration(solvable.complete_graph(5, 8), { q = 5, couplings = complete })
    end)
end)

describe("make trust", function()
    support.in_scratch(setup, teardown)
    local request = { q = 3, size = 8, temperature = 0.7, sweeps = 1e4 }

    it("passes right answers, and fails those of a ring with other spins", function()
        local function passes(q)
            local trial =
                trust.measure({ "ring", request, 0.7, solvable.averages(solvable.ring(q, 8), 8) }, 6)
            return (select(3, trust.judge(trial, 6)))
        end
        assert.same({ true, false }, { passes(3), passes(3.3) })
    end)

    it("allows the far results that Student's t gives, and no more", function()
        local function passes(far, seeds)
            local distances = fh.map(fh.range(1, 6000, 6000), function(seed)
                return { seed = seed, value = far[seed] or 1 }
            end)
            return (select(3, trust.judge({ ample = 1, distances = distances }, seeds)))
        end
        assert.same({ true, false, false }, { passes { 5.5 }, passes { 5.5, -5.5 }, passes { 6.5 } })
        assert.same({ false, false }, { passes({ 6.5 }, 40), passes({ 0 / 0 }, 40) })
    end)

    it("fails errors that are too large, and runs that warn of everything", function()
        local function trial(distance, ample)
            return {
                ample = ample,
                distances = fh.map(fh.range(1, 40, 40), function(seed)
                    return { seed = seed, value = distance * (seed % 2 * 2 - 1) }
                end),
            }
        end
        assert.is_true((select(3, trust.judge(trial(1, 1)))))
        assert.is_false((select(3, trust.judge(trial(0.7, 1)))))
        assert.is_false((select(3, trust.judge(trial(1, 0.9)))))
    end)
end)
