-- Table I: dynamic exponents of the tunneling time.
local fh = require "flathist"
local study = require "flathist.studies.tunneling"

local rows, times, all_runs, smaller, faster = {}, {}, {}, {}, {}
for _, model in ipairs(fh.paper.table1) do
    local runs, exponent = study.runs(model), {}
    local name = ("%s, q = %d%s"):format(
        model.lattice,
        model.q,
        model.sigma and ", σ = " .. model.sigma or ""
    )
    for _, update in ipairs { "single", "cluster" } do
        local fit, by_distance = study.fits(runs:where { update = update })
        local quoted = update == "cluster" and model or {}
        exponent[update] = fit.exponent
        table.insert(rows, {
            name,
            fh.update_name[update],
            fit.exponent,
            ("%.1f/%d"):format(fit.chi_squared, fit.dof),
            model[update],
            select(2, fh.verdict.factor(fit.exponent, model[update])),
            by_distance,
            (model.by_gap or {})[update],
            quoted.multibond,
            quoted.multimicrocanonical,
        })
    end
    for _, size in ipairs(study.sizes(model)) do
        local single, cluster = table.unpack(runs:where { size = size })
        table.insert(
            times,
            { name, size, single.tunneling_time, single.trip_ends, cluster.tunneling_time, cluster.trip_ends }
        )
        table.insert(faster, fh.verdict.less(cluster.tunneling_time, single.tunneling_time))
    end
    table.insert(smaller, fh.verdict.less(exponent.cluster, exponent.single))
    table.move(runs, 1, #runs, #all_runs + 1, all_runs)
end

fh.table {
    name = "table1-times",
    title = "Tunneling times in sweeps, at the sizes that Table I is fitted to",
    columns = { "model", "L", "SSU", "ends", "CU", "ends" },
    rows = times,
    notes = { "The ends are the two peaks, or ⟨E⟩ ± one standard deviation where no dip is resolved." },
}
fh.table {
    name = "table1",
    title = fh.math "Table I: the exponent z of the tunneling time, against L and against E_{d} − E_{o}",
    columns = {
        "model",
        "update",
        "z",
        "χ²/dof",
        "paper",
        "verdict",
        fh.math "z by E_{d} − E_{o}",
        "paper",
        "muBo",
        "muClus",
    },
    rows = rows,
    claims = {
        { "CU is faster at every size", fh.verdict.all(faster) },
        { "CU has the smaller exponent in every model", fh.verdict.all(smaller) },
    },
    notes = {
        "The paper gives neither its sizes nor its windows; ours are in the table of tunneling "
            .. "times. With three states the dip is shallow or absent at these sizes, so the exponents "
            .. "are effective ones.",
        "muBo and muClus are the multibond and multi-microcanonical values that the paper quotes.",
    },
    runs = all_runs,
}
fh.experiment "fig2"
