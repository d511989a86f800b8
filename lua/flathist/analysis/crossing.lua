-- Where the Binder cumulants U_m of two sizes cross.
local axis = require "flathist.analysis.axis"
local couplings = require "flathist.couplings"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"
local fit = require "flathist.analysis.fit"
local parameters = require "flathist.parameters"
local warnings = require "flathist.warnings"

local GRID, SIGNIFICANT = 160, 4
local BY_SIZE = { size = true, couplings = true, site_fields = true, realisation = true }

---@class flathist.Crossing
---@field temperature flathist.Estimate?
---@field binder_m flathist.Estimate?
---@field reliable boolean
---@field warnings string[]

local crossing = {}

-- Whole sides can only come near a ratio, so those of two sizes may differ by a tenth.
local function same_shape(a, b)
    local dimension, _, sides = couplings.extent(a)
    local others = select(3, couplings.extent(b))
    for n = 2, dimension do
        if math.abs(math.log(sides[n] / sides[1] * others[1] / others[n])) > 0.1 then
            return false
        end
    end
    return true
end

--- Refuses two runs unless they differ in their size alone, and have the sums for U_m.
---@param a flathist.Run
---@param b flathist.Run
function crossing.check(a, b)
    for _, parameter in ipairs(parameters.all) do
        local name = parameter.name
        if parameter.of_model and not BY_SIZE[name] and a[name] ~= b[name] then
            failure.bad_input(
                "%s and %s are runs of different models: %s is %s and %s",
                a.path,
                b.path,
                name,
                tostring(a[name] or "unset"),
                tostring(b[name] or "unset")
            )
        end
    end
    if (a.couplings == nil) ~= (b.couplings == nil) then
        failure.bad_input(
            "%s and %s are runs of different models: only one has couplings of your own",
            a.path,
            b.path
        )
    elseif a.sites == b.sites then
        failure.bad_input("%s and %s have the same size, and their cumulants cannot cross", a.path, b.path)
    end
    if a.size and b.size and not same_shape(a, b) then
        local text =
            "%s is %s and %s is %s, and the cumulants of different shapes do not cross at the transition"
        failure.bad_input(text, a.path, a.size, b.path, b.size)
    end
    for _, run in ipairs { a, b } do
        if run.sweeps_done == 0 then
            failure.bad_input("%s has no production sweeps yet: let it finish", run.path)
        elseif axis.of(run).in_term then
            failure.bad_input(
                "%s is a walk in the %s, and cumulants are crossed in the temperature",
                run.path,
                run.walk
            )
        elseif not run:thermo(run.temperature or 1 / run:learned()[1].beta).binder_m then
            failure.bad_input("%s has no sums of m^4, or too few sweeps for U_m: make the run anew", run.path)
        end
    end
end

--- The change of beta that moves the mean energy by one standard deviation, or a twentieth of beta if that is less.
---@param run flathist.Run
---@param temperature number
---@return number
function crossing.step(run, temperature)
    local cv = run:thermo(temperature).cv
    return math.min(0.05, 1 / math.sqrt(run.sites * (cv and cv.value or 0))) / temperature
end

--- Temperatures, from cold to hot, that take in all which a run can cover.
---@param run flathist.Run
---@param steps integer between them
---@return number[]
function crossing.temperatures(run, steps)
    local least, most = math.huge, 0
    for _, bin in ipairs(run:learned()) do
        least, most = math.min(least, bin.beta), math.max(most, bin.beta)
    end
    least, most =
        least - (run.temperature and 5 * crossing.step(run, 1 / least) or 0),
        most + (run.temperature and 5 * crossing.step(run, 1 / most) or 0)
    local list = {}
    for i = 0, steps do
        list[i + 1] = 1 / (most + (least - most) * i / steps)
    end
    return list
end

-- The rows of both runs, at the temperatures that both cover.
local function compared(small, large, temperatures)
    local list, others = {}, large:thermo(temperatures)
    for i, row in ipairs(small:thermo(temperatures)) do
        local other = others[i]
        if row.covered and other.covered and row.binder_m and other.binder_m then
            table.insert(list, {
                temperature = row.temperature,
                small = row,
                large = other,
                gap = other.binder_m - row.binder_m,
            })
        end
    end
    return list
end

-- The larger system has the lower U_m in the ordered phase, and the higher one above. Noise makes crossings where the
-- two are alike, so this takes the one with the clearest gaps on both sides. It returns those in standard errors.
local function clearest(rows)
    local before, after, best, clarity = {}, {}, nil, 0
    for i, row in ipairs(rows) do
        local mirrored = #rows + 1 - i
        before[i] = math.max(before[i - 1] or 0, -row.gap.value / row.gap.error)
        after[mirrored] =
            math.max(after[mirrored + 1] or 0, rows[mirrored].gap.value / rows[mirrored].gap.error)
    end
    for i = 1, #rows - 1 do
        if
            rows[i].gap.value < 0
            and rows[i + 1].gap.value >= 0
            and math.min(before[i], after[i + 1]) > clarity
        then
            best, clarity = i, math.min(before[i], after[i + 1])
        end
    end
    return best, clarity
end

local function zero_between(a, b)
    return fit.interpolate({ { a.gap.value, a.temperature }, { b.gap.value, b.temperature } }, 0)
end

--- The runs are independent, and within their errors both curves are straight, which gives the errors.
---@param a flathist.Run
---@param b flathist.Run
---@return flathist.Crossing
function crossing.of(a, b)
    crossing.check(a, b)
    local small, large = a.sites < b.sites and a or b, a.sites < b.sites and b or a
    local rows = compared(small, large, crossing.temperatures(large, GRID))
    local index, clarity = clearest(rows)
    if not index then
        local result = warnings.none { reliable = false }
        warnings.add(
            result,
            "no_crossing",
            "the cumulants do not cross at any temperature that both runs cover"
        )
        return result
    end
    local fine = {}
    for i = 0, 32 do
        fine[i + 1] = rows[index].temperature
            + (rows[index + 1].temperature - rows[index].temperature) * i / 32
    end
    fine = compared(small, large, fine)
    index = clearest(fine) or 1
    local cold, hot = fine[index], fine[index + 1]
    local here = compared(small, large, { zero_between(cold, hot) })[1]
    local function slope(size)
        return (hot[size].binder_m.value - cold[size].binder_m.value) / (hot.temperature - cold.temperature)
    end
    local steeper = slope "large" - slope "small"
    local result = warnings.none {
        temperature = estimate.new(here.temperature, here.gap.error / steeper),
        binder_m = (here.small.binder_m * slope "large" - here.large.binder_m * slope "small") / steeper,
    }
    warnings.take(result, here.small, small.path)
    warnings.take(result, here.large, large.path)
    if clarity < SIGNIFICANT then
        local text = "the cumulants part by only %.1f standard errors on one side of the crossing: "
            .. "raise --sweeps, or take sizes further apart"
        warnings.add(result, "unclear_crossing", text:format(clarity))
    end
    result.reliable = #result.warnings == 0
    return result
end

return crossing
