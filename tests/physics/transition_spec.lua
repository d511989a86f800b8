-- From a model to a conclusion, on small lattices with known answers.
local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"
local theorems = require "flathist.analysis.theorems"

local function estimate(object)
    return fh.estimate(object.value, object.error)
end

describe("transition", function()
    support.in_scratch(setup, teardown)

    it("finds the first-order transition of twenty states, and the same after it was stopped", function()
        local command = "transition --q 20 --lattice square --size 10,6,8 --sweeps 3e5 --quiet --output "
        support.exits(75, "resumes", support.flathist(command .. "stopped --time-limit 1"))
        local found, exact = support.json(command .. "whole"), fh.exact.square(20)
        assert.equal("first", found.order)
        for key, right in pairs {
            tc = exact.temperature,
            latent_heat = exact.latent_heat,
            tension = exact.tension,
        } do
            support.agrees(estimate(found[key]), right, key, 3)
            assert.is_true(found[key].error < (key == "tc" and 0.005 or 0.2) * right)
        end
        assert.is_true(found.reliable and #found.runs == 3 and #found.evidence > 1)
        support.contains(files.read "whole/transition.svg", "first order")
        assert.same(found.tc, support.json(command .. "stopped").tc)
    end)

    it("finds the critical point of two states, with a bound on the latent heat", function()
        local found = fh.transition { q = 2, lattice = "square", size = { 6, 8, 12, 24 }, sweeps = 1e5 }
        assert.equal("continuous", found.order)
        support.agrees(found.tc, fh.exact.transition("square", 2))
        support.agrees(found.nu, 1)
        assert.is_true(found.tc.error < 0.005 and found.nu.error < 0.1 and found.latent_heat_below < 0.2)
        assert.is_nil(found.latent_heat)
    end)

    it("does not take the weak first-order transition of six states for a continuous one", function()
        local found = fh.transition { q = 6, lattice = "square", size = { 12, 16, 24 }, sweeps = 1e5 }
        assert.equal("undecided", found.order)
        assert.is_true(found.latent_heat_below > fh.exact.square(6).latent_heat)
        support.contains(found.evidence[#found.evidence], "Sizes up to about L = ")
    end)

    it("finds the BKT transition of XY spins", function()
        local model =
            { spin = "vector", components = 2, lattice = "square", size = { 6, 8, 16 }, sweeps = 1e5 }
        local found = fh.transition(model)
        assert.equal("bkt", found.order)
        support.agrees(found.tc, 0.8929) -- Hasenbusch, cond-mat/0502556
        assert.is_true(found.tc.error < 0.03)
    end)

    it("finds none in a chain", function()
        local found = fh.transition { q = 2, size = { 8, 12, 16 }, sweeps = 1e4 }
        assert.equal("none", found.order)
        assert.is_nil(found.tc)
    end)

    it("knows which models cannot order", function()
        assert.is_nil(theorems({ q = 2, size = 8, sigma = 1 }).no_order)
        assert.is_true(theorems({ q = 2, size = 8, sigma = 1.1 }).no_transition)
        assert.is_true(theorems({ spin = "vector", size = 8, sigma = 1 }).no_transition)
        assert.is_nil(theorems({ spin = "vector", lattice = "square", size = 8, sigma = 1.9 }).no_order)
        local nematic = theorems { spin = "nematic", lattice = "triangular", size = 8 }
        assert.is_true(nematic.no_order and not nematic.no_transition and not nematic.planar)
        assert.is_true(
            theorems({ spin = "vector", lattice = "square", size = 8, couplings = print }).may_not_order
        )
    end)

    it("refuses what cannot give a conclusion", function()
        support.refuses("three sizes or more", fh.transition, { q = 2, size = 8 })
        support.refuses(
            "three graphs",
            fh.transition,
            { q = 2, couplings = { { 1, 2 }, { 2, 3 }, { 3, 4 } } }
        )
        support.refuses("two entries with 8 sites", fh.transition, { q = 2, size = { 8, 8, 16 } })
        support.refuses("without random_bonds", fh.transition, { q = 2, realisations = 4 })
        support.refuses("precision must be", fh.transition, { q = 2, precision = 5 })
        support.exits(2, "size must be", support.flathist "transition --q 2 --size 8,,16")
    end)
end)
