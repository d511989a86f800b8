#include "run/rounds.h"

#include <stdlib.h>
#include <string.h>

#include "run/exchange.h"
#include "run/plan.h"
#include "run/starts.h"

static int64_t left_in_block(const fh_run *run)
{
    return (run->blocks.filled + 1) * run->blocks.length - run->produced;
}

static int64_t replicas_at_work(const fh_run *run)
{
    return run->learner ? fh_learning_replicas(run->learner) : fh_replicas(&run->spec);
}

static fh_assignment production_for(const fh_run *run, double seconds)
{
    const fh_plan *plan = &run->plan;
    int64_t sweeps = (int64_t)fh_clamp(seconds / fh_run_sweep_seconds(run), 1,
                                       run->spec.time_series ? FH_LONGEST_SERIES : 1e9);
    if (plan->exchange_interval > 0)
        sweeps = FH_MIN(sweeps, plan->exchange_interval - run->produced % plan->exchange_interval);
    return (fh_assignment){
        true,
        run->spec.time_series,
        run->produced,
        plan->measurement_interval,
        run->spec.byproducts,
        run->binned.plan,
        {FH_MIN(FH_MIN(left_in_block(run), sweeps), fh_run_sweeps_left(run)), 1e9 * fh_run_sweep_seconds(run),
         .dynamics = {(fh_update_kind)run->spec.learning.update, (fh_axis_kind)plan->axis}}};
}

size_t fh_run_tasks(const fh_run *run, double seconds, fh_task *task)
{
    const fh_assignment assignment = run->learner
                                         ? (fh_assignment){.protocol = fh_learner_protocol(run->learner)}
                                         : production_for(run, seconds);
    for (int64_t r = 0; r < replicas_at_work(run); r++)
        task[r] = (fh_task){&run->walker[r],
                            run->model,
                            run->learner ? fh_learner_ensemble(run->learner) : &run->found.ensemble,
                            assignment,
                            .replica = r,
                            .cost = 1e-9 * assignment.protocol.work * (double)assignment.protocol.sweeps};
    return (size_t)replicas_at_work(run);
}

static bool absorb_learning(fh_run *run, const fh_protocol *protocol, fh_status *status)
{
    const fh_observations *observed[FH_MAX_REPLICAS];
    const double *matrices[FH_MAX_REPLICAS];
    double longest = 0;
    for (int64_t r = 0; r < fh_learning_replicas(run->learner); r++) {
        observed[r] = &run->walker[r].data.observed;
        matrices[r] = run->walker[r].matrix;
        run->learning_seconds += run->walker[r].report.seconds;
        longest = fmax(longest, run->walker[r].report.seconds);
    }
    run->learning_span += longest;
    fh_exchange_windows(run, 0);
    const bool surveyed_apart = fh_learner_surveys_apart(run->learner);
    fh_learner_absorb(run->learner, &(fh_round){protocol, observed, .matrices = matrices});
    if (surveyed_apart && !fh_learner_surveys_apart(run->learner))
        fh_start_walkers(run);
    if (fh_learner_has_one_level(run->learner))
        return FH_FAIL(status, FH_BAD_INPUT, "window must hold two levels or more, and only one was found");
    if (run->learner->step == FH_LEARNED)
        run->learner = NULL;
    return fh_run_start_production(run, status);
}

static bool extend_series(fh_run *run, int64_t sweeps, fh_status *status)
{
    const int64_t replicas = fh_replicas(&run->spec), every = run->spec.series_every;
    const int64_t rows = (run->produced + sweeps) / every;
    double *series = realloc(run->series, (size_t)((rows + 1) * replicas) * 2 * sizeof *series);
    if (!series)
        return FH_FAIL(status, FH_FAILED, "out of memory for the time series");
    run->series = series;
    for (int64_t row = fh_run_series_length(run); row < rows; row++)
        for (int64_t w = 0; w < replicas; w++)
            memcpy(series + 2 * (row * replicas + w),
                   run->walker[w].series[(row + 1) * every - 1 - run->produced], 2 * sizeof *series);
    return true;
}

/* Stores the block under way, and empties the walkers' tallies if it is complete. */
static void gather_sums(fh_run *run)
{
    fh_blocks *blocks = &run->blocks;
    const int64_t replicas = fh_replicas(&run->spec);
    const bool complete = left_in_block(run) == 0;
    fh_tally together;
    for (int64_t lane = 0; lane < blocks->lanes; lane++) {
        fh_tally_clear(&together, blocks);
        for (int64_t r = 0; r < replicas; r++)
            if (r % run->spec.learning.walkers % blocks->lanes == lane) {
                fh_tally_merge(&together, &run->walker[r].data.tally, blocks);
                if (complete)
                    fh_tally_clear(&run->walker[r].data.tally, blocks);
            }
        fh_blocks_put(blocks, blocks->filled, lane, &together);
    }
    if (complete)
        fh_blocks_close(blocks);

    const fh_binning *binning[FH_MAX_REPLICAS];
    for (int64_t r = 0; r < replicas; r++)
        binning[r] = &run->walker[r].data.binning;
    if (run->binned.plan.shortest_block > 0)
        fh_binned_gather(&run->binned, binning, (size_t)replicas);
}

bool fh_run_needs_data(const fh_run *run, const fh_assignment *assignment)
{
    const int64_t sweeps = assignment->protocol.sweeps;
    return !assignment->production || sweeps == left_in_block(run) || sweeps == fh_run_sweeps_left(run);
}

static void absorb_production(fh_run *run, const fh_assignment *assignment)
{
    const bool gathers = fh_run_needs_data(run, assignment);
    run->produced += assignment->protocol.sweeps;
    for (int64_t r = 0; r < fh_replicas(&run->spec); r++)
        run->production_seconds += run->walker[r].report.seconds;
    run->origin.walker_bytes =
        (int64_t)(run->walker->report.workspace_bytes + 2 * fh_configuration_bytes(run->model) +
                  offsetof(fh_tally, bin) +
                  run->blocks.column[FH_SUM_COLUMNS].length * FH_SUMS * sizeof(double));
    if (gathers)
        gather_sums(run);
    if (run->plan.exchange_interval > 0 && run->produced % run->plan.exchange_interval == 0) {
        fh_exchange_windows(run, fh_axes[run->plan.axis]->margin(run->model));
        fh_record_travels(run);
    }
}

bool fh_run_absorb(fh_run *run, const fh_assignment *assignment, fh_status *status)
{
    for (int64_t r = 0; r < replicas_at_work(run); r++) {
        const fh_status *own = &run->walker[r].report.status;
        if (own->code != FH_OK)
            return FH_FAIL(status, own->code, "%s", own->message);
    }
    if (!assignment->production)
        return absorb_learning(run, &assignment->protocol, status);
    if (assignment->time_series && !extend_series(run, assignment->protocol.sweeps, status))
        return false;
    absorb_production(run, assignment);
    return true;
}

void fh_run_collect(fh_run *run)
{
    const size_t bytes = fh_configuration_bytes(run->model);
    for (int64_t r = 0; r < fh_replicas(&run->spec); r++)
        memcpy(run->spins + (size_t)r * bytes, run->walker[r].data.now.spin, bytes);
    if (run->blocks.slots)
        gather_sums(run);
}
