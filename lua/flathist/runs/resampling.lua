-- Other views of a run's blocks. A view has the fields and the methods of the run, and shares its data.
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"

local resampling = {}

local function view_of(run, changes)
    local copy, view = {}, { of = run }
    for key, value in pairs(run) do
        copy[key] = value
    end
    for _, source in ipairs { rawget(run, "view") or {}, changes } do
        for key, value in pairs(source) do
            view[key] = value
        end
    end
    copy.view, copy.analysis = view, nil
    return setmetatable(copy, getmetatable(run))
end

--- Checks a count that the user gave, as a number or as text.
---@param name string
---@param value any
---@param least integer
---@return integer?
function resampling.count(name, value, least)
    local count = math.tointeger(tonumber(value) or -1)
    if value ~= nil and not (count and count >= least) then
        failure.bad_input("%s must be a whole number from %d on, not '%s'", name, least, tostring(value))
    end
    return value and count
end

--- The same run with its errors from `blocks` blocks, or without the first `drop` of the `stored_blocks` that
--- each walker has.
---@param run flathist.Run
---@param options { blocks: integer?, drop: integer? }
---@return flathist.Run
function resampling.reblock(run, options)
    failure.check_keys(options, { "blocks", "drop" }, "reblock")
    return view_of(run, {
        blocks = resampling.count("blocks", options.blocks, 2),
        drop = resampling.count("drop", options.drop, 0),
    })
end

--- The resamples of a run. Their estimates have no errors. The variance of any quantity is the sum, over them,
--- of `weight` times its squared deviation from the run's own value.
---@param run flathist.Run
---@param kind "jackknife"|"halves"|nil
---@return flathist.Run[]
function resampling.resamples(run, kind)
    kind = kind or "jackknife"
    if kind ~= "jackknife" and kind ~= "halves" then
        failure.bad_input("resamples are 'jackknife' or 'halves', not '%s'", tostring(kind))
    end
    local list, view, count = {}, rawget(run, "view") or {}, 1
    while #list < count do
        local resample = view_of(run, { whole = run, resampling = kind, number = #list + 1 })
        resample.weight, count = run.stored:view(view.blocks, view.drop, kind, #list + 1)
        table.insert(list, resample)
    end
    return list
end

--- A quantity of your own with its error, correlations included. Nil if the run or a resample has no value.
---@param run flathist.Run
---@param quantity fun(run: flathist.Run): (number|flathist.Estimate)?
---@param kind "jackknife"|"halves"|nil
---@return flathist.Estimate?
function resampling.jackknife(run, quantity, kind)
    local whole, variance = estimate.of(quantity(run)), 0
    local resamples = resampling.resamples(run, kind)
    for _, resample in ipairs(resamples) do
        local own = whole and estimate.of(quantity(resample))
        if not own then
            return nil
        end
        variance = variance + resample.weight * (own.value - whole.value) ^ 2
    end
    return #resamples > 1 and estimate.new(whole.value, math.sqrt(variance)) or nil
end

return resampling
