local fh = require "flathist"
local shared = require "flathist.cli.shared"

local command = {
    summary = "Draw one sheet of stored runs, as plots/NAME.svg, .png and .pdf.",
    usage = "FILE.h5 ... [--output NAME]",
}

---@param parser table
function command.declare(parser)
    parser:argument("files", "stored runs, which share the panels"):args "+"
    parser:option("--output", "the sheet's name (default: that of the first run)"):argname "NAME"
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

local function title_of(run)
    return run.label .. (run.reliable and "" or " (not reliable)")
end

local function empty_panels()
    local energy, temperature = { label = "E/N" }, { label = "T" }
    return {
        { x = temperature, y = { label = fh.math "C_{v}" } },
        { x = temperature, y = { label = "χ" } },
        { x = temperature, y = { label = "m" } },
        { x = temperature, y = { label = fh.math "U_{m}" } },
        { x = energy, y = { label = "ln P(E)", from = -8, to = 0.5 } },
        { x = energy, y = { label = "β(E)" }, legend = "bottom left" },
        { x = energy, y = { label = "share of the sweeps", from = 0 } },
        { x = energy, y = { label = "acceptance rate", from = 0, to = 1.05 } },
    }
end

-- Adds a series to each panel. Returns the temperature of its P(E).
local function draw(panels, run, colour)
    local curve, centre = temperatures(run)
    local equal = run.tc_equal_height
    for i, series in ipairs {
        { points = curve "cv", style = "band" },
        { points = curve "chi", style = "band" },
        { points = curve "magnetization", style = "band" },
        { points = curve "binder_m", style = "band" },
        { points = run:profile("ln_p", equal or centre), style = "band" },
        { points = run:profile "beta" },
        { points = run:profile "share" },
        { points = run:profile "acceptance" },
    } do
        series.colour = colour
        table.insert(panels[i], series)
    end
    panels[5].y.from = math.min(panels[5].y.from, -8 - (equal and run.interface_free_energy.value or 0))
    return equal or centre
end

local function sheet_of_one(run)
    local panels = empty_panels()
    local temperature = draw(panels, run, 1)
    panels[5].title = run.tc_equal_height and "equal heights, T = " .. tostring(temperature)
        or ("no dip resolved; T = %.6g"):format(temperature)
    panels[6][1].label, panels[6][2] =
        "measured", { points = run:bond_beta(), label = "bonds", style = "line" }
    return { title = title_of(run), panels = fh.join(panels, window_panels(run)) }
end

local function sheet_of_several(runs)
    local panels = empty_panels()
    for n, run in ipairs(runs) do
        draw(panels, run, n)
        panels[1][n].label = title_of(run)
    end
    panels[5].title = "each at equal heights, or at its peak"
    return { panels = panels }
end

---@param options table
function command.perform(options)
    local runs = shared.open_all(options)
    local sheet = runs[2] and sheet_of_several(runs) or sheet_of_one(runs[1])
    sheet.name = options.output or runs[1].path:match("[^/]*$"):gsub("%.h5$", "")
    fh.plot(sheet)
    shared.warn_of(runs)
end

return command
