local fh = require "flathist"
local shared = require "flathist.commands.shared"

local command =
    { summary = "Draw one sheet of a stored run, as plots/NAME.svg, .png and .pdf.", usage = "FILE.h5" }

---@param parser table
function command.declare(parser)
    parser:argument("file", "a stored run")
    shared.declare_reblocking(parser)
end

-- Several widths of the peak of C_v to either side of both peaks, as far as the data reach.
local function temperatures(run)
    local weights = run:learned()
    local centre = run.tc_cv and run.tc_cv.value or run.temperature or 1 / weights[(#weights + 1) // 2].beta
    local other, cv = run.tc_chi and run.tc_chi.value or centre, run:thermo(centre).cv
    local margin = math.min(0.5, 5 / math.sqrt(run.sites * (cv and cv.value or 0)))
    local rows = run:thermo(
        fh.range(math.min(centre, other) * (1 - margin), math.max(centre, other) * (1 + margin), 121)
    )
    return function(quantity)
        return fh.points(rows, "temperature", function(row)
            return row.covered and row[quantity]
        end)
    end,
        centre
end

-- How often each window was crossed, and the ways of up to four replicas of the first walker.
local function window_panels(run)
    local list, paths = run:window_list(), run:travels()
    if #list == 0 then
        return {}
    end
    local trips = { x = { label = "E/N" }, y = { label = "round trips in each window", from = 0 } }
    for i, window in ipairs(list) do
        local ends =
            { { window.lowest_energy, window.round_trips }, { window.highest_energy, window.round_trips } }
        trips[i] = { points = ends, style = "line" }
    end
    local ways =
        { x = { label = "sweeps of each replica" }, y = { label = "window", from = 0, to = #list + 1 } }
    for i, window in ipairs(fh.range(0, #list - 1, math.min(4, #list))) do
        ways[i] = { points = paths[math.floor(window + 0.5) * run.walkers + 1], style = "line" }
    end
    return { trips, #paths[1] > 1 and ways or nil }
end

---@param options table
function command.perform(options)
    local run = fh.open(options.file):reblock(shared.reblocking(options))
    local curve, centre = temperatures(run)
    local equal = run.tc_equal_height
    local energy, temperature = { label = "E/N" }, { label = "T" }
    fh.plot {
        name = options.file:match("[^/]*$"):gsub("%.h5$", ""),
        title = run.label .. (run.reliable and "" or " (not reliable)"),
        panels = {
            { x = temperature, y = { label = fh.math "C_{v}" }, { points = curve "cv", style = "band" } },
            { x = temperature, y = { label = "χ" }, { points = curve "chi", style = "band" } },
            {
                title = equal and "equal heights, T = " .. tostring(equal)
                    or ("no dip resolved; T = %.6g"):format(centre),
                x = energy,
                y = {
                    label = "ln P(E)",
                    from = -8 - (equal and run.interface_free_energy.value or 0),
                    to = 0.5,
                },
                { points = run:profile("ln_p", equal or centre), style = "band" },
            },
            {
                x = energy,
                y = { label = "β(E)" },
                legend = "bottom left",
                { points = run:profile "beta", label = "measured" },
                { points = run:bond_beta(), label = "bonds", style = "line" },
            },
            { x = energy, y = { label = "share of the sweeps", from = 0 }, { points = run:profile "share" } },
            {
                x = energy,
                y = { label = "acceptance rate", from = 0, to = 1.05 },
                { points = run:profile "acceptance" },
            },
            table.unpack(window_panels(run)),
        },
    }
    shared.warn(run.warnings)
end

return command
