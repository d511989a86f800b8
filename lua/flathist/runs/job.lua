-- A request for a run in a file: what stands between the user's wish and the first sweep.
local engine = require "flathist.engine"
local failure = require "flathist.failure"
local lfs = require "lfs"
local parameters = require "flathist.parameters"
local saving = require "flathist.runs.saving"
local settings = require "flathist.settings"

---@class flathist.Job
---@field spec table as the engine takes it
---@field texts table<string, string> the parameters, as a file has them
---@field identity string
---@field bytes number of memory
---@field edges integer of the user's couplings
---@field sites number
---@field source { option: "weights"|"guess", path: string }?
---@field path string
---@field label string
---@field announced boolean when it is finished, even on a terminal
---@field stored userdata? while it is claimed, unless there is nothing left to do
---@field lock userdata?

local job = {}

-- The ensembles that keep the weights as they were learned.
local FLAT = { flat = true, tempering = true }

local function digest_of(source)
    return ("%016x"):format(source:facts().weights_digest)
end

local function check_source(request, source)
    local option, path, there, facts =
        request.source.option, request.source.path, source:parameters(), source:facts()
    if option == "guess" then -- it may be of any size or realisation, and so of other couplings of the user's
        there.size, there.couplings = request.texts.size, request.texts.couplings
        there.realisation, there.site_fields = request.texts.realisation, request.texts.site_fields
    end
    local difference = parameters.difference(there, request.texts, "model")
    if difference then
        failure.bad_input("%s: %s is a run of another model (%s)", option, path, difference)
    elseif option == "weights" and facts.parts > 0 then
        failure.bad_input(
            "weights: %s is a merged run, whose weights are not flat; give one of its parts, or take it as a guess",
            path
        )
    elseif facts.canonical then
        failure.bad_input("%s: %s is a canonical run; give its temperature instead", option, path)
    elseif option == "weights" and not FLAT[there.ensemble] and there.ensemble ~= request.texts.ensemble then
        failure.bad_input(
            "weights: those of %s are shaped for the ensemble %s; ask for that one, or take the weights of a flat run",
            path,
            there.ensemble
        )
    elseif not facts.has_weights then
        failure.bad_input("%s: %s has not finished learning", option, path)
    end
end

-- An option that would have no effect is refused, so that nobody believes it had one. Each rule has the options, the
-- reason, and whether that applies.
local function idle_options(given)
    return {
        { "temperature", "with several windows", given.windows and not given.walk },
        { "scheme from_ground clusters_at", "with several windows", given.windows },
        {
            "weights scheme guess beta_from ensemble cover",
            "together with temperature, which fixes the weights",
            given.temperature and not given.walk,
        },
        {
            "window scheme guess beta_from bins learning_sweeps cover",
            "together with weights, which come with their own window and need no learning",
            given.weights,
        },
        { "cover", "together with window, which then stays as it is given", given.window },
        { "schedule final_ln_f", "unless scheme is wang-landau", given.scheme ~= "wang-landau" },
        { "start", "with a guess, or when scheme is auto", given.guess or not given.scheme },
        { "series_every", "without time_series", not given.time_series },
        { "from_ground", "without weights", not given.weights },
    }
end

local function refuse_idle_options(texts)
    local given = {}
    for name, text in pairs(texts) do
        given[name] = text ~= parameters.defaults[name] and text or nil
    end
    for _, rule in ipairs(idle_options(given)) do
        for name in rule[1]:gmatch "%S+" do
            if rule[3] and given[name] then
                failure.bad_input("%s cannot be set %s", name, rule[2])
            end
        end
    end
end

local function identify(request)
    local hash
    hash, request.texts, request.bytes, request.edges, request.sites = engine.identify(request.spec)
    request.identity = ("%016x"):format(hash)
end

