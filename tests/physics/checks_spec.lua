-- The short form of `make check`.
local checks = require "flathist.checks"
local models = require "flathist.checks.model_checks"
local support = require "tests.support"

local function all_pass(comparisons)
    assert.is_true(#comparisons > 0)
    for _, c in ipairs(comparisons) do
        assert.is_true(c.passed, ("%s: %s against %s"):format(c.name, c.measured, c.exact))
        assert.is_true(not c.measured or c.measured.error < 0.2 * math.max(0.1, math.abs(c.exact)), c.name)
    end
end

describe("the engine", function()
    support.in_scratch(setup, teardown)

    it("agrees with enumeration", function()
        all_pass(checks.enumerated(5e4))
    end)

    it("agrees with Kaufman", function()
        all_pass(checks.kaufman(2e5))
    end)

    it("agrees with Kaufman with several windows, and when those runs are merged", function()
        all_pass(checks.windows(2e5))
    end)

    it("agrees with the exact averages of continuous spins", function()
        all_pass(models.continuous(2e5))
    end)

    it("agrees with enumeration on every lattice and boundary", function()
        all_pass(models.lattices(5e4))
    end)

    it("agrees with the transfer operator of vectors in a field", function()
        all_pass(models.vectors_in_fields(1e5))
    end)

    it("finds the ground states of glasses, and counts them", function()
        all_pass(models.glasses(4, 3, 1e5))
    end)

    it("learns graphs whose couplings span three decades", function()
        all_pass(checks.uneven_graphs(12))
    end)

    it("finds the first-order transition of ten states", function()
        all_pass(checks.first_order(10, { 12, 16, 20 }, 60))
    end)
end)
