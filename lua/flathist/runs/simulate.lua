-- From a table of parameters to finished runs. A run is found by its identity, so scripts share runs.
local axis = require "flathist.analysis.axis"
local carry_out_batch = require "flathist.runs.batch"
local failure = require "flathist.failure"
local files = require "flathist.files"
local job = require "flathist.runs.job"
local lfs = require "lfs"
local loaded = require "flathist.runs.loaded"
local parameters = require "flathist.parameters"
local resampling = require "flathist.runs.resampling"
local run = require "flathist.runs.run"
local settings = require "flathist.settings"
local text = require "flathist.output.text"

local keys =
    { "output", "round_trips", "precision", "realisations", "label", table.unpack(parameters.options) }

-- Of a run that goes on until it has its precision.
local FIRST_SWEEPS = "20000"

---@class flathist.Runs
---@field [integer] flathist.Run
local Runs = {}
Runs.__index = Runs

--- The runs whose fields have these values.
---@param wanted table<string, any>
---@return flathist.Runs
function Runs:where(wanted)
    local found = setmetatable({}, Runs)
    for _, candidate in ipairs(self) do
        local matches = true
        for key, value in pairs(wanted) do
            matches = matches and candidate[key] == value
        end
        found[#found + 1] = matches and candidate or nil
    end
    return found
end

--- The one run whose fields have these values.
---@param wanted table<string, any>
---@return flathist.Run
function Runs:find(wanted)
    local found = self:where(wanted)
    if #found ~= 1 then
        failure.bad_input("find: %d runs match, not one", #found)
    end
    return found[1]
end

local function merged(base, changes)
    local result = {}
    for _, source in ipairs { base, changes } do
        for _, key in ipairs(keys) do
            if source[key] ~= nil then
                result[key] = source[key]
            end
        end
    end
    return result
end

-- These take a list, or a function, as one value.
local function is_one_value(key, value)
    if key == "couplings" and type(value) == "table" then
        return type(value[1]) == "table" and type(value[1][1]) ~= "table" or #value == 0
    elseif key == "spin" or key == "lattice" or key == "site_fields" then
        return type(value) == "table" and (#value == 0 and next(value) ~= nil or type(value[1]) == "number")
    end
    return key == "couplings"
        or parameters.takes_numbers[key]
            and type(value) == "table"
            and (key == "clusters_at" or type(value[1]) == "number")
end

-- Appends a point for each combination of the values that are lists.
local function expand(grid, points)
    for _, key in ipairs(keys) do
        local values = grid[key]
        if type(values) == "table" and not getmetatable(values) and not is_one_value(key, values) then
            if #values == 0 then
                failure.bad_input("%s must be a value or a list of values", key)
            end
            for _, value in ipairs(values) do
                expand(merged(grid, { [key] = value }), points)
            end
            return
        end
    end
    for _, key in ipairs(keys) do
        if type(grid[key]) == "function" and not is_one_value(key, grid[key]) then
            grid[key] = grid[key](grid)
        end
    end
    local count = resampling.count("realisations", grid.realisations, 1)
    if count and not parameters.has_disorder(grid) then
        failure.bad_input "realisations cannot be set without random_bonds or random_fields"
    end
    local first = count and resampling.count("realisation", grid.realisation or 1, 0)
    for n = 1, count or 1 do
        local point = merged(grid, { realisation = first and first + n - 1 })
        point.follows = n > 1 and points[#points + 2 - n] or nil
        table.insert(points, point)
    end
end

-- True if the case, or each of the cases in it, has a value of its own for the key, other than `value`.
local function overrides(case, key, value)
    local all = #case > 0
    for _, inner in ipairs(case) do
        all = all and overrides(inner, key, value)
    end
    return all or case[key] ~= nil and case[key] ~= value
end

-- Appends the points of a case, or of the cases in it, which inherit its keys.
local function expand_case(case, inherited, points)
    failure.check_keys(case, keys, "simulate")
    local grid = merged(inherited, case)
    if #case == 0 then
        expand(grid, points)
    end
    for _, inner in ipairs(case) do
        expand_case(inner, grid, points)
    end
    for _, key in ipairs(keys) do
        if case[key] ~= nil and overrides(case, key, case[key]) then
            io.stderr:write(
                ("warning: the outer %s has no effect, since every case within sets its own\n"):format(key)
            )
        end
    end
end

-- Requests with equal couplings share the one copy that `couplings` has for their digest.
local function request_for(point, couplings)
    local request = job.new(point)
    if point.round_trips ~= nil and type(point.round_trips) ~= "number" then
        failure.bad_input "round_trips must be a number"
    end
    request.precision = parameters.precision(point.precision)
    if request.precision and point.temperature and request.texts.walk == "energy" then
        failure.bad_input "precision cannot be set together with temperature, since it is that of the peak of C_v"
    end
    request.spec.sweeps = request.spec.sweeps or request.precision and FIRST_SWEEPS
    local digest = request.texts.couplings or ""
    couplings[digest] = couplings[digest] or request.spec.couplings
    request.round_trips, request.spec.couplings = point.round_trips, couplings[digest]
    if point.output ~= nil and (type(point.output) ~= "string" or point.output == "") then
        failure.bad_input "output must be the name of a file"
    end
    if point.label ~= nil and type(point.label) ~= "string" then
        failure.bad_input "label must be text"
    end
    request.label = point.label and text.plain(point.label) or parameters.label(point)
    request.announced = point.label ~= nil
    local name = ("%s-%s.h5"):format(
        parameters.label(point):gsub("[=()#]", ""):gsub("[ /,:]", "-"),
        request.identity:sub(1, 12)
    )
    request.path = point.output
        or ("%s/runs/%s"):format(settings.replay and settings.replay.folder or settings.results, name)
    local target = lfs.symlinkattributes(request.path, "target") -- renaming would replace the link itself
    if target then
        request.path = target:find "^/" and target or request.path:match "^(.-)[^/]*$" .. target
    end
    return request
end

local function sweeps_of(request)
    return tonumber(request.spec.sweeps or parameters.defaults.sweeps)
end

-- One request for each file, with the most sweeps that any asks of it.
local function distinct(requests)
    local list, by_path = {}, {}
    for _, request in ipairs(requests) do
        local earlier = by_path[request.path]
        if not earlier then
            by_path[request.path] = request
            table.insert(list, request)
        elseif earlier.identity ~= request.identity then
            failure.bad_input("two different runs have the output %s", request.path)
        elseif sweeps_of(request) > sweeps_of(earlier) then
            earlier.spec.sweeps = request.spec.sweeps
        end
    end
    return list
end

-- The factor by which a run must grow to meet its goals. A warning that no sweeps would mend is left to stand.
local function shortfall(request, done)
    local trips = request.round_trips and math.max(done.round_trips, done.window_trips or 0)
    local factor = trips and trips < request.round_trips and 1.1 * request.round_trips / math.max(1, trips)
        or 1
    local excess = request.precision
        and axis.relative_error(done, axis.estimate(done, done.coexistence and "tc_by_weight" or "tc_cv"))
    excess = excess and excess / request.precision
    if excess and excess > 1 or request.precision and done.sweeps_advised then
        factor = math.max(factor, 1.2, 1.1 * (excess or 0) ^ 2, (done.sweeps_advised or 0) / done.sweeps_done)
    end
    return done.converged and factor or 1
end

-- Asks more sweeps of each run that falls short. Returns false if none does.
local function lengthen(requests, runs)
    local any = false
    for i, request in ipairs(requests) do
        local factor = shortfall(request, runs[i])
        if factor > 1 then
            request.spec.sweeps, any = tostring(math.ceil(math.min(4, factor) * runs[i].sweeps_done)), true
        end
    end
    return any
end

-- A run that the script has already keeps its numbers when its file is extended or overwritten.
local function carry_out(requests)
    local sweeps = {}
    for _, request in ipairs(requests) do
        sweeps[request.path] = sweeps_of(request)
    end
    loaded.hold(function(earlier)
        return sweeps[earlier.path] and (settings.force or sweeps[earlier.path] > earlier.sweeps_done)
    end)
    carry_out_batch(requests)
end

local function replayed(requests)
    local runs = setmetatable({}, Runs)
    for i, request in ipairs(requests) do
        local stored = files.exists(request.path) and run.open(request.path)
        if not stored or stored.sweeps_done < sweeps_of(request) or lengthen({ request }, { stored }) then
            failure.raise(failure.NOT_STORED, "%s is not stored whole", request.path)
        end
        runs[i], settings.replay.files[request.path] =
            stored, stored.learning_seconds + stored.production_seconds
    end
    return runs
end

local function runs_for(points)
    local requests, couplings = {}, {}
    for i, point in ipairs(points) do
        requests[i] = request_for(point, couplings)
    end
    if settings.replay then
        return replayed(requests)
    end
    for _, request in ipairs(requests) do
        files.make_folders(request.path)
    end
    io.stdout:flush()
    while true do
        carry_out(distinct(requests))
        local runs = setmetatable({}, Runs)
        for i, request in ipairs(requests) do
            runs[i] = run.open(request.path)
        end
        if not lengthen(requests, runs) then
            return runs
        end
    end
end

-- The first realisation of each model is run ahead of the others, which take its weights as their guess.
local function run_first_realisations(points)
    local first, place, followers = {}, {}, {}
    for _, point in ipairs(points) do
        local learns = not (point.temperature or point.weights or point.guess or point.start)
        if point.follows and learns then
            first[#first + 1] = not place[point.follows] and point.follows or nil
            place[point.follows], followers[#followers + 1] = #first, point
        end
    end
    local runs = first[1] and runs_for(first)
    for _, point in ipairs(followers) do
        point.guess = runs[place[point.follows]].converged and runs[place[point.follows]] or nil
    end
end

local simulate = {}

--- Runs every combination of the parameters that are lists, and whatever is not stored yet. A function
--- gives a value from the others. Entries without a name are cases, each of which adds to the named ones.
---@param options table
---@return flathist.Runs
function simulate.all(options)
    local points = {}
    expand_case(options, {}, points)
    run_first_realisations(points)
    return runs_for(points)
end

--- The user's run with these parameters, or else the shipped one, if it has production sweeps. It never simulates.
---@param point table
---@return flathist.Run?
function simulate.stored(point)
    failure.check_keys(point, keys, "stored")
    local path = request_for(point, {}).path
    path = files.exists(path) and path or settings.home .. "/results/reference/runs/" .. path:match "[^/]*$"
    local found = files.exists(path) and run.open(path)
    return found and found.sweeps_done > 0 and found or nil
end

--- Calls `work` with an empty results folder, which is removed afterwards: all that it runs is run anew.
---@generic T
---@param work fun(): T
---@return T
function simulate.afresh(work)
    local results, scratch = settings.results, os.tmpname()
    os.remove(scratch)
    settings.results = scratch
    local _ <close> = setmetatable({}, {
        __close = function()
            settings.results = results
            loaded.hold(function(kept)
                return kept.path:sub(1, #scratch) == scratch
            end)
            files.remove_tree(scratch)
        end,
    })
    return work()
end

--- The same for a single run.
---@param options table
---@return flathist.Run
function simulate.one(options)
    return simulate.all(options):find {}
end

return simulate
