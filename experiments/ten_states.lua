-- A test of Sec. V: whether T_c(C_v) of ten states at L = 128 stays above the exact curve, with four more seeds.
local fh = require "flathist"
local record = require "flathist.runs.record"
local seeds = require "flathist.studies.seeds"
local study = require "flathist.studies.square"

local size = fh.by_profile { quick = 64, paper = 128 }
local stored = record.of("ten_states", function()
    local runs = fh.simulate {
        { q = 10, lattice = "square", boundary = "helical", size = size },
        ensemble = "optimal",
        walkers = 2,
        sweeps = fh.by_profile { quick = 2e6, paper = 5e6 },
        seed = { 2, 3, 4, 5 },
    }
    return fh.map(runs, function(run)
        return { seed = run.seed, round_trips = run.round_trips, tc = run.tc_cv }
    end),
        runs
end)

local first = study.runs():find { q = 10, size = size }
local exact, further = study.balance(first), seeds.mean_of(stored.rows, "tc")
local title = ("T_{c}(C_{v}) of ten states at L = %d, against the exact %.7f to order 1/L^{2}"):format(
    size,
    exact
)
local sheet = fh.sheet("ten_states", title, "seed | round trips | T_{c}(C_{v}) | distance")
local function add(seed, trips, tc)
    sheet:row(seed, trips, tc, (fh.verdict.value(tc, exact)))
end
add(first.seed, first.round_trips, first.tc_cv)
for _, row in ipairs(stored.rows) do
    add(row.seed, row.round_trips, row.tc)
end
add("2 to 5", false, further)
sheet:note "The first seed is that of Sec. V. It prompted this test, so it is left out of the mean."
sheet:write(stored.runs)
fh.conclude {
    "Four more seeds give T_{c}(C_{v}) = %s, where the exact curve has %.6f.",
    further,
    exact,
    differences = {
        {
            of = "potts2d",
            subject = "ten states at L = 128",
            ending = "mended",
            shown = fh.verdict.word(further, exact) == "agrees"
                and fh.verdict.less(further, first.tc_cv) == "holds",
            so = "So our first run was unlucky, and the method has no bias that these errors can show.",
            [[Our first run has T_{c}(C_{v}) = %s, where the exact curve has %.6f. Four more seeds, fixed beforehand,
            give %s, which is %.1f errors from the exact value and %.1f from the first run. They make only %s round
            trips, so that error is itself rough.]],
            first.tc_cv,
            exact,
            further,
            math.abs((fh.verdict.value(further, exact))),
            math.abs((fh.verdict.value(further, first.tc_cv))),
            table.concat(
                fh.map(stored.rows, function(row)
                    return row.round_trips
                end),
                ", "
            ),
        },
    },
}
