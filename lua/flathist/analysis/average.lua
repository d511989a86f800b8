-- The mean over realisations of disorder. It has the parameters, the estimates, `thermo` and `resamples` of a run, so
-- crossings and scaling take it in place of one. Its errors are from the scatter, which holds each run's own noise.
local axis = require "flathist.analysis.axis"
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local parameters = require "flathist.parameters"
local warnings = require "flathist.warnings"

local FEWEST_REALISATIONS = 12
local AVERAGES = { "correlation_length", table.unpack(engine.observables) }
-- These doubt only a run's own error bars, of which a mean makes no use.
local HARMLESS = { slow_tail = true, rare_tails = true, flat_peak = true, few_blocks = true }

---@class flathist.Average
---@field runs flathist.Run[]
---@field realisations integer
---@field [string] any
local Average = {}

local function check(runs)
    local first, seen = runs[1], {}
    for _, run in ipairs(runs) do
        for _, parameter in ipairs(parameters.all) do
            local name = parameter.name
            local may_differ = name == "realisation"
                or (name == "couplings" or name == "site_fields") and run[name] and first[name]
            local must_agree = parameter.of_model
                or name == "walk"
                or name == "temperature" and axis.of(first).in_term
            if must_agree and not may_differ and run[name] ~= first[name] or run.sites ~= first.sites then
                local text = "%s and %s are not realisations of one model: %s is %s and %s"
                name = run[name] ~= first[name] and not may_differ and name or "sites"
                failure.bad_input(
                    text,
                    first.path,
                    run.path,
                    name,
                    first[name] or "unset",
                    run[name] or "unset"
                )
            end
        end
        local realisation = ("%s %s %s"):format(run.couplings, run.site_fields, run.realisation)
        if seen[realisation] then
            failure.bad_input(
                "%s and %s have the same couplings: merge them instead",
                seen[realisation],
                run.path
            )
        end
        seen[realisation] = run.path
    end
end

-- The plain values of a run's summary or row, with its warnings.
local function values_of(result, names)
    local values = warnings.none {}
    for _, name in ipairs(names) do
        values[name] = result[name] and result[name].value
    end
    for n, code in ipairs(result.warning_codes) do
        warnings.add(values, code, not HARMLESS[code] and result.warnings[n] or nil)
    end
    return values
end