-- The auto window is as many standard deviations wide at any size. The rungs that span another grow as sqrt(N).
local function lengthen_ladder(request)
    local texts, MOST_RUNGS, MOST_REPLICAS = request.texts, 64, 1024
    local wide = texts.window ~= "auto" or texts.cover or request.sites < 40
    if texts.ensemble == "tempering" and wide and not request.spec.rungs then
        local rungs = math.min(MOST_RUNGS, MOST_REPLICAS // texts.walkers, 3 + 1.5 * math.sqrt(request.sites))
        request.spec.rungs = ("%d"):format(math.ceil(rungs))
        identify(request)
    end
end

--- Checks the parameters, and enters the digest of the weights or the guess. That completes the identity.
---@param values table<string, any>
---@return flathist.Job
function job.new(values)
    local request = { spec = parameters.to_text(values) }
    for _, option in ipairs { "guess", "weights" } do
        if request.spec[option] then
            request.source, request.spec[option] = { option = option, path = request.spec[option] }, "1"
        end
    end
    identify(request)
    refuse_idle_options(request.texts)
    lengthen_ladder(request)
    if request.source then
        local source <close> = engine.open(request.source.path)
        check_source(request, source)
        request.spec[request.source.option] = digest_of(source)
        identify(request)
    end
    if request.edges > 0 then -- each request reads its own copy, whose size the collector cannot see
        collectgarbage("step", request.edges // 64 + 1)
    end
    return request
end

local function open_own(request, with_walkers)
    request.stored = engine.open(request.path)
    local difference = request.stored:facts().parts > 0 and "a merged one"
        or parameters.difference(request.stored:parameters(), request.texts, "identity")
    if difference then
        failure.bad_input("%s holds another run (%s)", request.path, difference)
    end
    request.stored = with_walkers and saving.with_walkers(request.stored, request.path) or request.stored
    request.stored:ask_for_sweeps(math.tointeger(tonumber(request.spec.sweeps or request.texts.sweeps)))
end

local function forget(request, key)
    local _ <close> = request[key]
    request[key] = nil
end

-- Sets `stored` to the run in the file, if it is the one asked for.
local function find_stored(request, with_walkers)
    local mode = lfs.attributes(request.path, "mode")
    if not mode then
        return
    elseif mode ~= "file" then
        failure.bad_input("output %s is not a regular file", request.path)
    end
    local found, obstacle = pcall(open_own, request, with_walkers)
    if not found then
        forget(request, "stored")
        if not failure.is(obstacle) or obstacle.status ~= failure.BAD_INPUT then
            error(obstacle, 0)
        elseif not settings.force then
            failure.bad_input("%s; choose another output, or give --force to overwrite it", obstacle.message)
        end
    end
end

local function check_window(spec, scales)
    local ground, hot, spacing =
        scales.ground_energy / scales.sites,
        scales.hot_energy / scales.sites,
        scales.level_spacing / scales.sites
    local lowest, highest = spec.window:match "(.*):(.*)"
    lowest, highest = tonumber(lowest), tonumber(highest)
    if not lowest then
        return
    elseif spec.walk ~= "energy" and (highest <= ground or lowest >= hot) then
        failure.bad_input(
            "window must overlap the values of the term for each spin, from %g to %g",
            ground,
            hot
        )
    elseif highest <= ground or lowest >= hot then
        failure.bad_input(
            "window must overlap the energies per spin from the ground state, %.6g, to infinite temperature, %.6g",
            ground,
            hot
        )
    elseif spec.temperature and spec.walk == "energy" then
        return
    elseif lowest <= ground and highest <= scales.floor_of_window / scales.sites then
        failure.bad_input(
            "window must start above the ground state, %.6g, where continuous spins have no states",
            ground
        )
    elseif
        spacing > 0
        and math.floor((highest - ground) / spacing + 1e-6)
            <= math.ceil(math.max(0, lowest - ground) / spacing - 1e-6)
    then
        failure.bad_input(
            "window must hold two levels or more, and their energies per spin lie %.6g apart",
            spacing
        )
    end
end

local function check_against_model(spec, scales)
    if scales.typical_coupling < 1e-60 then -- E^4 must stay within double precision
        failure.bad_input(
            "couplings are typically %.3g, and the limit is 1e-60: use a smaller unit of energy",
            scales.typical_coupling
        )
    end
    check_window(spec, scales)
    -- The cluster update costs beta times the couplings, and nothing stirs down there.
    if
        spec.walk == "energy"
        and math.min(spec.temperature or math.huge, table.unpack(spec.clusters_at or {}))
            < 1e-3 * scales.site_coupling
    then
        failure.bad_input("temperature must be at least %.3g for this model", 1e-3 * scales.site_coupling)
    end
end

local function begin(request)
    local source <close> = request.source and engine.open(request.source.path)
    if source and digest_of(source) ~= request.spec[request.source.option] then
        failure.raise(1, "%s was replaced while %s waited for its turn", request.source.path, request.path)
    end
    local scales
    request.stored, scales = engine.new_run(request.spec)
    check_against_model(parameters.from_text(request.texts), scales)
    request.stored:begin(source)
end

--- Locks the file, and resumes or begins its run. A finished run needs no lock, so it can be shared, or lie in a
--- folder that is read-only.
---@param request flathist.Job
---@param memory number the bytes that there are
function job.claim(request, memory)
    find_stored(request, false)
    local finished = request.stored and select(2, request.stored:progress()) == 0
    forget(request, "stored")
    if finished then
        return
    elseif request.bytes > memory then
        failure.bad_input(
            "this run would need %.1f GB of memory, and there are %.1f GB: lower size, q, walkers or windows%s",
            request.bytes / 1e9,
            memory / 1e9,
            request.texts.time_series == "true" and ", or the sweeps of the time series" or ""
        )
    end
    request.lock = engine.lock(request.path)
    find_stored(request, true)
    local facts = request.stored and request.stored:facts()
    if facts and not (facts.has_walkers or facts.has_weights) then -- learning cannot go on without walkers
        forget(request, "stored")
    end
    if not request.stored then
        begin(request)
    end
end

---@param request flathist.Job
function job.release(request)
    forget(request, "stored")
    forget(request, "lock")
end

return job
