-- The engine against exact results. Everything is simulated anew, so that a change to the engine shows.
local checks = require "flathist.checks"
local failure = require "flathist.failure"
local fh = require "flathist"
local models = require "flathist.checks.model_checks"

local groups = require("flathist.runs.simulate").afresh(function()
    return {
        checks.enumerated(1e6),
        checks.kaufman(2e6),
        checks.windows(2e6),
        models.continuous(1e6),
        models.lattices(5e5),
        models.vectors_in_fields(1e6),
        models.residual_entropies({ 12, 18, 24 }, 2e6),
        models.glasses(5, 10, 5e5),
        models.transitions("triangular", { 12, 16, 24, 32, 48 }, 1e6),
        models.transitions("honeycomb", { 8, 12, 16, 24, 32 }, 1e6),
        models.critical_cumulant({ 16, 32, 64 }, 1e6),
        models.events(65536, 1e-5),
        checks.uneven_graphs(100),
        checks.learning { chain = { 100, 1024 }, square = { 12, 32 } },
        checks.effective_time({ q = 6, sigma = 0.9, size = 128 }, 4e4),
        checks.effective_time({ q = 7, lattice = "square", size = 8, update = "single" }, 6e4),
        checks.first_order(7, { 24, 32, 48, 64 }, 150),
        checks.first_order(10, { 16, 24, 32, 48 }, 150),
    }
end)

local rows, failed = {}, 0
for _, group in ipairs(groups) do
    for _, c in ipairs(group) do
        local allowance = c.allowance > 0 and tonumber(("%.2g"):format(c.allowance))
        local distance = c.distance and tonumber(("%.1f"):format(c.distance))
        table.insert(
            rows,
            { c.name, c.measured, c.exact, distance, allowance, c.passed and "pass" or "FAIL" }
        )
        failed = failed + (c.passed and 0 or 1)
    end
end
fh.table {
    name = "check",
    title = "The engine against exact results",
    columns = { "comparison", "measured", "exact", "distance", "finite size", "verdict" },
    rows = rows,
    notes = {
        ("The distance is in standard errors. A reliable run passes within %d of them, "):format(
            require("flathist.studies.comparison").TOLERANCE
        )
            .. "plus the allowance for finite size: the correction that the extrapolation makes to the largest size.",
        ("%d passed, %d failed"):format(#rows - failed, failed),
    },
}
if failed > 0 then
    failure.raise(1, "%d comparisons failed", failed)
end
