-- Table V: the transition temperature of the infinite three-state chain, from fits T_c + a/L.
local fh = require "flathist"
local study = require "flathist.studies.three_states"

local runs = { cluster = study.cluster(0.5), single = study.single() }
local rows = fh.map(fh.paper.table5, function(theirs)
    local fit = study.extrapolation(runs[theirs.update], theirs.field, theirs.from, theirs.to)
    return {
        fh.math(theirs.field == "tc_cv" and "T_{c}(C_{v})" or "T_{c}(χ)"),
        fh.update_name[theirs.update],
        ("%d..%d"):format(theirs.from, theirs.to),
        fit and fit[1],
        fit and ("%.1f/%d"):format(fit.chi_squared, fit.dof),
        theirs.value,
        fh.verdict.value(fit and fit[1], theirs.value),
    }
end)

fh.table {
    name = "table5",
    title = fh.math "Table V: T_{c}(∞) of the chain with q = 3 and σ = 0.5",
    columns = { "from", "update", "L", "ours", "χ²/dof", "paper", "distance", "verdict" },
    rows = rows,
    notes = {
        "The ranges are the paper's. The quick profile does not reach across all of them.",
        "The errors are statistical. Where χ² is far above its degrees of freedom the points are not on a line, "
            .. "and the limit depends on how they are weighted, so fits to other error bars need not agree.",
        ("Monroe's cluster mean-field method gives %s."):format(fh.paper.three_states.monroe),
    },
}
fh.experiment "fig11"
