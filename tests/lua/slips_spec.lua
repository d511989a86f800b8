-- Slips that must not pass in silence.
local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

describe("a request", function()
    support.in_scratch(setup, teardown)

    it("keeps the default sweeps of a case that shares its file with a shorter one", function()
        for seed, cases in ipairs { { {}, { sweeps = 1000 } }, { { sweeps = 1000 }, {} } } do
            local runs = fh.simulate { cases, q = 2, size = 4, temperature = 1, seed = seed }
            assert.equal(1e6, runs[seed].sweeps_done)
        end
    end)

    it("warns of a key that every case overrides", function()
        local function warnings(request)
            files.write("s.lua", ("require('flathist').simulate { q = 3, sweeps = 10, %s }"):format(request))
            return support.flathist("run s.lua --quiet").err
        end
        support.contains(warnings "{ size = 6 }, size = 8", "the outer size has no effect")
        support.contains(warnings "{ { q = 2 }, { q = 4 } }, size = 6", "the outer q has no effect")
        assert.equal("", warnings "{ size = 6 }, {}, size = 8")
        assert.equal("", warnings "{ size = 6 }, size = 6")
    end)

    it("needs two levels in its window", function()
        for _, window in ipairs { "-1.01:-0.99", "-2:-1.95", "-1.01:-0.9", "-1.1:-1.05" } do
            support.refuses("two levels", fh.run, { q = 2, lattice = "square", size = 4, window = window })
        end
    end)

    it("does not take the weights of a merged run", function()
        local model = { q = 3, size = 8, sweeps = 1e4 }
        local merged = fh.merge(fh.simulate { model, seed = { 1, 2 } }, { output = "merged.h5" })
        support.refuses("merged run", fh.run, { model, weights = merged })
    end)
end)

