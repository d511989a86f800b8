local contest = require "flathist.contest"
local fh = require "flathist"
local methods = require "flathist.studies.methods"
local standings = require "flathist.contest.standings"
local support = require "tests.support"

describe("the methods", function()
    support.in_scratch(setup, teardown)
    local model = { q = 6, sigma = 0.9, size = 128 }

    it("learn the same S(E) whatever the update and the ensemble", function()
        local flat = fh.run({ model, sweeps = 100 }):learned()
        for k, row in
            ipairs(fh.run({ model, update = "multibond", ensemble = "optimal", sweeps = 100 }):learned())
        do
            assert.is_true(not row.first_visit or math.abs(flat[k].entropy - row.entropy) < 1e-9)
        end
    end)

    it("give the energy a smaller error in the optimal ensemble", function()
        local flat = fh.run { model, sweeps = 6e5 }
        local optimal = fh.run { model, weights = flat, ensemble = "optimal", sweeps = 6e5 }
        assert.is_true(optimal.reliable and optimal.flatness > 0.3)
        assert.equal("holds", fh.verdict.less(optimal.tau_eff, flat.tau_eff))
        support.agrees(optimal.tc_cv, flat.tc_cv)
    end)

    it("visit each level as g/k does in the 1/k ensemble", function()
        local torus = { q = 2, lattice = "square", size = 4 }
        local expected, states = {}, 0
        for _, level in ipairs(fh.exact.enumerate(torus).levels) do
            states = states + level.count
            expected[math.floor(level.energy + 0.5)] = level.count / states
        end
        local rows = fh.run({ torus, ensemble = "1/k", sweeps = 2e5 }):histogram()
        for _, row in ipairs(rows) do
            local ratio = row.share.value / rows[1].share.value / expected[math.floor(row.energy + 0.5)]
            assert.is_true(row.energy > -14 or math.abs(math.log(ratio)) < math.log(1.4)) -- the noise of learning
        end
    end)

    it("give Kaufman's averages by heat bath, by both kinds of sweep, and by tempering", function()
        local torus = { q = 2, lattice = "square", size = 8, window = "full", sweeps = 4e5 }
        local weights = fh.run { torus, update = "mixed" }
        assert.is_true(weights.local_share > 0 and weights.local_share <= 0.75)
        local runs = { weights }
        for _, method in ipairs {
            { update = "heat-bath" },
            { update = "heat-bath", ensemble = "tempering", rungs = 12, sweeps = 2e6 },
            { update = "demon", ensemble = "tempering", rungs = 12 },
        } do
            method.q, method.lattice, method.size, method.weights = 2, "square", 8, weights
            runs[#runs + 1] = fh.run(method)
        end
        for _, run in ipairs(runs) do
            for _, temperature in ipairs { 1, 1.6 } do
                local row, exact = run:thermo(temperature), fh.exact.kaufman(8, temperature)
                assert.is_true(row.reliable and row.energy.error < 0.002 and row.cv.error < 0.02 * exact.cv)
                support.agrees(row.energy, exact.energy)
                support.agrees(row.cv, exact.cv)
            end
        end
    end)

    it("place a ladder around the transition, and lengthen it for a wide window", function()
        local run = fh.run { model, ensemble = "tempering", sweeps = 2e5 }
        local ladder = run:ladder()
        assert.is_true(#ladder == 4 and ladder[2] < run.tc_cv.value and run.tc_cv.value < ladder[3])
        assert.same({}, run:window_list())
        assert.equal(12, #fh.run({ q = 2, size = 36, ensemble = "tempering", sweeps = 100 }):ladder())
    end)

    it("leave out local sweeps where they do not pay", function()
        local run =
            fh.run { q = 2, lattice = "square", size = 16, temperature = 5, update = "mixed", sweeps = 100 }
        assert.equal(0, run.local_share)
    end)

    it("are set against each other, size by size", function()
        local costs = {}
        for i, pair in ipairs {
            { "2.0(1)", "1.0(1)" },
            { "3.0(1)", "3.1(1)" },
            { "4.0(1)", "8.0(1)" },
            { "5.0(1)" },
        } do
            table.insert(costs, {
                family = "ours",
                method = "a",
                size = i,
                sample = fh.estimate(pair[1]),
                seconds_needed = 10,
            })
            local theirs =
                { family = "theirs", method = "b", size = i, too_slow = not pair[2], seconds_needed = 30 }
            theirs.sample = pair[2] and fh.estimate(pair[2])
            table.insert(costs, theirs)
        end
        local phrase, gain, size = standings.duel(costs, "ours", "theirs", { 1, 2, 3, 4 })
        assert.same(
            { "loses at L = 1, then ties at L = 2, then wins from L = 3", 2, 3 },
            { phrase, gain.value, size }
        )
        assert.equal("cannot be ranked", standings.duel(costs, "ours", "nobody", { 1, 2 }))
        assert.equal("loses at every size", standings.duel(costs, "theirs", "ours", { 3, 4 }))
        costs[#costs].seconds_needed = 15 -- it was only given less time
        assert.equal("wins at L = 3", standings.duel(costs, "ours", "theirs", { 3, 4 }))
    end)

    it("refuse what cannot work, and say why", function()
        support.refuses("nearest neighbours only", fh.run, { model, update = "demon" })
        support.refuses("lattice of nearest neighbours", fh.run, { model, update = "heat-bath" })
        support.refuses("unless ensemble is tempering", fh.run, { model, rungs = 3 })
        support.refuses("windows cannot be set with", fh.run, { model, ensemble = "tempering", windows = 2 })
        support.refuses("ensemble cannot be set", fh.run, { model, ensemble = "optimal", temperature = 1 })
        support.refuses("has no beta(E)", fh.run, { model, update = "multibond", beta_factor = 1.1 })
        local shaped = fh.run { model, update = "multibond", ensemble = "optimal", sweeps = 100 }
        support.refuses("shaped for the ensemble optimal", fh.run, { model, weights = shaped })
    end)

    it("are ranked by their cost, with ties", function()
        local function cost(method, sample, reliable)
            return { method = method, sample = fh.estimate(sample), reliable = reliable }
        end
        local costs = {
            cost("a", "3.0(1)", true),
            cost("b", "1.1(1)", true),
            cost("c", "1.0(1)", true),
            cost("d", "0.1(1)", false),
        }
        assert.same({ "c", "b" }, methods.best(costs))
        local advice = standings.recommendation(
            { { "demon", "cluster" }, { "cluster" }, { "single" } },
            contest.entrants { q = 3 }
        )
        support.contains(advice, "--update cluster --ensemble optimal")
        support.contains(advice, "2 of 3")
    end)
end)
