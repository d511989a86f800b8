-- What a run says about the transition, as text or JSON.
local json = require "flathist.output.json"
local shared = require "flathist.commands.shared"
local warnings = require "flathist.warnings"

local ESTIMATES = {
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
}

local function print_json(run, graph)
    local keys = {}
    for i, entry in ipairs(ESTIMATES) do
        keys[i] = entry[1]
    end
    table.move(FACTS, 1, #FACTS, #keys + 1, keys)
    local source = run
    if graph then
        source = warnings.none { edges = graph.edges, total_coupling = graph.total_coupling }
        warnings.take(source, graph)
        warnings.take(source, run)
        setmetatable(source, { __index = run })
        table.move({ "edges", "total_coupling" }, 1, 2, #keys + 1, keys)
    end
    json.print(json.object(source, keys))
end

local function print_text(run, graph)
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
    for _, entry in ipairs(ESTIMATES) do
        shared.print_lines { { entry[2], run[entry[1]] } }
    end
    for _, temperature in ipairs(run.other_peaks) do
        shared.print_lines { { "another peak of C_v, near T", ("%.2g"):format(temperature) } }
    end
    local ends = run.trip_ends == "peaks" and "between the peaks"
        or "across <E> +- one standard deviation, as no dip is resolved"
    shared.print_lines {
        { "round trips", ("%d, %s"):format(run.round_trips, ends) },
    }
    if run.window_trips then
        shared.print_lines { { "round trips in each window", ("%d or more"):format(run.window_trips) } }
    end
    shared.print_lines {
        {
            "window, E/N",
            ("%.5g to %.5g%s"):format(
                run.lowest_energy,
                run.highest_energy,
                run.lowest_temperature and (", for T from %.4g up"):format(run.lowest_temperature) or ""
            ),
        },
        {
            "lowest bin over the mean",
            not run.temperature and run.flatness and ("%.2f"):format(run.flatness) or nil,
        },
        { "acceptance", ("%.3f"):format(run.acceptance) },
        { "ns per spin and sweep", ("%.2f (%s)"):format(run.ns_per_spin, run.kernels) },
        { "reliable", run.reliable and "yes" or "NO" },
    }
end

---@param run flathist.Run
---@param as_json boolean?
---@param graph table? what was read from a file of couplings
local function print_summary(run, as_json, graph)
    local print_run = as_json and print_json or print_text
    print_run(run, graph)
    shared.warn(run.warnings)
end

return print_summary
