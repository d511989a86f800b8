-- The values of S. Reynal and H. T. Diep, Phys. Rev. E 72, 056710 (2005). They serve for comparison only:
-- no guess, window or tuning may come from here.
local E = require("flathist.estimate").new

-- Rows of "L value value ...", with "-" for a value that is not given, become columns indexed by L.
local function by_size(columns, rows)
    local result = {}
    for _, column in ipairs(columns) do
        result[column] = {}
    end
    for size, rest in rows:gmatch "(%d+) +([^\n]+)" do
        local c = 0
        for word in rest:gmatch "%S+" do
            c = c + 1
            result[columns[c]][tonumber(size)] = word ~= "-" and (tonumber(word) or E(word)) or nil
        end
    end
    return result
end

local paper = {}

--- A column that is indexed by L, as points for a plot.
---@param column table<integer, flathist.Estimate|number>
---@return flathist.Point[]
function paper.points(column)
    local points = {}
    for size, value in pairs(column) do
        table.insert(points, { size, value })
    end
    table.sort(points, function(a, b)
        return a[1] < b[1]
    end)
    return points
end

-- Table I: tunneling times grow as L^z.
paper.table1 = {
    {
        lattice = "chain",
        q = 6,
        sigma = 0.7,
        single = E "1.35(3)",
        cluster = E "1.05(1)",
        by_gap = { single = E "1.40(3)", cluster = E "1.10(1)" },
    },
    { lattice = "chain", q = 3, sigma = 0.6, single = E "1.48(2)", cluster = E "1.11(1)" },
    { lattice = "chain", q = 3, sigma = 0.4, single = E "1.13(2)", cluster = E "0.89(1)" },
    {
        lattice = "square",
        q = 7,
        single = E "2.60(4)",
        cluster = E "1.82(2)",
        multibond = 1.84,
        multimicrocanonical = E "1.82(3)",
    },
    { lattice = "square", q = 10, single = E "2.87(4)", cluster = E "2.23(1)", multibond = 2.1 },
}

-- Tables II and III: q = 6, sigma = 0.9.
paper.table2 = by_size(
    { "single", "cluster" },
    [[
    128    475   155
    256   1390   310
    512   3960   635
    1024 12700  1370
]]
)
paper.table2.exponent = { single = E "1.6(1)", cluster = E "1.0(1)" }
paper.table2.tc_cv = { [512] = E "0.7163(2)" }

paper.table3 = by_size(
    { "single", "cluster" },
    [[
    128    1700(100)    800(120)
    256    6000(750)   2000(200)
    512   23000(2000)  4500(500)
    1024 101000(8000) 10000(800)
]]
)
paper.table3.exponent = { single = E "1.96(5)", cluster = E "1.21(3)" }

-- Table IV: q = 3, sigma = 0.5.
local peaks = { "tc_cv", "cv_max", "tc_chi", "chi_max" }
paper.table4 = {
    cluster = by_size(
        peaks,
        [[
        128   1.6450(18)    3.55(2)    1.6793(14)    3.44(3)
        256   1.6607(2)     4.86(2)    1.6837(2)     6.09(3)
        512   1.6741(9)     6.54(3)    1.6864(8)     10.81(7)
        1024  1.6815(2)     9.14(8)    1.6882(3)     19.73(28)
        2048  1.6856(3)     13.63(15)  1.6887(2)     37.6(5)
        4096  1.68742(9)    22.21(34)  1.68869(9)    75.4(1.2)
        8192  1.68801(7)    40.28(44)  1.68842(7)    165.2(1.8)
        16384 1.688031(34)  79.46(35)  1.688148(35)  369.8(1.1)
        32768 1.687851(12)  164.1(4)   1.687870(20)  827(2)
        65536 1.687749(9)   332.8(6)   1.687773(16)  1754(3)
    ]]
    ),
    single = by_size(
        peaks,
        [[
        128   1.645(3)      3.55(3)    1.679(4)      3.46(3)
        256   1.6607(13)    4.88(5)    1.6837(15)    6.13(5)
        512   1.675(1)      6.47(6)    1.6877(15)    10.86(13)
        1024  1.6815(17)    9.10(24)   1.688(2)      19.8(5)
        2048  1.685(1)      13.73(80)  1.6882(15)    37.5(1.8)
        4096  1.6875(10)    21.9(2.2)  1.6887(11)    74.6(6.7)
    ]]
    ),
}

