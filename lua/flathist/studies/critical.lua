-- Runs for the finite-size scaling of a continuous transition, with no temperature known beforehand.
local fh = require "flathist"

local study = {}

--- The first two sizes get a flat histogram over all temperatures. Each size is then run canonically, where the
--- cumulants of the two before it cross.
---@param model table
---@param sizes integer[] rising
---@param sweeps number for each size
---@return flathist.Run[] canonical
function study.runs(model, sizes, sweeps)
    local last = fh.simulate { model, size = { sizes[1], sizes[2] }, window = "full", sweeps = 1e6 }
    local runs = {}
    for i, size in ipairs(sizes) do
        local found = fh.crossing(last[1], last[2]).temperature
        local temperature = found and tonumber(("%.4g"):format(found.value)) or last[2].temperature
        runs[i] = fh.run { model, size = size, temperature = assert(temperature), sweeps = sweeps }
        last = i > 1 and { runs[i - 1], runs[i] } or last
    end
    return runs
end

--- Adds the warnings of a fit to a table.
---@param sheet flathist.Sheet
---@param name string
---@param result { warnings: string[] }
function study.note_warnings(sheet, name, result)
    for _, warning in ipairs(result.warnings) do
        table.insert(sheet.notes, ("Not reliable (%s): %s."):format(name, warning))
    end
end

return study
