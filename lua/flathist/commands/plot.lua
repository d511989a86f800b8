local axis = require "flathist.analysis.axis"
local failure = require "flathist.failure"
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

-- Several widths of the peak of C_v to either side of both peaks, and the first of those.
local function temperatures(run)
    local weights = run:learned()
    local centre = run.tc_cv and run.tc_cv.value or run.temperature or 1 / weights[(#weights + 1) // 2].beta
    local other, cv = run.tc_chi and run.tc_chi.value or centre, run:thermo(centre).cv
    local margin = math.min(0.5, 5 / math.sqrt(run.sites * (cv and cv.value or 0)))
    return fh.range(math.min(centre, other) * (1 - margin), math.max(centre, other) * (1 + margin), 121),
        centre
end

-- The points of any average, as far as the data reach.
local function curves(run)
    local own = axis.of(run)
    local values, centre
    if own.in_term then
        values, centre = axis.across_the_jump(run, 5), axis.centre(run)
    else
        values, centre = temperatures(run)
    end
    local rows = run:thermo(values)
    return function(quantity)
        return fh.points(rows, own.control, function(row)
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
    local own = axis.of(run)
    local trips = { x = { label = own.per_spin }, y = { label = "round trips in each window", from = 0 } }
    for i, window in ipairs(list) do
        local ends = {
            { window["lowest_" .. own.sum], window.round_trips },
            { window["highest_" .. own.sum], window.round_trips },
        }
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

-- The averages and the columns of the histogram that a sheet shows, with their labels.
local SHOWN = {
    energy = {
        averages = { { "cv", "C_{v}" }, { "chi", "χ" }, { "magnetization", "m" }, { "binder_m", "U_{m}" } },
        logarithm = "ln P(E)",
    },
    term = {
        averages = {
            { "term", "X/N" },
            { "term_susceptibility", "susceptibility of X" },
            { "magnetization", "m" },
            { "energy", "E/N" },
        },
        logarithm = "ln P(X)",
    },
}

local function empty_panels(own)
    local sum = { label = own.per_spin }
    local panels = fh.map(SHOWN[own.sum].averages, function(average)
        return { x = { label = own.letter }, y = { label = fh.math(average[2]) } }
    end)
    return fh.join(panels, {
        { x = sum, y = { label = SHOWN[own.sum].logarithm, from = -8, to = 0.5 } },
        { x = sum, y = { label = own.in_term and own.letter .. "(X)" or "β(E)" }, legend = "bottom left" },
        { x = sum, y = { label = "share of the sweeps", from = 0 } },
        { x = sum, y = { label = "acceptance rate", from = 0, to = 1.05 } },
    })
end

-- Adds a series to each panel. Returns where its ln P was taken.
local function draw(panels, run, colour)
    local own, equal, curve, centre = axis.of(run), axis.estimate(run, "tc_equal_height"), curves(run)
    local averages = fh.map(SHOWN[own.sum].averages, function(average)
        return { points = curve(average[1]), style = "band" }
    end)
    for i, series in
        ipairs(fh.join(averages, {
            { points = run:profile("ln_p", equal or centre), style = "band" },
            { points = run:profile(own.in_term and own.control or "beta") },
            { points = run:profile "share" },
            { points = run:profile "acceptance" },
        }))
    do
        series.colour = colour
        table.insert(panels[i], series)
    end
    panels[5].y.from = math.min(panels[5].y.from, -8 - (equal and run.interface_free_energy.value or 0))
    return equal or centre
end

local function sheet_of_one(run)
    local own = axis.of(run)
    local panels = empty_panels(own)
    local place = draw(panels, run, 1)
    panels[5].title = axis.estimate(run, "tc_equal_height")
            and ("equal heights, %s = %s"):format(own.letter, place)
        or ("no dip resolved; %s = %.6g"):format(own.letter, place)
    if not own.in_term then
        panels[6][1].label, panels[6][2] =
            "measured", { points = run:bond_beta(), label = "bonds", style = "line" }
    end
    return { title = title_of(run), panels = fh.join(panels, window_panels(run)) }
end

local function sheet_of_several(runs)
    local panels = empty_panels(axis.of(runs[1]))
    for n, run in ipairs(runs) do
        if run.walk ~= runs[1].walk then
            failure.bad_input(
                "%s and %s share no axes, since they are walks in the %s and the %s",
                runs[1].path,
                run.path,
                runs[1].walk,
                run.walk
            )
        end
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
