-- Walks in the field and in the anisotropy. The random test compares many more of their averages with exact ones.
local changed = require("flathist.studies.timing").changed
local files = require "flathist.files"
local fh = require "flathist"
local support = require "tests.support"
local term_averages = require "flathist.exact.term"

local ISING = { q = 2, lattice = "square", temperature = 0.9, walk = "field" }
local OF_ISING = "--q 2 --lattice square --temperature 0.9 --walk field "

local function enumerated(request)
    return function(temperature)
        return fh.exact.enumerate(request):thermo(temperature)
    end
end

local function assert_exact(row, exact)
    assert.same({}, row.warnings)
    for _, name in ipairs { "term", "term_susceptibility", "energy", "cv", "magnetization" } do
        support.agrees(row[name], exact[name], name)
        assert.is_true(row[name].error < 0.05 * math.max(0.2, math.abs(exact[name])), name)
    end
end

describe("a walk in a term", function()
    support.in_scratch(setup, teardown)

    it("has the exact averages, for each way of flipping and each kind of couplings", function()
        for _, case in ipairs {
            { { q = 3, lattice = "square", size = 3, random_fields = "-0.3,0.2" }, "field", 0.15 },
            { { q = 2, sigma = 0.5, size = 9 }, "field", -0.3 },
            { { spin = "clock", q = 5, size = 6, j = -1 }, "field", 1.1 },
            { { spin = "blume-capel", sigma = 0.8, size = 8, field = 0.1 }, "anisotropy", 2.5 },
        } do
            local model, walk, at = table.unpack(case)
            local runs = fh.simulate {
                model,
                walk = walk,
                temperature = 1.1,
                update = { "cluster", "single" },
                sweeps = 6e4,
            }
            local exact = term_averages(enumerated, model, runs[1])(at)
            assert_exact(runs[1]:thermo(at), exact)
            assert_exact(runs[2]:thermo(at), exact)
        end
    end)

    it("of vectors agrees with a canonical run, also where its window is cut", function()
        local model = { spin = "vector", lattice = "square", size = 6, temperature = 0.8, sweeps = 1e5 }
        for walk, other in pairs { field = "anisotropy", anisotropy = "field" } do
            local run = fh.run { model, [other] = 0.3, walk = walk }
            local row, canonical =
                run:thermo(-0.4), fh.run({ model, [other] = 0.3, [walk] = -0.4 }):thermo(0.8)
            assert.is_true(row.reliable and row.energy.error < 0.01)
            support.agrees(row.energy, canonical.energy)
            support.agrees(row.magnetization, canonical.magnetization)
            support.warns("not_covered", run:thermo(-1000))
        end
    end)

    it("gives the far tails of the magnetization, and its coexistence", function()
        local run = fh.run { ISING, size = 8, sweeps = 1e5 }
        local bins = run:histogram(0)
        -- All spins are alike in two configurations, whose share of Z is known from the free energy.
        local aligned = 64 * (2 + fh.exact.kaufman(8, 0.9).free_energy) / 0.9
        assert.same({ 0, 32, 64 }, { bins[1].term, bins[33].term, bins[#bins].term })
        support.agrees(bins[1].ln_probability, aligned)
        support.agrees(bins[#bins].ln_probability, aligned)
        support.agrees(run.coexistence, 0)
        assert.is_true(run.reliable and bins[1].ln_probability.error < 0.05 and run.coexistence.error < 1e-3)
        assert.is_nil(run.tc_cv or run.latent_heat or run.lowest_energy)
    end)

    it("learns a barrier that is far above T, and allows for excitations that it has not seen", function()
        local run = fh.run { q = 10, sigma = 0.4, size = 5, temperature = 0.3, walk = "field", sweeps = 5e4 }
        local row = run:thermo(-1)
        assert.is_true(run.converged and row.reliable and row.cv.error < 0.01)
        support.agrees(
            row.cv,
            fh.exact.enumerate({ q = 10, sigma = 0.4, size = 5, field = -1 }):thermo(0.3).cv
        )
    end)

    it("counts no leap as a round trip", function()
        local leaping = fh.run { ISING, size = 8, sweeps = 1e5 }
        local confined = fh.run { ISING, size = 8, sweeps = 1e5, window = "0:0.99" }
        local ratio = leaping:tunneling_between(0.1, 0.9) / confined:tunneling_between(0.1, 0.9)
        assert.is_true(
            math.abs(ratio.value - 1) < 0.25 + 4 * ratio.error and ratio.error < 0.1,
            tostring(ratio)
        )
        assert.is_true(leaping.tau_eff.value < leaping.tunneling_time.value / 10)
    end)

    it("is extended bit for bit, divided and merged", function()
        fh.run { ISING, size = 6, sweeps = 7001, output = "extended.h5" }
        local runs = fh.simulate(changed(ISING, {
            size = 6,
            sweeps = 6e4,
            { output = "extended.h5" },
            {},
            { windows = 3, ensemble = "optimal" },
            { window = "0:0.7" },
            { window = "0.3:1", scheme = "wang-landau" },
        }))
        assert.same(
            { runs[1].coexistence, runs[1].tunneling_time },
            { runs[2].coexistence, runs[2].tunneling_time }
        )
        support.warns("unseen_phase", runs[4])
        local exact = fh.exact.kaufman(6, 0.9)
        for _, run in ipairs { runs[3], fh.merge({ runs[4], runs[5] }, { output = "joined.h5" }) } do
            local row = run:thermo(0)
            support.agrees(row.term, 0.5)
            support.agrees(row.energy, exact.energy)
            support.agrees(row.cv, exact.cv)
            assert.is_true(row.reliable and row.cv.error < 0.05 * exact.cv)
        end
        local warmer = fh.run(changed(ISING, { size = 6, sweeps = 100, temperature = 1 }))
        support.refuses("temperature is", fh.merge, { runs[1], warmer }, { output = "no.h5" })
    end)

    it("is read and drawn in its own words", function()
        local said = support.output("simulate --size 8 --sweeps 1e5 --output ising.h5 " .. OF_ISING)
            .. support.output "dos ising.h5"
            .. support.output "thermo ising.h5 --field -0.1:0.1:0.05"
            .. support.output "export ising.h5 --output ising.nc"
            .. support.output "plot ising.h5"
            .. support.output "snapshot ising.h5 --term 0.2,0.5"
            .. support.output("transition --size 6,8,10 --sweeps 1e5 --output study " .. OF_ISING)
        support.contains(said, "of first order")
        support.contains(said, "\n0,0.")
        said = said .. files.read "plots/ising.svg" .. files.read "study/transition.svg"
        assert.is_nil(said:match "emperature" or said:match "T_c" or said:match "latent" or said:match ">T<")
        local row = support.json "thermo ising.h5 --field -0.02"
        assert.same({ -0.02, 0.9, true }, { row.field, row.temperature, row.term.value < 0.4 })
        support.exits(2, "takes --field", support.flathist "thermo ising.h5 --temperature 1")
        support.exits(2, "takes --term", support.flathist "snapshot ising.h5 --energy -1")
    end)

    it("is refused where it means nothing", function()
        for message, options in pairs {
            ["needs a temperature"] = { walk = "field" },
            ["which potts spins do not have"] = { walk = "anisotropy", temperature = 1 },
            ["field cannot be set"] = { walk = "field", temperature = 1, field = 0.1 },
            ["cover cannot be set"] = { walk = "field", temperature = 1, cover = "1:2" },
            ["the values of the term"] = { walk = "field", temperature = 1, window = "-2:-1" },
            ["temperature must be at least"] = { walk = "field", temperature = 1e-9 },
            ["cannot serve this model"] = { walk = "field", temperature = 1, update = "demon" },
        } do
            support.refuses(message, fh.run, { options, q = 2, size = 8 })
        end
        support.refuses("without a walk", fh.transition, { q = 2, temperature = 1 })
    end)
end)
