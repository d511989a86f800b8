-- Table III: equilibrium times of the six-state chain, from 1000 chains that start in the ground state.
local fh = require "flathist"
local study = require "flathist.studies.relaxation"
local paper = fh.paper.table3

local rows, exponent = {}, {}
for _, update in ipairs { "single", "cluster" } do
    local name, measurements = fh.update_name[update], study.all(update)
    for _, each in ipairs(measurements) do
        local theirs = paper[update][each.size]
        table.insert(rows, { name, each.size, each.tau_eq, theirs, fh.verdict.time(each.tau_eq, theirs) })
    end
    exponent[update] = fh.fit.power_law(fh.points(measurements, "size", "tau_eq")).exponent
    table.insert(rows, {
        name,
        "z",
        exponent[update],
        paper.exponent[update],
        fh.verdict.time(exponent[update], paper.exponent[update]),
    })
end
local faster = fh.map(study.sizes(), function(size)
    return fh.verdict.less(study.measure(size, "cluster").tau_eq, study.measure(size, "single").tau_eq)
end)

fh.table {
    name = "table3",
    title = fh.math "Table III: τ_{eq} in sweeps, for the chain with q = 6 and σ = 0.9",
    columns = { "update", "L", fh.math "τ_{eq}", "paper", "ratio", "verdict" },
    rows = rows,
    claims = {
        { "CU is faster at every size", fh.verdict.all(faster) },
        { "CU has the smaller exponent z", fh.verdict.less(exponent.cluster, exponent.single) },
    },
    notes = {
        study.RULE,
        "Times grow with the energy window, which the paper does not state. "
            .. "Ours runs from the ground state to the top of the usual one.",
    },
    runs = fh.map(study.all "cluster", function(each)
        return each.stationary
    end),
}
fh.experiment "fig5"
fh.experiment "fig6"