-- Table V: fits over ranges of sizes. The text calls two of them straight within errors.
paper.table5 = {
    { field = "tc_cv", update = "cluster", from = 256, to = 4096, value = E "1.6889(1)", straight = true },
    { field = "tc_cv", update = "single", from = 256, to = 4096, value = E "1.6888(8)" },
    { field = "tc_cv", update = "cluster", from = 256, to = 8192, value = E "1.6889(1)" },
    { field = "tc_cv", update = "cluster", from = 16384, to = 65536, value = E "1.68764(1)" },
    { field = "tc_chi", update = "cluster", from = 256, to = 4096, value = E "1.6893(1)", straight = true },
    { field = "tc_chi", update = "single", from = 256, to = 4096, value = E "1.6892(6)" },
    { field = "tc_chi", update = "cluster", from = 16384, to = 65536, value = E "1.68765(2)" },
}

local MONROE = 1.68542

-- The earlier values that Table V quotes, and on which side of them the paper finds its own.
paper.table5_earlier = {
    { "Reynal and Diep (2004), multicanonical", E "1.691(3)", "value" },
    { "Monroe (1999), cluster mean field", MONROE, "above" },
    { "Glumac and Uzelac (1993), transfer matrix", 1.664, "above" },
    { "Uzelac and Glumac (1997), cluster Monte Carlo", 1.72, "below" },
    { "Cannas and de Magalhães (1997), renormalization", 1.41, "above" },
}

-- The text of Sec. VI B, by sigma. Monroe's T_c, which it quotes, is for sigma = 0.5.
paper.three_states = {
    monroe = MONROE,
    percent_above_monroe = 0.13,
    decades_of_suppression = { 1, 6 },
    suppression = { 10, 1000000 },
    [0.5] = {
        crossover = 8192,
        turning = { tc_cv = 16384, tc_chi = 4096 },
        binder_limit = 1.033,
        alpha = E "0.91(2)",
        amplitude = 0.0004,
        fit_range = { 256, 65536 },
        length = 5000,
    },
    [0.2] = {
        crossover = 2048,
        turning = { tc_cv = 4096 },
        departure = { tc_cv = 3000, tc_chi = 1000 },
        alpha = E "0.74(3)",
        fit_range = { 512, 8192 },
        length = 600,
    },
}

-- Sec. V: the square lattice with helical boundaries.
paper.section5 = {
    tc_cv = by_size(
        { 10 },
        [[
        16  0.70699(5)
        20  0.70491(5)
        30  0.70300(2)
        32  0.70278(1)
        64  0.70164(1)
        128 0.701328(4)
        256 0.701249(2)
    ]]
    ),
    tc_infinite = { [7] = E "0.773059(1)", [10] = E "0.701236(3)" },
    tension = by_size(
        { 7 },
        [[
        32  0.0336(6)
        64  0.0294(1)
        128 0.02631(8)
        256 0.02384(9)
    ]]
    ),
    sweeps = 1e7,
    tension_infinite = { [7] = E "0.02230(11)" },
}

-- Sec. IV A: acceptance between the peaks.
paper.fig1 = { cluster_at_least = 0.9, single = 0.3, gain = 3 }

-- Sec. IV C: clusters are the cheaper from "several hundred" spins on.
paper.fig7 = { crossover = { 200, 1000 } }

-- Sec. VI A: "nearly an order of magnitude" in the error of C_v.
paper.fig9 = { gain = 10 }

-- Sec. VII A, by the factor on beta(E).
paper.fig16 = {
    tunneling_time = { [1] = 243, [0.9] = 737, [1.1] = 1150 },
    acceptance = { [1] = 1, [0.9] = 0.4, [1.1] = 0.4 },
}

-- Sec. VII A: the first sweeps of Wang-Landau.
paper.fig17 = { round_trips = 50 }

-- Sec. VII B: "three orders of magnitude" in the time to the ground state.
paper.fig18 = { gain = 1000 }

-- Not from the paper: beta_t of three states on the cubic lattice (Janke and Villanova, hep-lat/9612008).
paper.cubic = { beta = E "0.550565(10)" }

-- Nor these, of continuous spins on the cubic lattice. XY: Xu, Sun, Lv and Deng, arXiv:1908.10990. Heisenberg: Deng,
-- Bloete and Nightingale, whose beta is 0.693003(2). Nematic: Fabbri and Zannoni.
paper.continuous = { xy = E "2.2018441(5)", heisenberg = 1 / E "0.693003(2)", nematic = E "1.1232(6)" }

-- U_m of the critical Ising model on a square torus, by Kamieniarz and Bloete.
paper.ising_cumulant = 1.16792

-- The entropy of the triangular Ising antiferromagnet at T = 0, by Wannier.
paper.wannier_entropy = 0.323066

return paper