-- A quantity that any realisation lacks has no mean.
local function mean_of(each, names, paths)
    local result = warnings.pooled(each, paths)
    for _, name in ipairs(names) do
        local samples = {}
        for _, values in ipairs(each) do
            samples[#samples + 1] = values[name]
        end
        result[name] = #samples == #each and estimate.mean(samples) or nil
    end
    if #each < FEWEST_REALISATIONS then
        local text =
            "too few realisations: the errors come from %d, and may be far too small; take %d or more"
        warnings.add(result, "few_realisations", text:format(#each, FEWEST_REALISATIONS))
    end
    result.reliable = #result.warnings == 0
    return result
end

-- For each temperature, the values of each run. A run is read once for all temperatures.
local function measured(runs, temperatures)
    local grid = {}
    for i, run in ipairs(runs) do
        for t, row in ipairs(run:thermo(temperatures)) do
            grid[t] = grid[t] or { temperature = row[axis.of(run).control] }
            grid[t][i] = values_of(row, AVERAGES)
            grid[t][i].covered = row.covered
        end
    end
    return grid
end

-- By the cubic in beta through the four nearest temperatures. The warnings are those at the nearest.
local function interpolated(grid, temperature)
    local nearest, factor, each = 1, {}, { temperature = temperature }
    for t, point in ipairs(grid) do
        local distance = math.abs(point.temperature - temperature)
        nearest = distance < math.abs(grid[nearest].temperature - temperature) and t or nearest
    end
    local first =
        math.max(1, math.min(#grid - 3, nearest - (temperature < grid[nearest].temperature and 2 or 1)))
    for t = first, first + 3 do
        factor[t] = 1
        for other = first, first + 3 do
            local beta = 1 / grid[other].temperature
            factor[t] = factor[t]
                * (other == t and 1 or (1 / temperature - beta) / (1 / grid[t].temperature - beta))
        end
    end
    local inside = temperature >= grid[1].temperature and temperature <= grid[#grid].temperature
    for i, near in ipairs(grid[nearest]) do
        each[i] = {
            warnings = near.warnings,
            warning_codes = near.warning_codes,
            covered = inside and near.covered,
        }
        for _, name in ipairs(AVERAGES) do
            local sum = 0
            for t = first, first + 3 do
                sum = sum and grid[t][i][name] and sum + factor[t] * grid[t][i][name]
            end
            each[i][name] = sum
        end
    end
    return each
end

local function row_of(self, each)
    local row, covered = mean_of(each, AVERAGES, self.paths), 0
    for _, values in ipairs(each) do
        covered = covered + (values.covered and 1 or 0)
    end
    -- The others are named in a warning.
    row.temperature, row.covered = self.temperature, covered >= 0.9 * #each
    row[axis.of(self).control] = each.temperature
    return { row = row, each = each }
end

local function without(known, left_out)
    local row, count = { temperature = known.row.temperature, covered = true }, #known.each
    for _, name in ipairs(AVERAGES) do
        local mean = known.row[name]
        row[name] = mean and estimate.new((count * mean.value - known.each[left_out][name]) / (count - 1))
    end
    return row
end

--- As Run:thermo.
---@param temperature number|flathist.Estimate|number[]
---@return table
function Average:thermo(temperature)
    if type(temperature) ~= "table" or estimate.is(temperature) then
        return self:thermo({ temperature })[1]
    end
    local missing, list, rows = {}, {}, {}
    for i, given in ipairs(temperature) do
        list[i] = estimate.is(given) and given.value or given
        missing[#missing + 1] = not self.known[list[i]] and list[i] or nil
    end
    local found = not self.grid and missing[1] and measured(self.runs, missing)
    for t, value in ipairs(missing) do
        self.known[value] = row_of(self, found and found[t] or interpolated(self.grid, value))
    end
    for i, value in ipairs(list) do
        rows[i] = self.left_out and without(self.known[value], self.left_out) or self.known[value].row
    end
    return rows
end

--- The jackknife over the realisations, for `thermo`.
---@return flathist.Average[]
function Average:resamples()
    local list = {}
    for i = 1, self.realisations do
        list[i] = setmetatable({ left_out = i, weight = 1 - 1 / self.realisations }, { __index = self })
    end
    return list
end

--- The same mean, with `thermo` interpolated between these temperatures, so that no run need be read again.
---@param temperatures number[] four or more, rising
---@return flathist.Average
function Average:tabulated(temperatures)
    return setmetatable({ grid = measured(self.runs, temperatures), known = {} }, { __index = self })
end

--- Those of the first realisation, which tell what temperatures to look at.
---@return table[]
function Average:learned()
    return self.runs[1]:learned()
end

--- The mean over runs of different realisations, or over as many graphs of one size.
---@param runs flathist.Run[]
---@return flathist.Average
local function average(runs)
    if type(runs) ~= "table" or #runs < 2 then
        failure.bad_input "average needs a list of two runs or more"
    end
    check(runs)
    local paths, summaries, sweeps = {}, {}, 0
    for i, run in ipairs(runs) do
        paths[i], summaries[i], sweeps =
            run.path, values_of(run, axis.of(run).quantities), sweeps + run.sweeps_done
    end
    local self = mean_of(summaries, axis.of(runs[1]).quantities, paths)
    for _, name in ipairs { "sites", "cell", "canonical", table.unpack(parameters.names) } do
        self[name] = name ~= "realisation" and runs[1][name] or nil
    end
    self.runs, self.paths, self.realisations, self.sweeps_done, self.known = runs, paths, #runs, sweeps, {}
    self.label = ("%s, %d realisations"):format(runs[1].label:gsub(" #%d+", ""), #runs)
    self.path = ("%s and %d more"):format(paths[1], #runs - 1)
    return setmetatable(self, { __index = Average })
end

return average
