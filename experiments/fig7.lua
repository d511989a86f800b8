-- Fig. 7: CPU time for each sweep and spin against the size. Run it on a quiet machine.
local fh = require "flathist"
local timing = require "flathist.studies.timing"

local figure = {
    name = "fig7",
    title = "One core, σ = 0.5",
    x = { label = "L", log = 2, from = 48, to = 90000 },
    y = { label = "CPU time per sweep and spin (ns)", log = true, from = 3 },
    legend = "top left",
}
local rows = {}
for colour, q in ipairs { 3, 6, 12 } do
    for _, update in ipairs { "single", "cluster" } do
        local points = {}
        for power = 6, update == "single" and 14 or 16, 2 do
            local request = timing.without_weights({ q = q, sigma = 0.5, size = 1 << power }, update)
            table.insert(
                points,
                { 1 << power, timing.afresh(request, fh.by_profile { quick = 0.5, paper = 5 }).nanoseconds }
            )
            table.insert(rows, { q, fh.update_name[update], table.unpack(points[#points]) })
        end
        local label = ("%s, q = %d"):format(fh.update_name[update], q)
        table.insert(figure, {
            points = points,
            label = label,
            colour = colour,
            style = update == "single" and "open" or "points",
        })
        table.insert(
            figure,
            { points = points, colour = colour, style = update == "single" and "dashed" or "line" }
        )
    end
end
fh.table {
    name = "fig7",
    title = "Fig. 7: CPU time for each sweep and spin, at the transition of the chain with σ = 0.5",
    columns = { "q", "update", "L", "ns" },
    rows = rows,
    notes = {
        "A single-spin sweep costs L for each move that is accepted, so it is cheaper at large q.",
        timing.machine(),
    },
}
fh.plot(figure)
