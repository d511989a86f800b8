-- The reasons not to trust an error bar. A result is reliable if it has none.
local axis = require "flathist.analysis.axis"
local other_peaks = require "flathist.analysis.other_peaks"
local phases = require "flathist.analysis.phases"
local sampling = require "flathist.analysis.sampling"
local warnings = require "flathist.warnings"

--- Energies are totals. Besides these it has the model's scales, under the names that a file gives them.
---@class flathist.Evidence
---@field stored userdata
---@field run flathist.Run
---@field axis flathist.Axis
---@field origin number of the bins, which also have a `width` and a `count`, and of which the first are `flat`
---@field slope number[] dS/dE in each bin
---@field visits number[] to each bin, with the moves that were `accepted` there, and its `target`
---@field deviation number[] of the energy within each bin
---@field lowest number of the window, as is `highest`
---@field sampled number[] the lowest and the highest energy that were seen
---@field trip number[] the ends of a round trip
---@field beta number at which times are measured, with the `energy_error` and `cv_relative_error` there
---@field highest_peak number[] the beta of that of C_v, chi and U_L, even if it is cut off; or NaN
---@field too_flat number[] for each of those 0, or the factor on the sweeps that would place it
---@field survey table its own bins and `slope`, its `sweeps`, and whether it is `complete`
---@field divided boolean whether no one walk has made the data
---@field [string] any

---@class flathist.Distribution
---@field beta number
---@field label string such as "T = 1.2"
---@field probability number[] of each bin
---@field energy number its mean
---@field variance number
---@field cut_at number? the energy at which the data end too soon
---@field tau_eff number?
---@field sweeps_needed number 0, or so many to show the slow tail of the correlations

local reliability = {}

-- An error from n blocks has Student's tails: with 12, seven errors are passed once in 40000 times.
local FEWEST_BLOCKS = 12

local function evidence_of(run, summary)
    local stored = run.stored
    local data = stored:evidence()
    data.stored, data.blocks, data.canonical = stored, summary.blocks, run.canonical
    data.run, data.axis = run, axis.of(run)
    data.divided, data.walkers = summary.window_trips, run.walkers or 0
    data.walkers = run.ensemble == "tempering" and data.walkers * run.rungs or data.walkers
    return data
end

local function distribution(data, beta, energy_error)
    local at = data.stored:distribution(beta, energy_error)
    at.beta, at.label = beta, ("%s = %.6g"):format(data.axis.letter, axis.control(data.run, beta))
    return at
end

local function check_coverage(result, data, at, code, subject)
    if not at.cut_at then
        return true
    elseif data.room_below > 0 and at.cut_at < data.ground_energy + data.width / 2 then
        local text = "%s: the distribution at T = %.6g reaches E/N = %.5g, the lowest energy that was found; "
            .. "the ground state is unknown, and may lie lower"
        return warnings.add(
            result,
            "unknown_ground",
            text:format(subject, 1 / at.beta, at.cut_at / data.sites)
        )
    end
    local gap = math.min(math.abs(at.cut_at - data.lowest), math.abs(at.cut_at - data.highest))
    local by_window = gap < 2 * data.width + (data.modes > 0 and 0 or data.site_coupling)
    local advice = by_window
            and data.sees_all
            and data.axis.in_term
            and ("make a canonical run with that --%s"):format(data.axis.control)
        or by_window and data.sees_all and "for colder ones give a --window LO:HI that is lower, or that --temperature"
        or by_window and "give a wider --window, or --window full"
        or data.canonical and "run at that --temperature, or leave the option out"
        or "the walk did not get further, so raise --sweeps"
    warnings.add(
        result,
        code,
        ("%s: the distribution at %s is cut by %s at %s = %.5g; %s"):format(
            subject,
            at.label,
            by_window and "the window" or "the end of the sampled range",
            data.axis.per_spin,
            at.cut_at / data.sites,
            advice
        )
    )
end

-- In a frozen system the variance is rounding noise, and tau_eff means nothing.
local function check_sampling(result, data, at, cv_relative_error, energy_matters)
    local stirs = at.variance > 1e-6 * data.site_coupling ^ 2
    if stirs and energy_matters then
        sampling.check_blocks(result, data, at)
    end
    if stirs and #result.warnings == 0 then
        sampling.check_tails(result, data, at)
    end
    sampling.check_bin_width(result, data, at, cv_relative_error or 0)
    phases.check(result, data, at)
end

local function check_learning(result, data, run, summary)
    local more = "start anew with more --learning-sweeps"
    if not run.converged and data.canonical then
        local text = "the walkers had not equilibrated after %d sweeps: leave out --temperature, or %s"
        warnings.add(result, "not_converged", text:format(run.learning_sweeps_done, more))
    elseif not run.converged then
        local where = data.stuck_at ~= 0
                and (", stuck near %s = %.4g"):format(data.axis.per_spin, data.stuck_at / data.sites)
            or ""
        local text = "learning did not converge and was stopped after %d sweeps%s: %s, or a narrower --window"
        warnings.add(result, "not_converged", text:format(run.learning_sweeps_done, where, more))
    elseif data.axis.in_term then
        local text = "the window leaves out part of the term's range, where another phase may lie: "
            .. "leave out --window, or merge with runs that hold the rest"
        warnings.add(result, "unseen_phase", not data.sees_all and text or nil)
    elseif data.survey.sweeps > 0 and not data.survey.complete and not data.sees_all then
        local text =
            "the survey for other phases did not cross all energies in %.0f sweeps: %s, or --window full"
        warnings.add(result, "incomplete_survey", text:format(data.survey.sweeps, more))
    elseif not data.survey.complete then
        phases.check_without_survey(result, data, summary.tau_eff and summary.tau_eff.value or 1)
    end
