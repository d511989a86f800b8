-- Random bonds, and means over their realisations.
local fh = require "flathist"
local pair_list = require "flathist.exact.pair_list"
local support = require "tests.support"

local function bonds_of(model)
    return (select(2, pair_list.of(model, math.huge)))
end

describe("random bonds", function()
    support.in_scratch(setup, teardown)

    it("lie on the links of the lattice, in their exact shares", function()
        for _, lattice in ipairs { "chain", "square", "cubic", "triangular" } do
            local links, count = {}, { 0, 0 }
            local pure = bonds_of { q = 2, lattice = lattice, size = 10 }
            for _, link in ipairs(pure) do
                links[math.min(link[1], link[2]) * 1000 + math.max(link[1], link[2])] = true
            end
            for _, bond in
                ipairs(bonds_of { q = 2, lattice = lattice, size = 10, random_bonds = "0:0.3,1:0.5,2:0.2" })
            do
                assert.is_true(links[bond[1] * 1000 + bond[2]])
                links[bond[1] * 1000 + bond[2]], count[bond[3]] = nil, count[bond[3]] + 1
            end
            assert.same({ #pure // 2, #pure // 5 }, count)
        end
    end)

    it("are drawn as in every release, since a file holds only the realisation's number", function()
        local strengths = fh.map(
            bonds_of { q = 2, lattice = "square", size = 3, random_bonds = "1,2", realisation = 7 },
            function(bond)
                return ("%d-%d:%d"):format(table.unpack(bond))
            end
        )
        assert.equal(
            "1-2:2 2-3:2 4-5:1 5-6:1 7-8:1 8-9:1 1-4:2 2-5:2 3-6:1 4-7:2 "
                .. "5-8:1 6-9:1 1-3:1 4-6:2 7-9:2 1-7:2 2-8:1 3-9:2",
            table.concat(strengths, " ")
        )
    end)

    it("of one value are the pure lattice, with its correlation length and helicity modulus", function()
        local runs = fh.simulate {
            spin = "vector",
            components = 2,
            lattice = "honeycomb",
            size = 4,
            structure_factor = true,
            sweeps = 6e4,
            { temperature = 0.6 },
            { temperature = 1.8, random_bonds = 3 },
        }
        local pure, scaled = runs[1]:thermo(0.6), runs[2]:thermo(1.8)
        support.agrees(scaled.correlation_length, pure.correlation_length)
        support.agrees(scaled.helicity_modulus / 3, pure.helicity_modulus)
        assert.is_true(pure.helicity_modulus.error < 0.05 * pure.helicity_modulus.value)
    end)

    it("average to the mean of the exact values, with the error of their scatter", function()
        local model = { q = 3, lattice = "square", size = 3, random_bonds = { 1, 5 } }
        local runs = fh.simulate { model, realisations = 12, sweeps = 5e4, bins = 64 }
        assert.is_true(runs[1].guess == nil and runs[12].guess ~= nil and runs[12].realisation == 12)
        local exact = fh.mean(fh.map(runs, function(run)
            model.realisation = run.realisation
            return fh.exact.enumerate(model):thermo(2.5).energy
        end))
        local average = fh.average(runs)
        local energy, variance = average:thermo(2.5).energy, 0
        assert.near(exact.value, energy.value, exact.error)
        assert.near(exact.error, energy.error, 0.3 * exact.error)
        for _, resample in ipairs(average:resamples()) do
            variance = variance + resample.weight * (resample:thermo(2.5).energy.value - energy.value) ^ 2
        end
        assert.near(energy.error, math.sqrt(variance), 1e-9)
        assert.near(energy.value, average:tabulated(fh.range(2.1, 3, 7)):thermo(2.5).energy.value, 1e-3)
        local printed = support.json(("thermo %s %s --temperature 2.5"):format(runs[1].path, runs[2].path))
        support.warns("few_realisations", printed)
        support.refuses("merge them instead", fh.average, { runs[1], runs[1] })
    end)

    it("have their warnings pooled, with the names of the files", function()
        local runs = fh.simulate {
            q = 2,
            lattice = "square",
            size = 4,
            random_bonds = "1,2",
            realisations = 6,
            temperature = 1.6,
            sweeps = 40,
        }
        local average, count = fh.average(runs), 0
        for n, code in ipairs(average.warning_codes) do
            if code == "few_round_trips" then
                count = count + 1
                support.contains(average.warnings[n], runs[4].path .. " and 2 more")
            end
        end
        assert.equal(1, count)
    end)

    it("are refused where they mean nothing", function()
        for message, options in pairs {
            ["random_bonds cannot be set for long-range"] = { sigma = 1, random_bonds = "1,2" },
            ["shares that add up to 1"] = { random_bonds = "0:0.3,1:0.3" },
            ["must be up to 8 values"] = { random_bonds = "1,2:0.5" },
            ["must be 0, or between"] = { random_bonds = "1e200,1" },
            ["leaves no link"] = { random_bonds = "0" },
            ["realisation cannot be set"] = { realisation = 2 },
            ["dimension cannot be set"] = { dimension = 2 },
        } do
            support.refuses(message, fh.run, { options, q = 2, size = 8 })
        end
    end)
end)
