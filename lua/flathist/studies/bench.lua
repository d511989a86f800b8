-- What decides between the updates: the CPU time of an independent sample, 2 tau_eff sweeps.
local contest = require "flathist.contest"
local couplings = require "flathist.couplings"
local fh = require "flathist"
local methods = require "flathist.studies.methods"
local simulate = require "flathist.runs.simulate"
local timing = require "flathist.studies.timing"

-- Beyond this many spins, learning weights would take the benchmark too long.
local MOST_SPINS_MEASURED = 1100
-- A single-spin sweep with long-range couplings costs N^2.
local MOST_SPINS_SINGLE = 20000

local bench = {}

local function count_spins(model)
    return model.size and select(2, couplings.extent(model)) or select(2, couplings.load(model)).sites
end

-- Returns tau_eff and where it comes from.
local function effective_time(model, update, sweeps)
    local request = timing.changed(model, { update = update })
    local stored = simulate.stored(request)
    if stored and stored.reliable then
        return stored.tau_eff, "stored run"
    elseif not sweeps then
        return nil, "no stored run"
    end
    local run = fh.run { request, sweeps = math.min(1e6, math.ceil(sweeps)) }
    return run.reliable and run.tau_eff or nil, run.reliable and "measured" or "too long to measure"
end

--- Times the three updates of one model.
---@param model table
---@param seconds number of CPU time, for measuring each tau_eff
---@return table<string, table> results by update
function bench.measure(model, seconds)
    local spins = count_spins(model)
    local small = spins <= MOST_SPINS_MEASURED or not model.size -- a graph has no smaller version to go by
    local weights = small and fh.run { model, sweeps = 1e3 }
    local results = {}
    for _, update in ipairs { "cluster", "literal", "single" } do
        local too_slow = update == "single" and model.sigma and spins > MOST_SPINS_SINGLE
        if not too_slow and (update ~= "literal" or model.q) then
            local request = small and timing.changed(model, { update = update, weights = weights })
                or timing.without_weights(model, update)
            local result = timing.afresh(request, 0.5)
            local sweep = 1e-9 * spins * result.nanoseconds
            if update == "literal" then -- the same clusters as `cluster`
                result.tau_eff, result.source = results.cluster.tau_eff, "as cluster"
            else
                result.tau_eff, result.source = effective_time(
                    model,
                    update,
                    small and (update == "single" and seconds or seconds / 4) / sweep.value
                )
            end
            result.sample = result.tau_eff and 2 * result.tau_eff * sweep
            result.ensemble = small and "multicanonical" or "canonical"
            results[update] = result
        end
    end
    return results
end

-- The smallest size from which CU is ahead at every size that was compared.
local function winner_note(name, sizes, results)
    local from
    for i = #sizes, 1, -1 do
        local ahead =
            fh.verdict.less(results[i].cluster.sample, results[i].single and results[i].single.sample)
        if ahead ~= "holds" and ahead ~= "not measured" then
            break
        end
        from = ahead == "holds" and sizes[i] or from
    end
    if not from then
        return name .. ": CU is not shown to win at these sizes."
    end
    return ("%s: CU wins from L = %s%s."):format(
        name,
        from,
        from == sizes[1] and ", the smallest size tried" or ""
    )
end

--- Measures each model at each of its sizes, and writes the table.
---@param name string of the table
---@param series { model: table, sizes: integer[] }[]
---@param seconds number
function bench.report(name, series, seconds)
    local rows, notes = {}, {}
    for _, each in ipairs(series) do
        local model = each.model
        local label = ("%s %s%s"):format(
            model.couplings and "graph" or model.lattice or "chain",
            model.q and "q=" .. model.q or model.spin,
            model.sigma and " σ=" .. model.sigma or ""
        )
        local results = fh.map(each.sizes, function(size)
            return bench.measure(
                timing.changed(model, { size = not model.couplings and size or nil }),
                seconds
            )
        end)
        for i, size in ipairs(each.sizes) do
            for _, update in ipairs { "cluster", "literal", "single" } do
                local r = results[i][update]
                rows[#rows + 1] = r
                    and {
                        label,
                        size,
                        update,
                        r.ensemble,
                        r.nanoseconds,
                        math.floor(r.bytes + 0.5),
                        r.tau_eff,
                        r.sample,
                        r.source,
                    }
            end
        end
        table.insert(notes, winner_note(label, each.sizes, results))
    end
    table.insert(notes, "Times are of production, measurements included. Bytes are those of one walker.")
    table.insert(notes, timing.machine())
    fh.table {
        name = name,
        title = "The cost of each update",
        columns = {
            "model",
            "L",
            "update",
            "timed as",
            "ns/spin",
            "bytes/spin",
            fh.math "τ_{eff}",
            "s/sample",
            fh.math "τ_{eff} from",
        },
        rows = rows,
        notes = notes,
    }
end

local function hold_contest(name, model, weights, seconds)
    local sheet =
        fh.sheet(name, "Every method with its best ensemble", "method | ns/spin | τ_{eff} | ms/sample")
    local costs = simulate.afresh(function()
        return contest.at_size(
            weights,
            model,
            contest.entrants(model),
            { round_trips = 300, least = seconds / 20, most = seconds / 2 }
        )
    end)
    for _, cost in ipairs(costs) do
        sheet:row(cost.method, cost.nanoseconds, cost.tau_eff or "too long to measure", cost.sample)
    end
    local best = methods.best(costs)
    if best[1] then
        sheet:note("The cheapest of these is: %s.", table.concat(best, " or "))
    end
    sheet:write()
end

--- Writes the tables of every method that serves one model. A large model needs a stored run for its weights.
---@param name string of the table
---@param model table
---@param seconds number of CPU time for each method
function bench.compare_methods(name, model, seconds)
    local spins = count_spins(model)
    local weights = (spins <= MOST_SPINS_MEASURED or not model.size) and fh.run { model, sweeps = 1e3 }
        or simulate.stored(model)
    local sheet = fh.sheet(
        name,
        "The paper's updates and their forerunners, in each flat-histogram ensemble",
        "method | ns/spin | τ_{eff} | ms/sample"
    )
    local costs = fh.collect(weights and methods.serving(model) or {}, function(method)
        if method.update == "single" and model.sigma and spins > MOST_SPINS_SINGLE then
            return nil
        end
        local request =
            timing.changed(model, { update = method.update, ensemble = method.ensemble, weights = weights })
        local nanoseconds = timing.afresh(request, 0.5).nanoseconds
        local run =
            fh.run { request, sweeps = math.min(1e6, math.ceil(1e9 * seconds / (spins * nanoseconds.value))) }
        local time = run.reliable and run.tau_eff
        local sample = time and 2e-6 * spins * time * nanoseconds
        sheet:row(method.name, nanoseconds, time or "too long to measure", sample)
        return { method = method.name, sample = sample, reliable = run.reliable }
    end)
    local best = methods.best(costs)
    sheet:note(
        not weights
                and "This model needs weights first: run it from a script with `fh.run` and no other option."
            or #best == 0 and "No method decorrelates fast enough to be measured in this time."
            or "The cheapest independent sample comes from: " .. table.concat(best, " or ") .. "."
    )
    sheet:write()
    if weights then
        hold_contest(name .. "-contest", model, weights, seconds)
    end
end

return bench
