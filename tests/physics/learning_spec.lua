-- Models on which a wrong rule of learning stalls. Each must learn within a limit that is a few seconds' work.
local fh = require "flathist"
local support = require "tests.support"

-- Two 4 x 4 tori with couplings 1 and `ratio`, which one weak bond joins.
local function two_tori(ratio)
    local list = { { 1, 17, 0.01 } }
    for torus, coupling in ipairs { 1, ratio } do
        local function site(x, y)
            return 16 * (torus - 1) + x % 4 + 4 * (y % 4) + 1
        end
        for n = 0, 15 do
            table.insert(list, { site(n, n // 4), site(n + 1, n // 4), coupling })
            table.insert(list, { site(n, n // 4), site(n, n // 4 + 1), coupling })
        end
    end
    return list
end

local TRIANGLE = { { 1, 2, 116 }, { 1, 3, 272 }, { 2, 3, 534 } }
local PIECES = { { 1, 2, 601 }, { 1, 3, 738 }, { 4, 5, 5450 }, { 2, 6, 6140 } }
local RING = {
    { -1, 1.5, -0.5, -0.12 },
    { 1.5, -1, 1.5, -0.5 },
    { -0.5, 1.5, -1, 1.5 },
    { -0.12, -0.5, 1.5, -1 },
}
local CASES = {
    { "two scales of couplings", q = 2, couplings = two_tori(10) },
    { "wide bins near the ground state of an XY ring", spin = "vector", components = 2, size = 9, bins = 32 },
    { "a nematic ring by Wang-Landau", spin = "nematic", size = 7, bins = 40, scheme = "wang-landau" },
    {
        "few levels in many bins, by 1/t",
        q = 11,
        couplings = TRIANGLE,
        scheme = "wang-landau",
        schedule = "1/t",
    },
    { "many walkers, by 1/t", q = 2, size = 39, walkers = 14, scheme = "wang-landau", schedule = "1/t" },
    {
        "an empty level at the edge, by a spline",
        q = 7,
        size = 38,
        window = "-0.981:-0.606",
        scheme = "wang-landau",
        beta_from = "spline",
    },
    {
        "two levels, off the centres of their bins",
        q = 4,
        couplings = { { 1, 2, 0.0213 }, { 2, 3, 0.105 }, { 2, 4, 1.04 } },
        window = "-0.276:-0.16",
        bins = 109,
    },
    {
        "a gap that the transition matrix does not span",
        q = 5,
        couplings = {
            { 1, 2, 8.69 },
            { 1, 3, 970 },
            { 1, 4, 9.83 },
            { 3, 5, 15.4 },
            { 4, 5, 8.71 },
            { 1, 6, 132 },
        },
        scheme = "transition-matrix",
        bins = 234,
    },
    { "more windows than levels", q = 13, size = 4, window = "-0.552:-0.109", windows = 15 },
    {
        "windows that meet in a gap",
        q = 7,
        couplings = { { 1, 2, 8630 }, { 2, 3, 285 }, { 3, 4, 384 }, { 3, 5, 939 } },
        windows = 2,
        seed = 3,
    },
    {
        "a window that single flips leave",
        q = 5,
        couplings = PIECES,
        window = "-2030:-1210",
        scheme = "transition-matrix",
    },
}

describe("learning", function()
    support.in_scratch(setup, teardown)

    for _, case in ipairs(CASES) do
        local name = table.remove(case, 1)
        it("copes with " .. name, function()
            local run = fh.run { case, learning_sweeps = 3e6, sweeps = 5e4 }
            assert.is_true(run.converged and run.flatness > 0.1, run.flatness)
        end)
    end

    it("keeps Berg's weights level while rare levels turn up in the gaps", function()
        local request = { spin = { pair = RING }, size = 16, update = "single", scheme = "berg", walkers = 1 }
        assert.is_true(
            fh.run({ request, seed = 875508, learning_sweeps = 3e5, sweeps = 2e5 }).round_trips > 100
        )
    end)

    it("leaves no pit where Wang-Landau seldom goes", function()
        local request = { spin = "vector", components = 2, size = 5, temperature = 1.15, walk = "field" }
        local run =
            fh.run { request, scheme = "wang-landau", final_ln_f = 6.38e-5, seed = 796327, sweeps = 100 }
        assert.is_true(run.converged)
    end)

    it("keeps a spline from feeding on its own errors", function()
        local tree = {}
        for i = 2, 61 do
            tree[i - 1] = { 1 + i * i % (i - 1) * (i % 3) // 2, i, 1.2 + i * 7 % 10 / 30 }
        end
        for _, run in
            ipairs(fh.simulate {
                q = 6,
                couplings = tree,
                beta_from = "spline",
                sweeps = 100,
                learning_sweeps = 3e6,
                seed = { 2, 3 },
            })
        do
            assert.is_true(run.converged)
        end
    end)

    it("leaves no wall in the lowest bin of continuous spins", function()
        local bins = fh.run({ spin = "nematic", size = 8, bins = 100, seed = 3, sweeps = 100 }):learned()
        assert.is_true(bins[1].entropy < bins[3].entropy and bins[3].entropy - bins[1].entropy < 15)
    end)

    it("gives the ground state of a tiny chain its share", function()
        local time = fh.run({ q = 3, sigma = 0.5, size = 16, sweeps = 1e6 }).tau_eff
        assert.is_true(time.value < 22 + 2 * time.error and time.error < 3, tostring(time))
    end)

    it("says where it was stuck", function()
        local request =
            { q = 3, lattice = "square", size = 16, window = "-2:-0.7", scheme = "berg", start = "nothing" }
        local run = fh.run { request, learning_sweeps = 1e4, sweeps = 100 }
        support.warns("not_converged", run)
        local stuck = run.stored:evidence().stuck_at / run.sites
        assert.is_true(stuck > -1.5 and stuck < -0.6, stuck)
    end)

    it("has no survey to complete where one flip spans all energies, even with one walker", function()
        local run = fh.run {
            q = 4,
            couplings = { { 1, 2, 1 }, { 2, 3, 3 } },
            temperature = 1,
            walkers = 1,
            sweeps = 1e5,
        }
        assert.same({}, run.warnings)
    end)
end)