describe("a result", function()
    support.in_scratch(setup, teardown)

    it("has no unknown field", function()
        local run = fh.run { q = 3, size = 8, sweeps = 1e4, structure_factor = true }
        for _, result in ipairs {
            run:thermo(1),
            run:thermo({ 1 })[1],
            run:histogram()[1],
            run:learned()[1],
            run:byproducts(1),
        } do
            support.refuses("no field 'Cv'", function()
                return result.Cv
            end)
        end
        assert.is_nil(run:histogram()[1].ln_p)
    end)

    it("from too few blocks is not reliable", function()
        local run = fh.run { q = 2, lattice = "square", size = 6, sweeps = 1e5 }
        assert.is_true(run.reliable and run:reblock({ blocks = 16 }).reliable)
        for _, view in ipairs { { blocks = 2 }, { blocks = 8 }, { drop = run.stored_blocks - 1 } } do
            support.warns("few_blocks", run:reblock(view))
            support.warns("few_blocks", run:reblock(view):thermo(1.2))
        end
    end)

    it("deep in the ordered phase has an error that covers its rounding", function()
        local row = fh.run({ q = 2, lattice = "square", size = 128, temperature = 0.35, sweeps = 1000 })
            :thermo(0.35)
        local lone_flips = 4 * math.exp(-4 / 0.35) / 0.35 -- pairs of flips add 5%
        assert.is_true(row.chi.error > 0)
        support.agrees(row.chi, lone_flips, "chi")
        assert.near(lone_flips, row.chi.value, 0.3 * lone_flips)
    end)

    it("is not reweighted across a gap that its run never crossed", function()
        for _, bond in ipairs { 20, 30, 50 } do
            local run = fh.run {
                q = 10,
                couplings = { { 0, 1, bond }, { 1, 2, 3 }, { 2, 3, 2 } },
                temperature = 1.2,
                sweeps = 1e5,
            }
            assert.is_false(run:thermo(bond / 4).reliable)
            assert.is_true(run:thermo(1.2).reliable)
        end
    end)

    it("names no peak where a few sweeps carry all the weight", function()
        local model = { q = 13, lattice = "triangular", size = "2x4", update = "literal" }
        local run = fh.run { model, sweeps = 33640, seed = 806109, temperature = 4.83, beta_factor = 1.4 }
        assert.same({}, run.other_peaks)
        assert.is_false(run:thermo(1.03).covered)
    end)

    it("is not reliable if a few excitations of one kind are all that it has seen", function()
        local model = { q = 2, lattice = "square", size = "3x5", boundary = "open" }
        support.warns(
            "rare_tails",
            fh.run({ model, sweeps = 5839, seed = 332791, temperature = 0.329 }):thermo(0.329)
        )
        local row = fh.run({ model, sweeps = 4e5, temperature = 0.329 }):thermo(0.329)
        assert.is_true(row.reliable and row.chi.error < 0.003)
        support.agrees(row.chi, fh.exact.enumerate(model):thermo(0.329).chi)
    end)

    it("counts the round trips of four levels, whatever their unit", function()
        for _, unit in ipairs { 1, 49.1, 0.0499, 7.3 } do
            local star = { { 1, 2, unit }, { 2, 3, unit }, { 2, 4, unit } }
            assert.is_true(
                fh.run({ q = 2, couplings = star, update = "single", sweeps = 2e4 }).round_trips > 1000
            )
        end
    end)

    it("has the hot energies, though a walker was stuck in the coldest bin while learning", function()
        local weight, order = 0, 0
        for _, cosine in ipairs(fh.range(0.0005, 0.9995, 1000)) do -- the ring adds 1e-6 to an open chain
            local legendre = 1.5 * cosine ^ 2 - 0.5
            weight, order = weight + math.exp(legendre / 2), order + legendre * math.exp(legendre / 2)
        end
        local row = fh.run({ spin = "nematic", size = 8, bins = 100, seed = 3 }):thermo(2)
        assert.is_true(row.reliable and row.energy.error < 1e-3)
        support.agrees(row.energy, -order / weight, "energy")
    end)

    it("does not take two levels of a few spins for phases", function()
        local run = fh.run {
            q = 2,
            couplings = { { 1, 0, 0.04 }, { 2, 0, 0.05 }, { 3, 0, 0.16 }, { 3, 2, 5 } },
            sweeps = 1e5,
        }
        assert.is_nil(run.latent_heat or run.tc_equal_height)
    end)

    it("names the other peaks of C_v, inside its window or not", function()
        local peak = require("flathist.exact.solvable").peak(function(temperature)
            return fh.exact.kaufman(6, temperature)
        end, "cv", 1.2)
        local _, torus = require("flathist.exact.pair_list").of({ lattice = "square", size = 6 }, 36)
        for weak, window in pairs { [0.2] = "full", [0.25] = "auto", [0.3] = "auto" } do
            local weaker = fh.map(torus, function(edge)
                return { edge[1] + 36, edge[2] + 36, weak }
            end)
            local run = fh.run { q = 2, couplings = fh.join(torus, weaker), window = window, sweeps = 2e4 }
            local named = fh.join(run.other_peaks, { run.tc_cv.value })
            table.sort(named)
            assert.equal(2, #named)
            assert.near(1, named[1] / (weak * peak), 0.15)
            assert.near(1, named[2] / peak, 0.15)
        end
        assert.same(
            {},
            support.json("simulate --q 2 --lattice square --size 8 --sweeps 1e4 --quiet --output one.h5").other_peaks
        )
    end)

    it("of a merge warns where a part has bins that are too wide", function()
        local model = { q = 2, lattice = "square", size = 16 }
        local fine = fh.run { model, temperature = 1.1, sweeps = 1e4 }
        for _, bins in ipairs { 16, 24, 32 } do
            local coarse = fh.run { model, bins = bins, window = "full", sweeps = 5e4 }
            local merged = fh.merge({ fine, coarse }, { output = "merged.h5", force = true })
            support.warns("wide_bins", merged:thermo(0.75))
        end
    end)

    it("on the honeycomb has the correlation length of its sites' true places", function()
        local model, temperature, rows = { q = 2, lattice = "honeycomb", size = "2x3" }, 3, 3
        local sites, edges = require("flathist.exact.pair_list").of(model, 12)
        local uniform, wave = 0, 0
        for spins = 0, 2 ^ sites - 1 do
            local energy, sum, real, imaginary = 0, 0, 0, 0
            for _, edge in ipairs(edges) do
                energy = energy - (spins >> edge[1] - 1 & 1 == spins >> edge[2] - 1 & 1 and 1 or 0)
            end
            for site = 0, sites - 1 do
                local spin, height = 2 * (spins >> site & 1) - 1, 1.5 * (site // 4) + 0.5 * (site % 2)
                local angle = 2 * math.pi * height / (1.5 * rows)
                sum, real, imaginary =
                    sum + spin, real + spin * math.cos(angle), imaginary + spin * math.sin(angle)
            end
            local weight = math.exp(-energy / temperature)
            uniform, wave = uniform + weight * sum ^ 2, wave + weight * (real ^ 2 + imaginary ^ 2)
        end
        local run = fh.run { model, temperature = temperature, structure_factor = true, sweeps = 4e5 }
        local length = run:thermo(temperature).correlation_length
        support.agrees(length, 1.5 * math.sqrt(uniform / wave - 1) / (2 * math.sin(math.pi / rows)))
        assert.is_true(length.error < 0.005)
    end)

    it("has no critical exponents where no spins order", function()
        local runs = fh.simulate {
            { spin = "vector", components = 2, lattice = "square", size = { 4, 6, 8 } },
            window = "full",
            sweeps = 5e4,
        }
        local ok, found = pcall(fh.scaling, runs)
        if ok then
            support.warns("no_order", found)
        else
            support.contains(found.message, "BKT")
        end
    end)

    it("of two shapes has no crossing", function()
        local runs = fh.simulate { q = 2, lattice = "square", size = { 4, "4x8", "6x12" }, sweeps = 1e4 }
        support.refuses("different shapes", fh.crossing, runs[1], runs[2])
        assert.is_table(fh.crossing(runs[2], runs[3]))
    end)
end)

describe("an estimate", function()
    it("is read back from all that it prints as", function()
        math.randomseed(1)
        for _ = 1, 1000 do
            local value = (2 * math.random() - 1) * 10.0 ^ math.random(-30, 30)
            local printed =
                fh.estimate(value, math.random(0, 1) * math.abs(value) * 10 ^ (1 - 8 * math.random()))
            local read = fh.estimate(tostring(printed))
            assert.near(value, read.value, printed.error + 1e-7 * math.abs(value))
            assert.near(printed.error, read.error, 0.2 * printed.error)
        end
        for _, text in ipairs { "1.2(3)e", "1.2(3)x5", "1..2(3)", "(3)", "" } do
            support.refuses("written like", fh.estimate, text)
        end
    end)
end)

describe("a fit", function()
    local function at(...)
        return fh.map({ ... }, function(size, i)
            return { size, fh.estimate(i, 0.1) }
        end)
    end

    it("is refused if its points cannot determine it", function()
        support.refuses("determine only 1", fh.fit.series, at(8, 8, 8), { 0, -1 })
        support.refuses("determine only 1", fh.fit.power_law, at(8, 8, 8))
        support.refuses("determine only 2", fh.fit.series, at(8, 16, 32, 64), { 0, -1, -1 })
        support.refuses("determine only 2", fh.fit.limit, at(8, 8, 16, 16))
        support.refuses("not finite", fh.fit.power_law, at(0, 8, 16))
    end)
end)
