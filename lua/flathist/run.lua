-- A stored run. Its parameters, its costs and its summary are fields; docs/lua.md lists them.
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local fit = require "flathist.fit"
local loaded = require "flathist.loaded"
local parameters = require "flathist.parameters"
local resampling = require "flathist.resampling"

---@class flathist.Run
---@field path string
---@field label string
---@field [string] any
local Run = {}

-- Fields that may be nil. Any other unknown name is a slip, and an error.
local optional = {}
local estimates =
    [[tc_cv cv_max tc_chi chi_max tc_binder binder_max tc_equal_height tc_by_weight interface_free_energy
    energy_ordered energy_disordered latent_heat trip_length tunneling_time tau_eff acceptance flatness
    window_trips]]
for name in estimates:gmatch "%S+" do
    optional[name] = "summary"
end
for _, name in ipairs {
    "ns_per_spin",
    "learning_span",
    "lowest_temperature",
    "weight",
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

local THERMO = failure.only_fields(
    "a row of thermo",
    [[temperature energy free_energy entropy cv magnetization chi binder binder_m tau_eff correlation_length covered
    reliable warnings]]
)
local HISTOGRAM =
    failure.only_fields("a row of histogram", "bin energy ln_g ln_p beta share acceptance magnetization")
local LEARNED = failure.only_fields("a row of learned", "energy entropy beta first_visit")
local BYPRODUCTS = failure.only_fields(
    "the result of byproducts",
    "moment direct_moment structure_factor correlation cluster_sizes reliable warnings"
)

local function with_fields(fields, rows)
    for _, row in ipairs(rows) do
        setmetatable(row, fields)
    end
    return rows
end

local function temperature_of(value)
    value = estimate.is(value) and value.value or value
    if type(value) ~= "number" or not (value > 0 and value < math.huge) then
        failure.bad_input("temperature must be a number above 0, not '%s'", tostring(value))
    end
    return value
end

--- The peaks, the interface, the times and the warnings.
---@return table
function Run:summary()
    self.analysis = rawget(self, "analysis") or self.stored:summary()
    return self.analysis
end

--- Canonical averages at one temperature, or a list of them for a list.
---@param temperature number|flathist.Estimate|number[]
---@return table
function Run:thermo(temperature)
    if type(temperature) ~= "table" or estimate.is(temperature) then
        return self:thermo({ temperature })[1]
    end
    local list = {}
    for i, value in ipairs(temperature) do
        list[i] = temperature_of(value)
    end
    return with_fields(THERMO, self.stored:thermo(list))
end

--- The tunneling time between two energies per spin, whose errors are included. Nil if it has no estimate.
---@param low number|flathist.Estimate
---@param high number|flathist.Estimate
---@return flathist.Estimate?
function Run:tunneling_between(low, high)
    low, high = estimate.of(low), estimate.of(high)
    local lowest, highest = self.lowest_energy, self.highest_energy
    if not (low and high and lowest <= low.value and low.value < high.value and high.value <= highest) then
        failure.bad_input("tunneling_between needs two rising energies from %g to %g", lowest, highest)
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
    local found = self.stored:byproducts(temperature_of(temperature))
    if next(found) == nil then
        failure.bad_input(
            "%s has no by-products at T = %s: run it with structure_factor, or with that in clusters_at",
            self.path,
            temperature
        )
    end
    local row = self:thermo(temperature)
    found.reliable, found.warnings = row.reliable, row.warnings
    return setmetatable(found, BYPRODUCTS)
end

--- A row for each energy bin that was visited. With a temperature, rows also have `ln_p`.
---@param temperature (number|flathist.Estimate)?
---@return table[]
function Run:histogram(temperature)
    return with_fields(HISTOGRAM, self.stored:bins(temperature and temperature_of(temperature)))
end

--- Points of one column of the histogram against the energy per spin.
---@param column string
---@param temperature (number|flathist.Estimate)?
---@return flathist.Point[]
function Run:profile(column, temperature)
    return fit.points(self:histogram(temperature), function(row)
        return row.energy / self.sites
    end, column)
end

--- A row for each bin of the learned weights: `energy`, `entropy`, `beta` and `first_visit`.
---@return table[]
function Run:learned()
    return with_fields(LEARNED, self.stored:weights())
end

--- Points of the beta(E) that sets the bonds, against the energy per spin.
---@return flathist.Point[]
function Run:bond_beta()
    return fit.points(self:learned(), function(row)
        return row.energy / self.sites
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
    return self.stored:series(walker)
end

--- A row for each window, if there are several: `lowest_energy`, `highest_energy` and `round_trips`.
---@return table[]
function Run:window_list()
    return self.stored:windows()
end

--- For each replica, the points { sweep, window } of its way through production. Replica r belongs to walker
--- (r - 1) % walkers + 1.
---@return flathist.Point[][]
function Run:travels()
    local paths, interval = self.stored:travels()
    for _, path in ipairs(paths) do
        for i, window in ipairs(path) do
            path[i] = { i * interval, window }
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
    if self.couplings then
        self.label = self.label .. (self.size and " with own couplings" or (" N=%d"):format(self.sites))
    end
    if self.parts > 0 then
        self.label = ("%s, merged from %d runs"):format(self.label:gsub(" cluster", ""), self.parts)
    end
    self.path = path
    loaded.add(self, stored)
    return setmetatable(self, metatable)
end

return run
