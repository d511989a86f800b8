-- A stored run. Its parameters, its costs and its summary are fields; docs/lua.md lists them.
local axis = require "flathist.analysis.axis"
local byproducts = require "flathist.analysis.byproducts"
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local fit = require "flathist.analysis.fit"
local loaded = require "flathist.runs.loaded"
local parameters = require "flathist.parameters"
local reliability = require "flathist.analysis.reliability"
local resampling = require "flathist.runs.resampling"

---@class flathist.Run
---@field path string
---@field label string
---@field [string] any
local Run = {}

-- Fields that may be nil. Any other unknown name is a slip, and an error.
local optional = {}
for _, name in ipairs {
    "acceptance",
    "flatness",
    "window_trips",
    "sweeps_advised",
    table.unpack(engine.quantities),
} do
    optional[name] = "summary"
end
for _, name in ipairs(axis.TERM_QUANTITIES) do
    optional[name] = "summary"
end
for _, name in ipairs {
    "ns_per_spin",
    "learning_span",
    "lowest_temperature",
    "single_spin_share",
    "local_share",
    "cell",
    "ground_energy",
    "ground_state_known",
    "lowest_energy",
    "highest_energy",
    "lowest_term",
    "highest_term",
    "term_offset",
    "term_sign",
    "weight",
    "realisations", -- an average has them
    table.unpack(parameters.names),
} do
    optional[name] = "stored"
end

local function index(self, key)
    if key == "stored" then
        local view = rawget(self, "view") or {}
        local data = loaded.data(view.of or self)
        data:view(view.blocks, view.drop, view.resampling, view.number)
        return data
    elseif Run[key] or optional[key] == "stored" or type(key) ~= "string" then
        return Run[key]
    end
    local value = self:summary()[key]
    if value == nil and not optional[key] then
        failure.bad_input("a run has no field '%s'", key)
    end
    return value
end

local metatable = { __index = index, __name = "run" }

local WARNED = " reliable warnings warning_codes sweeps_advised"
local THERMO = failure.only_fields(
    "a row of thermo",
    ("temperature field anisotropy %s correlation_length covered"):format(
        table.concat(engine.observables, " ")
    ) .. WARNED
)
local HISTOGRAM = failure.only_fields(
    "a row of histogram",
    "bin term field anisotropy " .. table.concat(engine.bin_columns, " ")
)
local LEARNED = failure.only_fields("a row of learned", "energy term entropy beta first_visit")
local BYPRODUCTS = failure.only_fields(
    "the result of byproducts",
    "moment direct_moment structure_factor correlation cluster_sizes" .. WARNED
)

local function with_fields(fields, rows)
    for _, row in ipairs(rows) do
        setmetatable(row, fields)
    end
    return rows
end

-- A resample is not judged by itself, and has the verdict on the whole run.
local function take_verdict(result, resample, also)
    local whole = resample.view.whole:summary()
    for _, key in ipairs { "reliable", "warnings", "warning_codes", table.unpack(also or {}) } do
        result[key] = whole[key]
    end
    return result
end

local function is_resample(run)
    return (rawget(run, "view") or {}).whole
end

-- The engine calls the sum that is binned the energy.
local function with_own_sum(run, rows, ...)
    for _, row in ipairs(axis.of(run).in_term and rows or {}) do
        for _, key in ipairs { ... } do
            row[key:gsub("energy", "term")], row[key] = row[key], nil
        end
    end
    return rows
end

--- The peaks, the interface, the times and the warnings.
---@return table
function Run:summary()
    if not rawget(self, "analysis") then
        local summary = self.stored:summary()
        axis.rename(self, summary)
        if is_resample(self) then
            take_verdict(summary, self, { "acceptance", "flatness", "other_peaks" })
        else
            reliability.judge_summary(self, summary)
        end
        self.analysis = summary
    end
    return self.analysis
end

--- Canonical averages at one temperature, or a list of them for a list. A walk in a term takes H or D in its place.
---@param temperature number|flathist.Estimate|number[]
---@return table
function Run:thermo(temperature)
    if type(temperature) ~= "table" or estimate.is(temperature) then
        return self:thermo({ temperature })[1]
    end
    local list = {}
    for i, value in ipairs(temperature) do
        list[i] = axis.checked(self, value)
    end
    local rows = self.stored:thermo(list)
    for i, row in ipairs(rows) do
        row.temperature = self.temperature
        row[axis.of(self).control] = list[i]
    end
    if is_resample(self) then
        for _, row in ipairs(rows) do
            take_verdict(row, self).covered = true
        end
    else
        reliability.judge_rows(self, rows)
    end
    return with_fields(THERMO, rows)
end

--- The tunneling time between two energies per spin, whose errors are included. Nil if it has no estimate.
---@param low number|flathist.Estimate
---@param high number|flathist.Estimate
---@return flathist.Estimate?
function Run:tunneling_between(low, high)
    low, high = estimate.of(low), estimate.of(high)
    local lowest, highest = self.lowest_energy or self.lowest_term, self.highest_energy or self.highest_term
    if not (low and high and lowest <= low.value and low.value < high.value and high.value <= highest) then
        failure.bad_input(
            "tunneling_between needs two rising %s from %g to %g",
            axis.of(self).in_term and "values of the term" or "energies",
            lowest,
            highest
        )
    end
    local time = self.stored:tunneling(low.value, high.value).time
    -- The two ends may be correlated, so both are moved outwards at once, which is the worst case.
    local longer = self.stored:tunneling(low.value - low.error, high.value + high.error).time
    return time and longer and time + estimate.new(0, math.abs(longer.value - time.value))
