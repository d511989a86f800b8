-- The three-state model on the cubic lattice, against Janke and Villanova.
local fh = require "flathist"

local runs = fh.simulate {
    q = 3,
    lattice = "cubic",
    size = { 16, 20, 24, 28, 32 },
    sweeps = 2e5,
    round_trips = fh.by_profile { quick = 100, paper = 1000 },
}

-- The transition is weak, with a correlation length near 10, so these sizes need the term in 1/N^2 as well.
local limit, fit = fh.fit.result(
    fh.points(runs, "sites", function(run)
        return 1 / run.tc_cv
    end),
    { 0, -1, -2 }
)

local rows = fh.map(runs, function(run)
    return { run.size, 1 / run.tc_cv, run.tc_by_weight and 1 / run.tc_by_weight }
end)
table.insert(
    rows,
    { "∞", limit, false, fh.paper.cubic.beta, fh.verdict.fitted(limit, fh.paper.cubic.beta, fit) }
)
fh.table {
    name = "cubic",
    title = "The inverse transition temperature of three states on the cubic lattice",
    columns = { "L", fh.math "peak of C_{v}", "peak weights of 3 to 1", "Janke and Villanova", "verdict" },
    rows = rows,
    notes = {
        fh.math(
            "The fit β_{t} + a/N + b/N^{2} has χ² = %.1f for %d degrees of freedom.",
            fit.chi_squared,
            fit.dof
        ),
    },
    runs = runs,
}
