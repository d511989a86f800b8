-- What a run's histogram is flat in, and the words for it. The engine treats a term of the Hamiltonian as an energy,
-- and its coefficient as a temperature (engine/model/scales.h). Here they get their own names.
local engine = require "flathist.engine"
local estimate = require "flathist.estimate"
local failure = require "flathist.failure"

---@class flathist.Axis
---@field in_term boolean
---@field control "temperature"|"field"|"anisotropy" what a run is reweighted to
---@field letter string for that
---@field plural string
---@field sum "energy"|"term"
---@field per_spin string its symbol
---@field response string its derivative by the control, in words
---@field quantities string[] of a summary
---@field name table<string, string> the axis's own name for each that the engine has

local axis = {}

local OF_A_TERM = {
    { "tc_by_weight", "coexistence" },
    { "tc_equal_height", "equal_heights" },
    { "tc_cv", "steepest" },
    { "cv_max", "term_susceptibility_max" },
    { "chi_max" },
    { "interface_free_energy" },
    { "barrier_by_weights" },
    { "energy_ordered", "term_low" },
    { "energy_disordered", "term_high" },
    { "latent_heat_by_phases", "term_jump" },
    { "trip_length" },
    { "tunneling_time" },
    { "tau_eff" },
}

local function in_term(control, plural, letter)
    local words = {
        in_term = true,
        control = control,
        plural = plural,
        letter = letter,
        quantities = {},
        name = { cv = "term_susceptibility" },
    }
    words.sum, words.per_spin, words.response = "term", "X/N", "the term's susceptibility"
    for i, pair in ipairs(OF_A_TERM) do
        words.quantities[i], words.name[pair[1]] = pair[#pair], pair[#pair]
    end
    return words
end

local AXES = {
    energy = {
        in_term = false,
        control = "temperature",
        plural = "temperatures",
        letter = "T",
        sum = "energy",
        per_spin = "E/N",
        response = "C_v",
        quantities = engine.quantities,
        name = { cv = "cv" },
    },
    field = in_term("field", "fields", "H"),
    anisotropy = in_term("anisotropy", "anisotropies", "D"),
}
for _, name in ipairs(engine.quantities) do
    AXES.energy.name[name] = name
end

axis.TERM_QUANTITIES = AXES.field.quantities

---@param run table or a request for one
---@return flathist.Axis
function axis.of(run)
    return AXES[run.walk] or AXES.energy
end

--- One of a summary's estimates, by the name that it has in a walk in energy.
---@param run flathist.Run|flathist.Average
---@param name string
---@return flathist.Estimate?
function axis.estimate(run, name)
    local own = axis.of(run).name[name]
    return own and run[own]
end

--- Gives the engine's summary the names of the run's axis.
---@param run flathist.Run
---@param summary table
function axis.rename(run, summary)
    for _, name in ipairs(engine.quantities) do
        local value, own = summary[name], axis.of(run).name[name]
        summary[name] = nil
        summary[own or name] = own and value
    end
end

--- The slope of ln g that belongs to a value of the control.
---@param run flathist.Run
---@param control number
---@return number
function axis.beta(run, control)
    return run.term_offset and run.term_offset + run.term_sign * control / run.temperature or 1 / control
end

---@generic T: number|flathist.Estimate
---@param run flathist.Run
---@param beta T
---@return T
function axis.control(run, beta)
    return run.term_offset and run.term_sign * run.temperature * (beta - run.term_offset) or 1 / beta
end

--- That of a value of the control. A field may be 0, and so is compared with the temperature too.
---@param run flathist.Run
---@param control flathist.Estimate?
---@return number?
function axis.relative_error(run, control)
    return control
        and control.error
            / math.max(math.abs(control.value), axis.of(run).in_term and run.temperature or 0)
end

--- For a walk in a term: the value of its control at the transition, or else 0.
---@param run flathist.Run|flathist.Average
---@return number
function axis.centre(run)
    return (run.equal_heights or run.steepest or { value = 0 }).value
end

--- Values around that, which are closest where the term changes fastest.
---@param run flathist.Run|flathist.Average
---@param reach number? in units of the width of that change; by default until a field outweighs the temperature
---@return number[]
function axis.across_the_jump(run, reach)
    local centre, list = axis.centre(run), {}
    local response = run:thermo(centre).term_susceptibility
    local width = math.sqrt(
        run.temperature / (run.sites * math.max(1e-3 / run.temperature, response and response.value or 0))
    )
    local furthest = math.log(2 * (reach or math.max(10, 2 * run.temperature / width)))
    for n = -60, 60 do
        local growth = math.exp(furthest * n / 60)
        list[n + 61] = centre + width * (growth - 1 / growth) / 2
    end
    return list
end

--- Checks a value of the control that the user gave.
---@param run flathist.Run
---@param value any
---@return number
function axis.checked(run, value)
    local own = axis.of(run)
    value = estimate.is(value) and value.value or value
    if own.in_term and not (type(value) == "number" and math.abs(value) <= 1e30) then
        failure.bad_input("%s must be a number, at most 1e30 in size, not '%s'", own.control, tostring(value))
    elseif not own.in_term and not (type(value) == "number" and value > 0 and value < math.huge) then
        failure.bad_input("temperature must be a number above 0, not '%s'", tostring(value))
    end
    return value
end

return axis