end

-- These hold at any temperature.
local function check_history(result, data, run, summary)
    local view = rawget(run, "view") or {}
    local dropped = (view.drop or 0) > 0
    if run.from_ground and not dropped then
        local text = "the walkers started in the ground state, out of equilibrium: leave out --from-ground for "
            .. "averages, or --drop the first blocks"
        warnings.add(result, "from_ground", text)
    end
    if data.flat_cells then
        local text = "g(k) and the correlation length are wrong, since an earlier release put both sites of a cell "
            .. "at one height: start anew with --force"
        warnings.add(result, "old_structure_factor", text)
    end
    if (view.blocks or dropped) and data.blocks < FEWEST_BLOCKS then
        local text = "too few blocks: the errors come from %d, and may be far too small; keep %d or more"
        warnings.add(result, "few_blocks", text:format(data.blocks, FEWEST_BLOCKS))
    end
    sampling.check_frozen_sites(result, data)
    check_learning(result, data, run, summary)
end

-- Those whose peaks a run is to place.
local function responses(data)
    return { data.axis.response, not data.axis.in_term and "chi" or nil }
end

-- A run that covers all temperatures has missed no peak. Returns whether the peak is there.
local function check_peak(summary, data, r)
    local beta, subject = data.highest_peak[r], "no peak of " .. responses(data)[r]
    local at = beta > 0 and distribution(data, beta)
    if at and not at.cut_at then
        return true
    elseif responses(data)[r] == "chi" and data.pieces > 1 then
        local text = "%s: the graph is in %d pieces, which order each by itself, so chi may grow all the way to T = 0; "
            .. "run each piece alone"
        warnings.add(summary, "in_pieces", not summary.absolute and text:format(subject, data.pieces) or nil)
    elseif at then
        check_coverage(summary, data, at, "no_peak", subject)
    elseif not summary.absolute then
        warnings.add(
            summary,
            "no_peak",
            subject .. " within the sampled range: give a wider --window, or raise --sweeps"
        )
    end
end

--- Gives a run's summary its verdict, and its other peaks.
--- A canonical run was not asked for peaks, and U_L need not have one.
---@param run flathist.Run
---@param summary table
function reliability.judge_summary(run, summary)
    local data, follows_peak = evidence_of(run, warnings.none(summary)), false
    local at = distribution(data, data.beta, data.energy_error)
    if data.canonical then
        check_coverage(summary, data, at, "not_covered", "temperature not covered")
    else
        follows_peak = check_peak(summary, data, 1)
        if responses(data)[2] then
            check_peak(summary, data, 2)
        end
    end
    for temperature in (run.cover or ""):gmatch "[^:]+" do
        check_coverage(
            summary,
            data,
            distribution(data, 1 / tonumber(temperature)),
            "not_covered",
            "--cover was not met"
        )
    end
    sampling.check_round_trips(summary, data, table.unpack(data.trip))
    -- Windows can give S(E) to within 1, and so the peaks, from few of the samples that <E> counts. So a run that
    -- lacks round trips is advised of those alone.
    local fewest = sampling.FEWEST_ROUND_TRIPS
    local by_windows = follows_peak
        and data.divided
        and (summary.window_trips >= fewest or summary.round_trips < fewest)
    check_sampling(summary, data, at, data.cv_relative_error, not by_windows)
    for r, name in ipairs(responses(data)) do
        if data.too_flat[r] > 0 then
            local text = "the peak of %s is too flat to place, so the error of its %s may be too small"
            warnings.advise(
                summary,
                "flat_peak",
                data.sweeps * data.too_flat[r],
                text:format(name, data.axis.control)
            )
        end
    end
    check_history(summary, data, run, summary)
    summary.reliable, summary.other_peaks =
        #summary.warnings == 0,
        data.axis.in_term and {} or other_peaks(data, summary.tc_cv and summary.tc_cv.value)
    summary.acceptance, summary.flatness =
        sampling.acceptance(data), run.parts == 0 and sampling.flatness(data) or nil
end

--- Gives each row of canonical averages its own.
---@param run flathist.Run
---@param rows table[]
function reliability.judge_rows(run, rows)
    local summary = run:summary()
    local data, general = evidence_of(run, summary), warnings.none {}
    check_history(general, data, run, summary)
    sampling.check_round_trips(general, data, table.unpack(data.trip))
    if data.canonical and #general.warnings == 0 then -- what it missed at its own temperature, it lacks at all
        local own = distribution(data, data.beta, data.energy_error)
        if own.variance > 1e-6 * data.site_coupling ^ 2 then
            sampling.check_tails(general, data, own)
        end
    end
    for _, row in ipairs(rows) do
        local control, mean, response = data.axis.control, row[data.axis.sum], row[data.axis.name.cv]
        local at = distribution(data, axis.beta(run, row[control]), mean and mean.error)
        warnings.take(warnings.none(row), general)
        row.covered = check_coverage(row, data, at, "not_covered", control .. " outside the range covered")
            or false
        if row.covered then
            check_sampling(
                row,
                data,
                at,
                response and response.value > 0 and response.error / response.value,
                true
            )
        end
        -- The free energy rests on every window up to infinite temperature.
        if
            data.divided
            and row.free_energy
            and #row.warnings == 0
            and at.energy < data.hot_energy - data.hot_deviation
        then
            sampling.check_round_trips(row, data, at.energy, data.hot_energy)
        end
        row.reliable = #row.warnings == 0
    end
end

return reliability
