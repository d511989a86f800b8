-- What a run says about the transition, as text, JSON or CSV.
local axis = require "flathist.analysis.axis"
local failure = require "flathist.failure"
local fh = require "flathist"
local json = require "flathist.output.json"
local parameters = require "flathist.parameters"
local shared = require "flathist.cli.shared"
local text = require "flathist.output.text"
local warnings = require "flathist.warnings"

local OF_ENERGY = {
    { "tc_cv", "T_c(C_v)" },
    { "cv_max", "C_v max" },
    { "tc_chi", "T_c(chi)" },
    { "chi_max", "chi max" },
    { "binder_max", "U_L max" },
    { "interface_free_energy", "interface free energy 2F^s" },
    { "tc_equal_height", "T at equal peak heights" },
    { "tc_by_weight", "T at peak weights of q to 1" },
    { "energy_ordered", "ordered peak, E/N" },
    { "energy_disordered", "disordered peak, E/N" },
    { "latent_heat", "latent heat" },
    { "tunneling_time", "tunneling time (sweeps)" },
    { "tau_eff", "tau_eff (sweeps)" },
    { "latent_heat_by_phases", "latent heat, by the phases' means" },
    { "fisher_zero_real", "first Fisher zero, Re beta" },
    { "fisher_zero_imaginary", "first Fisher zero, Im beta" },
}
-- # stands for the letter of the control.
local OF_TERM = {
    { "coexistence", "# of coexistence" },
    { "term_jump", "jump of X/N between the phases" },
    { "interface_free_energy", "interface free energy 2F^s" },
    { "equal_heights", "# at equal peak heights" },
    { "term_low", "lower peak, X/N" },
    { "term_high", "upper peak, X/N" },
    { "steepest", "# at which X changes fastest" },
    { "term_susceptibility_max", "susceptibility of X there" },
    { "tunneling_time", "tunneling time (sweeps)" },
    { "tau_eff", "tau_eff (sweeps)" },
}
local FACTS = {
    "acceptance",
    "round_trips",
    "ns_per_spin",
    "reliable",
    "warnings",
    "warning_codes",
    "trip_ends",
    "flatness",
    "lowest_energy",
    "highest_energy",
    "sweeps_done",
    "learning_sweeps_done",
    "learning_seconds",
    "kernels",
    "sites",
    "window_trips",
    "lowest_temperature",
    "other_peaks",
    "path",
    "parameters",
    "ground_energy",
    "ground_state_known",
    "single_spin_share",
    "local_share",
}

local summary = {}

local function estimates_of(run)
    return axis.of(run).in_term and OF_TERM or OF_ENERGY
end

-- A walk in a term has the ends of its window under other names, and nothing on temperatures or the ground state.
local function facts_of(run)
    return not axis.of(run).in_term and FACTS
        or fh.collect(FACTS, function(name)
            return not (name:find "^ground" or name == "lowest_temperature" or name == "other_peaks")
                and (name:gsub("_energy$", "_term"))
        end)
end

