-- Table II: effective autocorrelation times of the six-state chain.
local fh = require "flathist"
local paper = fh.paper.table2

local sizes = { 128, 256, 512, 1024 }
local runs = fh.simulate {
    lattice = "chain",
    q = 6,
    sigma = 0.9,
    size = sizes,
    update = { "single", "cluster" },
    measure_every = 1,
    sweeps = fh.by_profile { quick = 3e6, paper = 2e7 },
}

local rows, exponent, faster = {}, {}, {}
for _, update in ipairs { "single", "cluster" } do
    local name = fh.update_name[update]
    for _, run in ipairs(runs:where { update = update }) do
        local theirs = paper[update][run.size]
        table.insert(
            rows,
            { name, run.size, run.tc_cv, run.tau_eff, theirs, fh.verdict.time(run.tau_eff, theirs) }
        )
    end
    exponent[update] = fh.fit.power_law(fh.points(runs:where { update = update }, "size", "tau_eff")).exponent
    local theirs = paper.exponent[update]
    table.insert(
        rows,
        { name, "z", false, exponent[update], theirs, fh.verdict.time(exponent[update], theirs) }
    )
end
for i, size in ipairs(sizes) do
    local pair = runs:where { size = size }
    faster[i] =
        fh.verdict.less(pair:find({ update = "cluster" }).tau_eff, pair:find({ update = "single" }).tau_eff)
end
local tc = runs:find({ size = 512, update = "cluster" }).tc_cv
local _, agreement = fh.verdict.value(tc, paper.tc_cv[512])

fh.table {
    name = "table2",
    title = fh.math "Table II: τ_{eff} in sweeps at T_{c}(C_{v}), for the chain with q = 6 and σ = 0.9",
    columns = { "update", "L", fh.math "T_{c}(C_{v})", fh.math "τ_{eff}", "paper", "ratio", "verdict" },
    rows = rows,
    claims = {
        { "CU is faster at every size", fh.verdict.all(faster) },
        { "CU has the smaller exponent z", fh.verdict.less(exponent.cluster, exponent.single) },
        { fh.math("T_{c}(C_{v}) at L = 512 is %s, and %s in the paper", tc, paper.tc_cv[512]), agreement },
    },
    notes = {

        "Times grow with the energy window, which the paper does not state. Both updates use the same weights.",
    },
    runs = runs,
}
fh.experiment "fig3"
fh.experiment "fig4"
