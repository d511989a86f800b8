-- One line of `make check`: a measurement against an exact value.
local fh = require "flathist"

---@class flathist.Comparison
---@field name string
---@field measured flathist.Estimate?
---@field exact number?
---@field allowance number for finite size, apart from the statistical error
---@field distance number? in standard errors
---@field passed boolean

local comparison = {}

--- With some 1000 comparisons, a correct engine fails one in about 7 sets of seeds.
comparison.TOLERANCE = 4

---@param list flathist.Comparison[]
---@param name string
---@param measured flathist.Estimate?
---@param exact number
---@param reliable boolean
---@param allowance number?
function comparison.add(list, name, measured, exact, reliable, allowance)
    local gap = measured and measured.value - exact
    table.insert(list, {
        name = name,
        measured = measured,
        exact = exact,
        allowance = allowance or 0,
        distance = gap and gap / measured.error,
        passed = reliable
            and gap ~= nil
            and math.abs(gap) <= comparison.TOLERANCE * measured.error + (allowance or 0),
    })
end

--- Adds a line for each of these averages at one temperature.
---@param list flathist.Comparison[]
---@param run flathist.Run
---@param temperature number
---@param exact table<string, number>
---@param quantities string[]
function comparison.add_averages(list, run, temperature, exact, quantities)
    local row = run:thermo(temperature)
    local label = run.label:gsub("square", run.boundary == "periodic" and "torus" or "square")
    for _, quantity in ipairs(quantities) do
        local name = ("%s T=%g %s"):format(label, temperature, quantity)
        comparison.add(list, name, row[quantity], exact[quantity], row.reliable)
    end
end

--- Adds the limit of a fit with the leading correction alone. The terms left out are taken to be no larger than that
--- one at the largest size, which is the allowance.
---@param list flathist.Comparison[]
---@param name string
---@param runs flathist.Runs by rising size
---@param field string|fun(run: flathist.Run): flathist.Estimate?
---@param power number of 1/L in that correction
---@param exact number
function comparison.add_limit(list, name, runs, field, power, exact)
    local points, largest = fh.points(runs, "size", field), runs[#runs].size
    local fit = #points == #runs and fh.fit.series(points, { 0, -power }) or nil
    local allowance = fit and math.abs(fit[2].value) / largest ^ power
    local lattice = runs[1].lattice == "square" and "torus" or runs[1].lattice
    name = ("%s q=%d L=%d..%d extrapolated %s"):format(lattice, runs[1].q, runs[1].size, largest, name)
    comparison.add(list, name, fit and fit[1], exact, #runs:where { reliable = true } == #runs, allowance)
end

return comparison
