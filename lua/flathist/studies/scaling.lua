-- A time against the size, for both updates: Tables II and III, and Figs. 2, 4 and 6.
local fh = require "flathist"

local scaling = { UPDATES = { "single", "cluster" } }

---@alias flathist.Times { single: flathist.Point[], cluster: flathist.Point[] }

--- The exponent z, and its verdict against the paper's.
---@param points flathist.Point[]
---@param theirs flathist.Estimate
---@return flathist.Estimate z
---@return string verdict
function scaling.exponent(points, theirs)
    local z = fh.fit.exponent(points)
    return z, fh.verdict.fitted(z, theirs, fh.fit.power_law(points))
end

--- The two claims that the paper makes of each such time.
---@param times flathist.Times
---@return table[] claims
function scaling.claims(times)
    local faster = fh.map(times.cluster, function(point, i)
        return fh.verdict.less(point[2], (times.single[i] or {})[2])
    end)
    return {
        { "CU is faster at every size", fh.verdict.all(faster) },
        {
            "CU has the smaller exponent z",
            fh.verdict.less(fh.fit.exponent(times.cluster), fh.fit.exponent(times.single)),
        },
    }
end

--- In words, the range of our times over the paper's.
---@param points flathist.Point[]
---@param paper table<integer, flathist.Estimate|number>
---@return string
function scaling.ratios(points, paper)
    local ratios = fh.points(points, 1, function(point)
        return paper[point[1]] and point[2] / paper[point[1]]
    end)
    table.sort(ratios, function(a, b)
        return a[2].value < b[2].value
    end)
    return ("%s to %s times the paper's"):format(ratios[1][2], ratios[#ratios][2])
end

--- Adds the times of one update to a panel, with their power law.
---@param panel flathist.Panel
---@param update string
---@param points flathist.Point[]
---@param remark string? for the legend
function scaling.add_series(panel, update, points, remark)
    local colour, from, to = fh.update_colour[update], points[1][1] / 1.1, 1.1 * points[#points][1]
    local label = ("%s, z = %s%s"):format(fh.update_name[update], fh.fit.exponent(points), remark or "")
    table.insert(panel, { points = points, label = label, colour = colour })
    table.insert(panel, { curve = fh.fit.power_law(points).at, from = from, to = to, colour = colour })
end

--- Draws the times of the six-state chain beside the paper's, and judges the exponents.
---@param name string
---@param time string its symbol, as for `fh.math`
---@param paper table by update, and `exponent`
---@param times flathist.Times
function scaling.draw(name, time, paper, times)
    local figure = {
        name = name,
        title = "q = 6, σ = 0.9",
        x = { label = "L", log = 2 },
        y = { label = fh.math("%s (sweeps)", time), log = true },
        legend = "top left",
        caption = fh.math(
            [[%s against the size, for the chain with q = 6 and σ = 0.9 on the full window. Filled symbols are ours, and
            the lines are their power laws. Open symbols are from the paper's table.]],
            time
        ),
    }
    local z, verdicts = {}, {}
    for i, update in ipairs(scaling.UPDATES) do
        z[i], verdicts[i] = scaling.exponent(times[update], paper.exponent[update])
        scaling.add_series(figure, update, times[update])
        table.insert(figure, {
            points = fh.paper.points(paper[update]),
            label = ("%s, paper, z = %s"):format(fh.update_name[update], paper.exponent[update]),
            colour = fh.update_colour[update],
            style = "open",
        })
    end
    local text = "The exponents are %s for SSU and %s for CU; the paper has %s and %s."
    fh.conclude { text, z[1], z[2], paper.exponent.single, paper.exponent.cluster, verdicts = verdicts }
    fh.plot(figure)
end

return scaling
