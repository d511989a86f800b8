-- Fig. 7: CPU time for each sweep and spin against the size. Run it on a quiet machine.
local fh = require "flathist"
local timing = require "flathist.studies.timing"

local STATES, UPDATES = { 3, 6, 12 }, { "single", "cluster" }

local record = timing.recorded("fig7", function()
    local rows = {}
    for _, q in ipairs(STATES) do
        for _, update in ipairs(UPDATES) do
            for power = 6, update == "single" and 14 or 16, 2 do
                local request = timing.without_weights({ q = q, sigma = 0.5, size = 1 << power }, update)
                local time = timing.afresh(request, fh.by_profile { quick = 0.5, paper = 3 }).nanoseconds
                table.insert(rows, { q, update, 1 << power, time.value, time.error })
            end
        end
    end
    return rows
end)

local figure = {
    name = "fig7",
    title = "One core, σ = 0.5",
    x = { label = "L", log = 2, from = 48, to = 90000 },
    y = { label = "CPU time per sweep and spin (ns)", log = true, from = 3 },
    legend = "top left",
}
local rows, ahead = {}, {}
for colour, q in ipairs(STATES) do
    local at_1024 = {}
    for _, update in ipairs(UPDATES) do
        local points = fh.points(record.rows, 3, function(row)
            return row[1] == q and row[2] == update and fh.estimate(row[4], row[5])
        end)
        for _, point in ipairs(points) do
            table.insert(rows, { q, fh.update_name[update], table.unpack(point) })
        end
        at_1024[update] = fh.within(points, 1024, 1024)[1][2]
        local label, single = ("%s, q = %d"):format(fh.update_name[update], q), update == "single"
        table.insert(
            figure,
            { points = points, label = label, colour = colour, style = single and "open" or "points" }
        )
        table.insert(figure, { points = points, colour = colour, style = single and "dashed" or "line" })
    end
    ahead[colour] = fh.verdict.less(at_1024.cluster, at_1024.single)
end

fh.table {
    name = "fig7",
    title = "Fig. 7: CPU time for each sweep and spin, at the transition of the chain with σ = 0.5",
    columns = { "q", "update", "L", "ns" },
    rows = rows,
    claims = { { "A sweep of CU is the cheaper one by L = 1024", fh.verdict.all(ahead) } },
    notes = {
        "A single-spin sweep costs L for each move that is accepted, so it is cheaper at large q.",
        record.machine,
    },
}
fh.plot(figure)
