-- Table I: dynamic exponents of the tunneling time.
local fh = require "flathist"
local study = require "flathist.studies.tunneling"

local rows, times, all_runs, smaller, faster, claims = {}, {}, {}, {}, {}, {}
for _, model in ipairs(fh.paper.table1) do
    local measured, runs = study.times(model)
    local exponent = {}
    local name = ("%s, q = %d%s"):format(
        model.lattice,
        model.q,
        model.sigma and ", σ = " .. model.sigma or ""
    )
    for _, update in ipairs { "single", "cluster" } do
        local fit = fh.fit.power_law(fh.points(measured, "size", update))
        -- On the square lattice E_d - E_o grows as L^2, so its power is doubled to compare with z.
        local by_distance = fh.fit.power_law(fh.points(measured, "distance", update)).exponent
            * (model.lattice == "square" and 2 or 1)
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
        if model.by_gap then
            local text = ("By distance, %s has z = %s for %s"):format(
                fh.update_name[update],
                by_distance,
                name
            )
            table.insert(claims, { text, select(2, fh.verdict.factor(by_distance, model.by_gap[update])) })
        end
    end
    for _, each in ipairs(measured) do
        table.insert(times, { name, each.size, each.single, each.cluster })
        table.insert(faster, fh.verdict.less(each.cluster, each.single))
    end
    table.insert(smaller, fh.verdict.less(exponent.cluster, exponent.single))
    table.move(runs, 1, #runs, #all_runs + 1, all_runs)
end

fh.table {
    name = "table1-times",
    title = "Tunneling times in sweeps, at the sizes that Table I is fitted to",
    columns = { "model", "L", "SSU", "CU" },
    rows = times,
    notes = { "Both updates travel between the peaks of the CU run. The errors include those of the peaks." },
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
        table.unpack(claims),
    },
    notes = {
        "The paper gives neither its sizes nor its windows; ours are in the table of tunneling times. "
            .. "With three states the peaks are still moving apart at these sizes, so z is an effective exponent "
            .. "that depends on the range. At σ = 0.6 we resolve no dip at L = 1024 or below.",
        "muBo and muClus are the multibond and multi-microcanonical values that the paper quotes.",
    },
    runs = all_runs,
}
fh.experiment "fig2"
