-- The public Lua module; docs/lua.md is its reference.
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local fit = require "flathist.analysis.fit"
local settings = require "flathist.settings"
local simulate = require "flathist.runs.simulate"

local fh = {
    version = engine.version,
    update_name = { cluster = "CU", single = "SSU", literal = "literal CU" },
    update_colour = { cluster = 1, single = 2 },
    simulate = simulate.all,
    run = simulate.one,
    open = require("flathist.runs.run").open,
    merge = require "flathist.runs.merge",
    average = require "flathist.analysis.average",
    estimate = estimate.new,
    mean = estimate.mean,
    points = fit.points,
    within = fit.within,
    mean_of = fit.mean_of,
    interpolate = fit.interpolate,
    crossing = require("flathist.analysis.crossing").of,
    scaling = require "flathist.analysis.finite_size",
    transition = require("flathist.transition").find,
    fit = {
        series = fit.series,
        linear = fit.linear,
        limit = fit.limit,
        power_law = fit.power_law,
        result = fit.result,
        exponent = fit.exponent,
        quality = fit.quality,
    },
    verdict = require "flathist.analysis.verdict",
    claim = require "flathist.analysis.claim",
    math = require("flathist.output.text").math,
    table = require("flathist.output.tables").write,
    sheet = require "flathist.output.sheet",
    claims = require("flathist.output.tables").claims,
    conclude = require("flathist.report").conclude,
    plot = require("flathist.plot").draw,
    paper = require "flathist.paper",
    exact = require "flathist.exact",
}

--- The entry for the profile in force.
---@generic T
---@param choices { quick: T, paper: T }
---@return T
function fh.by_profile(choices)
    failure.check_keys(choices, { "quick", "paper" }, "by_profile")
    if choices[settings.profile] == nil then
        failure.bad_input("by_profile has no entry for the profile '%s'", settings.profile)
    end
    return choices[settings.profile]
end

--- `count` evenly spaced numbers, with both ends.
---@param from number
---@param to number
---@param count integer
---@return number[]
function fh.range(from, to, count)
    local list = {}
    for i = 1, count do
        list[i] = from + (to - from) * (i - 1) / math.max(1, count - 1)
    end
    return list
end

--- The list of f(item, position).
---@generic A, B
---@param list A[]
---@param f fun(item: A, position: integer): B
---@return B[]
function fh.map(list, f)
    local result = {}
    for i, item in ipairs(list) do
        result[i] = f(item, i)
    end
    return result
end

--- The same without the results that are nil or false.
---@generic A, B
---@param list A[]
---@param f fun(item: A, position: integer): B?
---@return B[]
function fh.collect(list, f)
    local result = {}
    for i, item in ipairs(list) do
        result[#result + 1] = f(item, i) or nil
    end
    return result
end

--- The items of several lists, in one.
---@generic T
---@param ... T[]
---@return T[]
function fh.join(...)
    local result = {}
    for _, list in ipairs { ... } do
        table.move(list, 1, #list, #result + 1, result)
    end
    return result
end

local performed = {}

--- Runs one of the paper's experiments, once, and returns what its script returns.
---@param name string
---@return any
function fh.experiment(name)
    if settings.replay then -- each experiment is replayed by itself
        return
    end
    local key = settings.profile .. " " .. name
    performed[key] = performed[key] or { dofile(("%s/experiments/%s.lua"):format(settings.home, name)) }
    return table.unpack(performed[key])
end

return fh