end

--- What `structure_factor` and `clusters_at` have measured. The second needs one of its own temperatures.
---@param temperature number|flathist.Estimate
---@return table
function Run:byproducts(temperature)
    local found = byproducts(self, axis.checked(self, temperature))
    if next(found) == nil then
        failure.bad_input(
            "%s has no by-products at T = %s: run it with structure_factor, or with that in clusters_at",
            self.path,
            temperature
        )
    end
    local row = self:thermo(temperature)
    for key in WARNED:gmatch "%S+" do
        found[key] = row[key]
    end
    return setmetatable(found, BYPRODUCTS)
end

--- A row for each energy bin that was visited. With a temperature, rows also have `ln_p` and
--- `ln_probability`. In a walk in a term a row has the `term`, and the `field` or `anisotropy` that holds it there.
---@param temperature (number|flathist.Estimate)?
---@return table[]
function Run:histogram(temperature)
    local rows, own = self.stored:bins(temperature and axis.checked(self, temperature)), axis.of(self)
    for _, row in ipairs(own.in_term and rows or {}) do
        row[own.control], row.beta, row.ln_g = row.beta and axis.control(self, row.beta), nil, nil
    end
    return with_fields(HISTOGRAM, with_own_sum(self, rows, "energy"))
end

--- Points of one column of the histogram against the energy per spin.
---@param column string
---@param temperature (number|flathist.Estimate)?
---@return flathist.Point[]
function Run:profile(column, temperature)
    return fit.points(self:histogram(temperature), function(row)
        return row[axis.of(self).sum] / self.sites
    end, column)
end

--- A row for each bin of the learned weights: `energy`, `entropy`, `beta` and `first_visit`.
---@return table[]
function Run:learned()
    return with_fields(LEARNED, with_own_sum(self, self.stored:weights(), "energy"))
end

--- Points of the beta(E) that sets the bonds, against the energy per spin.
---@return flathist.Point[]
function Run:bond_beta()
    return fit.points(self:learned(), function(row)
        return row[axis.of(self).sum] / self.sites
    end, "beta")
end

--- C_v at each temperature, and the field `interface_free_energy`, from the learned weights alone. One run
--- cannot give these an error bar: compare several seeds.
---@param temperatures number[]
---@return number[]|{ interface_free_energy: number? }
function Run:learned_averages(temperatures)
    return self.stored:learned_averages(temperatures)
end

--- The time series of one walker, if the run kept it.
---@param walker integer from 1
---@return number[] energy
---@return number[] magnetization
function Run:series(walker)
    if not self.time_series then
        failure.bad_input("%s has no time series: run it with time_series = true", self.path)
    end
    local series = self.stored:series(walker)
    return series.energy, series.order
end

--- A row for each window, if there are several: `lowest_energy`, `highest_energy` and `round_trips`.
---@return table[]
function Run:window_list()
    local rows = with_own_sum(self, self.stored:windows(), "lowest_energy", "highest_energy")
    return rows[2] and not rows[1].temperature and rows or {}
end

--- The temperatures of the tempering ensemble, from cold to hot; or none.
---@return number[]
function Run:ladder()
    local temperatures = {}
    for k, row in ipairs((self.stored:windows())) do
        temperatures[k] = row.temperature
    end
    return temperatures
end

--- For each replica, the points { sweep, window } of its way through production. Replica r belongs to walker
--- (r - 1) % walkers + 1.
---@return flathist.Point[][]
function Run:travels()
    local paths, replicas, _, windows, interval = {}, self.stored:facts().replicas, self.stored:windows()
    for r = 1, interval > 0 and replicas or 0 do
        paths[r] = {}
        for i = 1, #windows // replicas do
            paths[r][i] = { i * interval, windows:byte((i - 1) * replicas + r) + 1 }
        end
    end
    return paths
end

Run.reblock, Run.resamples, Run.jackknife = resampling.reblock, resampling.resamples, resampling.jackknife

local run = {}

---@param path string
---@return flathist.Run
function run.open(path)
    local stored = engine.open(path)
    local self = parameters.from_text(stored:parameters())
    self.label = parameters.label(self)
    for key, value in pairs(stored:facts()) do
        self[key] = value
    end
    if axis.of(self).in_term then
        with_own_sum(self, { self }, "lowest_energy", "highest_energy")
        self.ground_energy, self.ground_state_known = nil, nil
    end
    self.phase, self.seconds_left, self.learning_seconds, self.production_seconds = stored:progress()
    self.seconds_left = self.seconds_left / math.max(1, self.workers)
    self.ns_per_spin = self.sweeps_done > 0 and 1e9 * self.production_seconds / self.sweeps_done / self.sites
        or nil
    if self.couplings then
        self.label = self.label .. (self.size and " with own couplings" or (" N=%d"):format(self.sites))
    end
    if self.parts > 0 then
        self.label = ("%s, merged from %d runs"):format(self.label:gsub(" cluster", ""), self.parts)
    end
    self.path, self.cell = path, self.size and stored:cell()
    loaded.add(self, stored)
    return setmetatable(self, metatable)
end

return run
