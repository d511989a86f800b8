-- Fig. 7: CPU time for each sweep and spin against the size. Run it on a quiet machine.
local fh = require "flathist"
local textbook = require "flathist.studies.textbook"
local timing = require "flathist.studies.timing"

local STATES, STEERED_FROM = { 3, 6, 12 }, 512

local function sizes(last, factor)
    local list = { 64 }
    while list[#list] < last do
        table.insert(list, factor * list[#list])
    end
    return list
end

-- The series are `single`, `exact` for clusters with a transform at every sweep, and `steered`. The textbook program
-- is canonical, so it is timed at the transition.
local record = require("flathist.runs.record").of("cpu-times", function()
    local seconds, rows = fh.by_profile { quick = 0.4, paper = 1 }, {}
    for _, q in ipairs(STATES) do
        for _, size in ipairs(sizes(65536, 4)) do
            local model = { q = q, sigma = 0.5, size = size }
            local row = { q = q, size = size, exact = timing.on_full_window(model, "cluster", seconds, true) }
            row.steered = size < STEERED_FROM and row.exact
                or timing.on_full_window(model, "cluster", seconds)
            row.single = size <= 16384 and timing.on_full_window(model, "single", seconds) or nil
            table.insert(rows, row)
        end
    end
    local temperature = fh.run({ q = 3, sigma = 0.5, size = 1024, sweeps = 1e5 }).tc_cv.value
    local plain = fh.map(sizes(2048, 2), function(size)
        local row = { size = size }
        for _, update in ipairs { "single", "cluster" } do
            row[update] =
                textbook.time({ q = 3, sigma = 0.5, size = size, update = update }, temperature, seconds)
        end
        return row
    end)
    return { ours = rows, textbook = plain }, nil, timing.machine()
end)
local function times(q, series, size)
    local points = fh.points(record.rows.ours, function(row)
        return row.q == q and row.size
    end, series)
    return size and fh.within(points, size, size)[1][2] or points
end

local title = "Fig. 7: CPU time for each sweep and spin, on the full window of the chain with σ = 0.5"
local sheet = fh.sheet("fig7", title, "q | update | L | ns | ns with a transform at every sweep")
local y = { label = "CPU time per sweep and spin (ns)", log = true }
local ours, claims = { title = "our kernels", x = { label = "L", log = 2 }, y = y, legend = "below" }, {}
local SERIES = {
    { "single", "SSU", "joined" },
    { "exact", "CU, transform", "joined" },
    { "steered", "CU, steered", "open" },
}
for _, series in ipairs(SERIES) do
    for i, q in ipairs(STATES) do
        local colour = fh.update_colour[series[1]] or fh.update_colour.cluster
        local label = ("%s, q = %d"):format(series[2], q)
        table.insert(
            ours,
            { points = times(q, series[1]), label = label, style = series[3], colour = colour, symbol = i }
        )
    end
end
for i, q in ipairs(STATES) do
    for _, point in ipairs(times(q, "single")) do
        sheet:row(q, "SSU", table.unpack(point))
    end
    for _, point in ipairs(times(q, "steered")) do
        sheet:row(q, "CU", point[1], point[2], times(q, "exact", point[1]))
    end
    local function claim(rule, text, theirs, measured)
        table.insert(claims, rule(("q = %d: %s"):format(q, text), theirs, measured))
    end
    local cluster = times(q, "exact", 1024)
    claim(fh.claim.above, "SSU over CU at L = 1024", 1, times(q, "single", 1024) / cluster)
    claim(fh.claim.rough, "CU at L = 65536, over CU at 1024", 1, times(q, "exact", 65536) / cluster)
    claim(
        fh.claim.rough,
        "SSU at L = 16384, over SSU at 4096",
        4,
        times(q, "single", 16384) / times(q, "single", 4096)
    )
    if i > 1 then
        local growth = times(q, "exact", 4096) / times(STATES[i - 1], "exact", 4096)
        claim(fh.claim.above, "at L = 4096, CU over that of q = " .. STATES[i - 1], 1, growth)
    end
end
sheet:note [[The first time of CU is that of the default, which steers by a cheaper energy from 512 spins on. The second
    is the paper's way, and the claims below are judged by it.]]
sheet:note [[A time is the mean over six slices of the window, evenly spaced. Its error leaves out the
    drift of a shared machine's speed from case to case, so a ratio within 15% of 1 decides nothing.]]
sheet.notes[#sheet.notes + 1] = record.machine
sheet:write()
fh.claims("fig7-claims", "Fig. 7: how the cost for each spin grows", claims)

-- Where the logarithm of the ratio passes zero.
local function crossover(rows)
    local last
    for _, row in ipairs(rows) do
        local ratio = row.single and row.single / row.cluster
        if ratio and ratio.value > 1 and last then
            local power = math.log(row.size / last.size) / math.log(ratio.value / last.ratio.value)
            return last.size * last.ratio ^ -power
        end
        last = ratio and ratio.value <= 1 and { size = row.size, ratio = ratio }
    end
end

local plain, range = record.rows.textbook, fh.paper.fig7.crossover
local size, gain = crossover(plain), times(3, "single", 64) / times(3, "exact", 64)
local word = fh.verdict.all { fh.verdict.less(range[1], size), fh.verdict.less(size, range[2]) }
local row = { "L from which a CU sweep is the cheaper, for q = 3", "several hundred", size, word }
local text =
    [[This is for the textbook program, which has both updates as the paper writes them. We take several hundred
    to mean %d to %d. The crossover belongs to a program, not to the method: with our kernels the cost of SSU over
    that of CU is already %s at L = 64.]]
fh.claims(
    "fig7-crossover",
    "Fig. 7: the crossover",
    { row },
    { notes = { fh.math(text, range[1], range[2], gain) } }
)
fh.conclude {
    [[Written as in the paper, a CU sweep is the cheaper from L = %s on. Ours takes %s ns for each spin at L = 1024 and
    %s at 65536, for q = 3 and with a transform at every sweep.]],
    size or "(the textbook program was not built)",
    times(3, "exact", 1024),
    times(3, "exact", 65536),
    finding = {
        subject = "a constant cost for each spin",
        [[From L = 1024 to 65536 the cost of CU for each spin grows by %s, for q = 3. Without the transform at every
        sweep the factor is %s, so the growth is the transform's, whose cost goes as ln L. We guess that it hid behind
        the dearer clusters of the paper's program.]],
        times(3, "exact", 65536) / times(3, "exact", 1024),
        times(3, "steered", 65536) / times(3, "steered", 1024),
    },
}

local theirs = { title = "the textbook program, q = 3", x = ours.x, y = y, legend = "top left" }
for i, update in ipairs { "single", "cluster" } do
    local name, colour = fh.update_name[update], fh.update_colour[update]
    theirs[i] = {
        points = fh.points(plain, "size", update),
        label = name,
        style = "joined",
        colour = colour,
        symbol = 1,
    }
end
fh.plot {
    name = "fig7",
    panels = { ours, theirs },
    caption = [[The CPU time of a sweep for each spin, on the chain with σ = 0.5. (a) Our kernels on the full window,
        with a Fourier transform at every sweep as in the paper, and steered. (b) A plain program of the paper's
        algorithms, at the transition.]],
}
