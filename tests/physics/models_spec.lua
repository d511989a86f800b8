local fh = require "flathist"
local files = require "flathist.files"
local support = require "tests.support"

local function disordered_graph()
    math.randomseed(1)
    local edges = {}
    for i = 1, 11 do
        table.insert(edges, { i, i % 11 + 1, 0.5 + math.random() })
        table.insert(edges, { i, (i + 3) % 11 + 1, i == 1 and 6 or math.random() })
    end
    return edges
end

local function anisotropic(r, x, y)
    return (1 + 0.3 * x * y / r ^ 2 + x * x / r ^ 2) * math.exp(-r)
end

describe("enumeration is matched by both updates on", function()
    support.in_scratch(setup, teardown)

    for _, case in ipairs {
        { "a long-range square lattice", { q = 3, lattice = "square", size = 3, sigma = 1.5 }, 2 },
        { "a long-range cubic lattice", { q = 2, lattice = "cubic", size = 3, sigma = 2 }, 4.5 },
        { "a cubic lattice", { q = 2, lattice = "cubic", size = 3 }, 2.2 },
        { "a lattice with a gap among its highest levels", { q = 5, lattice = "cubic", size = 2 }, 1.5 },
        { "an anisotropic J(r)", { q = 2, lattice = "square", size = 4, couplings = anisotropic }, 1.5 },
        { "a disordered graph", { q = 4, couplings = disordered_graph() }, 0.8 },
    } do
        local name, model, temperature = table.unpack(case)
        it(name, function()
            local exact = fh.exact.enumerate(model):thermo(temperature)
            for _, run in
                ipairs(fh.simulate { model, update = { "cluster", "single" }, window = "full", sweeps = 5e5 })
            do
                local row = run:thermo(temperature)
                assert.is_true(row.reliable, row.warnings[1])
                for quantity, value in pairs(exact) do
                    support.agrees(row[quantity], value, run.update .. " " .. quantity)
                end
            end
        end)
    end
end)

describe("the built-in chain", function()
    support.in_scratch(setup, teardown)
    local size = 64
    local law = fh.exact.power_law { size = size, sigma = 0.5 }
    local function agrees_with(model)
        local built_in = fh.run { q = 3, size = size, sigma = 0.5, sweeps = 5e5 }
        local own = fh.run { model, q = 3, sweeps = 5e5 }
        assert.near(built_in.ground_energy, own.ground_energy, 1e-11)
        for _, name in ipairs { "tc_cv", "cv_max", "chi_max" } do
            support.agrees(own[name], built_in[name], name)
        end
    end

    it("agrees with itself as a Lua function", function()
        agrees_with { size = size, couplings = law }
    end)

    it("agrees with itself as a coupling file", function()
        local rows = {}
        for i = 1, size do
            for j = i + 1, size do
                local r = math.min(j - i, size - j + i)
                table.insert(rows, ("%d %d %.17g\n"):format(i, j, law(r, r, 0, 0)))
            end
        end
        files.write("chain.txt", table.concat(rows))
        agrees_with { couplings = "chain.txt" }
    end)
end)

describe("the by-products", function()
    support.in_scratch(setup, teardown)

    for _, case in ipairs {
        { { q = 3, sigma = 0.5, size = 128 }, { 1.6, 1.85 } },
        { { q = 5, lattice = "square", size = 10, update = "single" }, { 0.85, 1 } },
    } do
        it("have cluster estimators that agree with the direct ones", function()
            local run = fh.run { case[1], clusters_at = case[2], sweeps = 4e5 }
            for _, temperature in ipairs(case[2]) do
                local found, sites = run:byproducts(temperature), 0
                support.agrees(found.moment, found.direct_moment, "moment")
                for _, row in ipairs(found.correlation) do
                    support.agrees(row.value, row.direct, "correlation")
                end
                for _, class in ipairs(found.cluster_sizes) do
                    sites = sites + class.size * class.value.value
                end
                assert.is_true(sites > 0.5 and sites <= 1)
            end
        end)
    end

    it("have a g(k) that is the transform of the correlation", function()
        local size, temperature = 24, 1.6
        local run =
            fh.run { q = 3, sigma = 0.5, size = size, structure_factor = true, clusters_at = { temperature } }
        local found = run:byproducts(temperature)
        assert.equal(size // 2 + 1, #found.structure_factor)
        for _, mode in ipairs(found.structure_factor) do
            local sum = 0
            for r = 0, size - 1 do
                local correlation = found.correlation[math.min(r, size - r) + 1].direct.value
                sum = sum + correlation * math.cos(2 * math.pi * mode.mode * r / size)
            end
            support.agrees(mode.value, sum, "mode " .. mode.mode)
        end
    end)
end)
