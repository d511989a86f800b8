-- Fields, couplings of either sign, tables and cells. The random test compares their averages with exact ones.
local fh = require "flathist"
local pair_list = require "flathist.exact.pair_list"
local support = require "tests.support"
local theorems = require "flathist.analysis.theorems"

local ISING = { pair = { { -1, 0 }, { 0, -1 } } }
local SQUARE = { vectors = { { 1, 0 }, { 0, 1 } }, bonds = { { 1, 1, { 1, 0 } }, { 1, 1, { 0, 1 } } } }
local LADDER = { vectors = { 1 }, sites = { 0, 0 }, bonds = { { 1, 2, 0, -0.5 }, { 1, 1, 1 }, { 2, 2, 1 } } }

local function assert_same_averages(a, b, temperature, ...)
    local left, right = a:thermo(temperature), b:thermo(temperature)
    for _, name in ipairs { ... } do
        support.agrees(left[name], right[name], name)
        assert.is_true(left[name].error < 0.05 * math.abs(left[name].value), name)
    end
end

describe("a general model", function()
    support.in_scratch(setup, teardown)

    it("has the neighbours of its lattice", function()
        for lattice, neighbours in pairs { kagome = 4, bcc = 8, fcc = 12, diamond = 4 } do
            local sites, edges = pair_list.of({ q = 2, lattice = lattice, size = 3 }, math.huge)
            local degree = {}
            for _, edge in ipairs(edges) do
                degree[edge[1]], degree[edge[2]] = (degree[edge[1]] or 0) + 1, (degree[edge[2]] or 0) + 1
            end
            assert.same(
                { sites, neighbours, neighbours },
                { #degree, math.min(table.unpack(degree)), math.max(table.unpack(degree)) }
            )
        end
    end)

    it("is the same whether it is named or defined, with its correlation length", function()
        local runs = fh.simulate {
            size = 8,
            temperature = 1.3,
            structure_factor = true,
            sweeps = 4e4,
            { q = 2, lattice = "square" },
            { spin = ISING, lattice = SQUARE },
        }
        assert_same_averages(runs[1], runs[2], 1.3, "energy", "chi", "correlation_length")
    end)

    it("has the staggered order of an antiferromagnet", function()
        local runs = fh.simulate {
            j = { 1, -1 },
            lattice = "honeycomb",
            size = 4,
            temperature = 0.9,
            structure_factor = true,
            sweeps = 4e4,
            { spin = "vector", components = 2 },
            { spin = "blume-capel", anisotropy = 0.5 },
        }
        assert_same_averages(runs[1], runs[2], 0.9, "energy", "magnetization", "correlation_length")
        assert_same_averages(runs[3], runs[4], 0.9, "energy", "magnetization", "correlation_length")
    end)

    it("keeps its definitions in its file, for windows, merging, extension and pictures", function()
        local model =
            { spin = "clock", q = 3, lattice = LADDER, size = 4, site_fields = fh.range(-0.4, 0.6, 8) }
        fh.run { model, window = "full", sweeps = 1e4, output = "one.h5" }
        local runs = fh.simulate {
            { model, sweeps = 4e4, output = "one.h5" },
            { model, sweeps = 4e4, windows = 2, seed = 2 },
            window = "full",
        }
        local exact, row =
            fh.exact.enumerate(model):thermo(0.8), fh.merge(runs, { output = "all.h5" }):thermo(0.8)
        support.agrees(row.energy, exact.energy)
        support.agrees(row.magnetization, exact.magnetization)
        assert.is_true(row.reliable and row.magnetization.error < 0.01)
        support.output "snapshot all.h5"
        support.output "plot all.h5"
        model.site_fields[1] = 0
        support.refuses("another run (site_fields", fh.run, { model, window = "full", output = "one.h5" })
    end)

    it("turns to single spins under frustration, and doubts what lies below the lowest energy", function()
        local glass =
            { q = 2, lattice = "square", size = 8, random_bonds = "-1,1", window = "full", sweeps = 4e4 }
        local run = fh.run(glass)
        assert.is_true(run.single_spin_share > 0.9 and not run.ground_state_known)
        support.warns("unknown_ground", run:thermo(0.1))
        assert.is_true(run:thermo(1.5).reliable)
        support.contains(support.output("show " .. run.path), "clusters do not help")
        local clock = fh.run { spin = "clock", q = 4, lattice = "square", size = 8, sweeps = 1e3 }
        assert.is_true(clock.single_spin_share < 0.5 and clock.ground_state_known)
    end)

    it("is not taken for a model whose theorems it escapes", function()
        local plane = { spin = "vector", lattice = "square", size = 8 }
        assert.is_true(theorems(plane).no_transition)
        assert.is_falsy(theorems(plane, true).no_transition)
        plane.anisotropy = -0.1
        assert.is_nil(theorems(plane).no_order)
        plane.anisotropy = 0.1
        assert.is_true(theorems(plane).no_order and not theorems(plane).no_transition)
        assert.is_true(theorems({ spin = "clock", q = 6, lattice = "square", size = 8 }).may_be_bkt)
        assert.is_true(theorems({ q = 2, lattice = "square", size = 8, field = 1e-3 }).biased)
    end)

    it("is refused with the cause", function()
        local function cell(bond)
            return { q = 2, lattice = { vectors = { 1 }, bonds = { bond } } }
        end
        for cause, model in pairs {
            ["must be symmetric"] = { spin = { pair = { { 0, 1 }, { 2, 0 } } } },
            ["must be finite"] = { spin = { pair = { { 0, 1 }, { 1, 0 / 0 } } } },
            ["must be square"] = { spin = { pair = { { 0, 1, 2 }, { 1, 0, 2 } } } },
            ["entry 2 must be a list of as many"] = { spin = { pair = { { 0, 1 }, { 1 } } } },
            ["entry 1 holds a string"] = { spin = { pair = ISING.pair, site = { "a", 1 } } },
            ["unknown key 'pairs'"] = { spin = { pairs = ISING.pair } },
            ["field cannot be set"] = { spin = ISING, field = 1 },
            ["anisotropy cannot be set"] = { q = 3, anisotropy = 1 },
            ["site_fields has 2 numbers"] = { q = 3, site_fields = { 1, 2 } },
            ["is given in Lua"] = { q = 3, lattice = "cell" },
            ["bond 1 must begin with two sites"] = cell { 1, 2, 1 },
            ["couples a site to itself"] = cell { 1, 1, 4 },
            ["j must be"] = { q = 2, j = 0 },
            ["cluster, single and mixed serve all"] = { q = 2, field = 1, update = "demon" },
        } do
            support.refuses(cause, fh.run, { model, size = 4 })
        end
    end)
end)
