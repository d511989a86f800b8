-- A run's curves as one file that xarray opens.
local axis = require "flathist.analysis.axis"
local engine = require "flathist.engine"
local files = require "flathist.files"
local parameters = require "flathist.parameters"
local saving = require "flathist.runs.saving"

local NAN = 0 / 0

local ALONG_CONTROL = {
    { "energy_per_spin", "E/N", from = "energy" },
    { "free_energy", "F/N" },
    { "entropy", "S/N" },
    { "cv", "specific heat" },
    { "magnetization", "order parameter" },
    { "chi", "susceptibility" },
    { "binder", "energy cumulant U_L" },
    { "binder_m", "Binder cumulant U_m" },
    { "correlation_length", "correlation length" },
    { "helicity_modulus", "helicity modulus" },
    { "term_per_spin", "X/N", from = "term" },
    { "term_susceptibility", "var(X)/(N T)" },
}
local ALONG_SUM = {
    energy = { { "ln_g", "ln of the states in the bin" }, { "beta", "d ln g/dE" } },
    term = {
        { "ln_p", "ln of the bin's probability, where the term's coefficient is 0", from = "ln_probability" },
    },
}

local function add_array(arrays, name, meaning, along, rows, of)
    local array = { name = name, meaning = meaning, along = along }
    for i, row in ipairs(rows) do
        array[i] = of(row, i) or NAN
    end
    table.insert(arrays, array)
    return #arrays
end

-- Adds each quantity that the run has, its error and its resamples. `resampled` has the rows of one resample after
-- another.
local function add_quantities(arrays, quantities, rows, resampled, along, resample_along)
    for _, quantity in ipairs(quantities) do
        local name, meaning, field, exists = quantity[1], quantity[2], quantity.from or quantity[1], false
        local function part(key)
            return function(row)
                return row[field] and row[field][key]
            end
        end
        for _, row in ipairs(rows) do
            exists = exists or row[field]
        end
        if exists then
            add_array(arrays, name, meaning, { along }, rows, part "value")
            add_array(arrays, name .. "_error", "standard error", { along }, rows, part "error")
            add_array(
                arrays,
                name .. "_resamples",
                meaning,
                { resample_along, along },
                resampled,
                part "value"
            )
        end
    end
end

local function field(name)
    return function(row)
        return row[name]
    end
end

local function arrays_of(run, temperatures)
    local words, at = axis.of(run), axis.of(run).in_term and 0 or nil
    local arrays, resamples, rows, bins = {}, run:resamples(), run:thermo(temperatures), run:histogram(at)
    local resampled_rows, resampled_bins = {}, {}
    for _, resample in ipairs(resamples) do
        local own = {}
        table.move(resample:thermo(temperatures), 1, #rows, #resampled_rows + 1, resampled_rows)
        for _, row in ipairs(resample:histogram(at)) do
            own[row.bin] = row
        end
        for _, row in ipairs(bins) do
            table.insert(resampled_bins, own[row.bin] or {})
        end
    end
    local temperature = add_array(arrays, words.control, words.letter, {}, rows, field(words.control))
    local energy = add_array(arrays, words.sum, words.per_spin:sub(1, 1), {}, bins, field(words.sum))
    local resample = add_array(arrays, "resample", "the block that is left out", {}, resamples, function(_, i)
        return i
    end)
    add_array(
        arrays,
        "weight",
        "of a resample's squared deviation in a variance",
        { resample },
        resamples,
        field "weight"
    )
    add_array(
        arrays,
        "reliable",
        ("1 if the %s has no warning"):format(words.control),
        { temperature },
        rows,
        function(row)
            return row.reliable and 1 or 0
        end
    )
    add_quantities(arrays, ALONG_CONTROL, rows, resampled_rows, temperature, resample)
    add_quantities(arrays, ALONG_SUM[words.sum], bins, resampled_bins, energy, resample)
    return arrays
end

local function attributes_of(run)
    local list = { { "format", "flathist export" }, { "format_version", 1 } }
    local function add(name, value)
        value = type(value) == "table" and table.concat(value, name == "warnings" and "\n" or ",") or value
        list[#list + 1] = value ~= nil and { name, type(value) == "boolean" and tostring(value) or value }
            or nil
    end
    for _, name in ipairs(parameters.names) do
        add((name == "temperature" or name == run.walk) and "run_" .. name or name, run[name])
    end
    for _, name in ipairs(axis.of(run).quantities) do
        add(name, run[name] and run[name].value)
        add(name .. "_error", run[name] and run[name].error)
    end
    for _, name in ipairs { "label", "sites", "sweeps_done", "round_trips", "warnings", "warning_codes" } do
        add(name, run[name])
    end
    add("run_reliable", run.reliable)
    return list
end

---@param run flathist.Run
---@param temperatures number[]
---@param path string
local function export(run, temperatures, path)
    local arrays, attributes = arrays_of(run, temperatures), attributes_of(run)
    files.make_folders(path)
    engine.export(saving.next_version(path), path, arrays, attributes)
    engine.replace(saving.next_version(path), path)
end

return export