-- The names of the parameters that any of the runs has.
local function parameters_set(runs)
    local names = {}
    for _, name in ipairs(parameters.names) do
        local values = 0
        for _, run in ipairs(runs) do
            values = values + (run[name] == nil and 0 or 1)
        end
        names[#names + 1] = values > 0 and name or nil
    end
    return names
end

local function object_of(run, graph)
    local keys = fh.join(
        fh.map(estimates_of(run), function(entry)
            return entry[1]
        end),
        facts_of(run),
        graph and { "edges", "total_coupling" } or {}
    )
    local source = warnings.none { parameters = json.object(run, parameters_set { run }) }
    if graph then
        source.edges, source.total_coupling = graph.edges, graph.total_coupling
        warnings.take(source, graph)
    end
    warnings.take(source, run)
    return json.object(setmetatable(source, { __index = run }), keys)
end

local function print_csv(runs)
    local plain = fh.join(
        { "path" },
        parameters_set(runs),
        { "sites", "sweeps_done", "round_trips", "reliable" }
    )
    local header = fh.join(plain)
    for _, entry in ipairs(estimates_of(runs[1])) do
        table.insert(header, ("%s,%s_error"):format(entry[1], entry[1]))
    end
    local lines = { table.concat(header, ",") }
    for _, run in ipairs(runs) do
        if estimates_of(run) ~= estimates_of(runs[1]) then
            failure.bad_input(
                "%s and %s share no columns, since only one is a walk in a term: give --json",
                runs[1].path,
                run.path
            )
        end
        local cells = {}
        for i, name in ipairs(plain) do
            cells[i] = run[name] == nil and ""
                or text.csv(type(run[name]) == "boolean" and tostring(run[name]) or run[name])
        end
        for _, entry in ipairs(estimates_of(run)) do
            local found = run[entry[1]]
            table.insert(cells, found and text.csv(found.value) .. "," .. text.csv(found.error) or ",")
        end
        table.insert(lines, table.concat(cells, ","))
    end
    io.stdout:write(table.concat(lines, "\n"), "\n")
end

local function print_text(run, graph)
    local own = axis.of(run)
    io.stdout:write(
        ("%s: %d spins, %d sweeps after %d of learning\n"):format(
            run.label,
            run.sites,
            run.sweeps_done,
            run.learning_sweeps_done
        )
    )
    if graph then
        shared.print_lines { { "couplings", graph.summary } }
    end
    for _, entry in ipairs(estimates_of(run)) do
        shared.print_lines { { entry[2]:gsub("#", own.letter), run[entry[1]] } }
    end
    for _, temperature in ipairs(run.other_peaks) do
        shared.print_lines { { "another peak of C_v, near T", ("%.2g"):format(temperature) } }
    end
    local ends = run.trip_ends == "peaks" and "between the peaks"
        or ("across <%s> +- one standard deviation, as no dip is resolved"):format(own.per_spin:sub(1, 1))
    shared.print_lines {
        { "round trips", ("%d, %s"):format(run.round_trips, ends) },
    }
    if run.window_trips then
        shared.print_lines { { "round trips in each window", ("%d or more"):format(run.window_trips) } }
    end
    if run.ground_state_known == false then
        shared.print_lines {
            { "lowest E/N that was found", ("%.7g; the ground state is unknown"):format(run.ground_energy) },
        }
    end
    if run.single_spin_share then
        local share = ("%.1f%% of the work"):format(100 * run.single_spin_share)
        shared.print_lines {
            {
                "single spins",
                share .. (run.single_spin_share > 0.9 and ", since clusters do not help here" or ""),
            },
        }
    end
    local ladder = run:ladder()
    if ladder[1] then
        local range = ("%d, from %.6g to %.6g"):format(#ladder, ladder[1], ladder[#ladder])
        shared.print_lines { { "temperatures", range } }
    end
    if run.local_share then
        shared.print_lines {
            { "bursts of local sweeps", ("%.0f%% of the sweeps"):format(100 * run.local_share) },
        }
    end
    shared.print_lines {
        {
            "window, " .. own.per_spin,
            ("%.5g to %.5g%s"):format(
                run["lowest_" .. own.sum],
                run["highest_" .. own.sum],
                run.lowest_temperature and (", for T from %.4g up"):format(run.lowest_temperature) or ""
            ),
        },
        {
            "lowest bin over the mean",
            not run.canonical and run.flatness and ("%.2f"):format(run.flatness) or nil,
        },
        { "acceptance", ("%.3f"):format(run.acceptance) },
        { "ns per spin and sweep", ("%.2f (%s)"):format(run.ns_per_spin, run.kernels) },
        { "reliable", run.reliable and "yes" or "NO" },
    }
end

---@param run flathist.Run
---@param as_json boolean?
---@param graph table? what was read from a file of couplings
function summary.print(run, as_json, graph)
    if as_json then
        json.print(object_of(run, graph))
    else
        print_text(run, graph)
    end
    shared.warn(run.warnings)
end

--- A row of CSV for each run, or a JSON list.
---@param runs flathist.Run[]
---@param as_json boolean?
function summary.print_several(runs, as_json)
    if as_json then
        json.print(fh.map(runs, function(run)
            return object_of(run)
        end))
    else
        print_csv(runs)
    end
    shared.warn_of(runs)
end

return summary
