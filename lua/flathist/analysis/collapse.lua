-- The curves of several sizes, scaled so that they fall on one.
local couplings = require "flathist.couplings"
local fit = require "flathist.analysis.fit"
local plot = require "flathist.plot"
local text = require "flathist.output.text"

local collapse = {}

--- The length in scaling laws, N^(1/D).
---@param run flathist.Run
---@return number
function collapse.length(run)
    return run.sites ^ (1 / couplings.dimension(run))
end

--- Such as "L = 16", or "N = 400" for a graph.
---@param run flathist.Run
---@return string
function collapse.size_label(run)
    return run.size and "L = " .. run.size or "N = " .. run.sites
end

--- N <m^2>
---@param run flathist.Run
---@param row table of its thermo
---@return number
function collapse.second_moment(run, row)
    return run.sites * row.magnetization.value ^ 2 + row.chi.value * row.temperature
end

--- The panels of U_m and of the second moment.
---@param runs flathist.Run[] by rising size
---@param result flathist.Scaling
---@return flathist.Panel[]
function collapse.panels(runs, result)
    local unit = result.unit:sub(1, 1)
    local x = { label = text.math(("(T − T_{c}) %s^{1/ν}"):format(unit)) }
    local cumulant = { x = x, y = { label = text.math "U_{m}" }, legend = "top left" }
    local moment = { x = x, y = { label = text.math(("N ⟨m^{2}⟩ / %s^{γ/ν}"):format(unit)) } }
    local largest = result.sizes[#runs]
    local reach = 0.5 * (result.binder_m - 1) / largest.slope.value * largest.size ^ (1 / result.nu.value)
    for i, run in ipairs(runs) do
        local scale, temperatures = collapse.length(run) ^ (1 / result.nu.value), {}
        for n = -20, 20 do
            temperatures[n + 21] = math.max(result.tc.value + n / 10 * reach / scale, result.tc.value / 2)
        end
        local rows, label = run:thermo(temperatures), collapse.size_label(run)
        local function scaled(row)
            return row.covered and (row.temperature - result.tc.value) * scale
        end
        local shade = (i - 1) / (#runs - 1)
        cumulant[i] =
            { points = fit.points(rows, scaled, "binder_m"), label = label, style = "band", shade = shade }
        local points = fit.points(rows, scaled, function(row)
            return row.covered
                and collapse.second_moment(run, row) / collapse.length(run) ^ result.gamma_over_nu.value
        end)
        moment[i] = { points = points, style = "line", shade = shade }
    end
    return { cumulant, moment }
end

---@param name string
---@param runs flathist.Run[]
---@param result flathist.Scaling
function collapse.draw(name, runs, result)
    local title = text.math("T_{c} = %s, ν = %s, γ/ν = %s", result.tc, result.nu, result.gamma_over_nu)
    local caption = text.math(
        [[The scaling collapse of (a) the Binder cumulant and (b) the second moment of m, with %s. No correction is
        taken out, so the small sizes lie off the curve that the large ones approach. The largest is %s.]],
        title.source,
        runs[#runs].label
    )
    plot.draw { name = name, title = title, caption = caption, panels = collapse.panels(runs, result) }
end

return collapse
