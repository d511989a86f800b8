#include "run/rounds.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "ensemble/target.h"
#include "run/exchange.h"
#include "run/starts.h"

static double nominal_seconds(const fh_run *run)
{
    return 1e-9 * fh_update_work(fh_spec_update(&run->spec), &run->learner.scales);
}

/* Another target than the flat one can shorten the walk's times by as much as it narrows the histogram. */
static double narrowing(const fh_learner *learner)
{
    const fh_ensemble *ensemble = &learner->ensemble;
    return learner->options.target == FH_FLAT
               ? 1
               : gsl_stats_mean(ensemble->target, 1, (size_t)ensemble->flat_bins);
}

/* About the sweeps in which a replica crosses an overlap of two windows. */
static double overlap_time(const fh_learner *learner)
{
    return fh_square(narrowing(learner)) * learner->round_trip / (double)learner->options.windows / 32;
}

/* A round trip of a flat window takes some 20 tau_eff, so this many sweeps between measurements lose nothing.
 */
int64_t fh_run_measurement_interval(const fh_run *run)
{
    const fh_learner *learner = &run->learner;
    const int64_t interval = (int64_t)fh_clamp(
        learner->options.windows > 1 ? overlap_time(learner) : narrowing(learner) * learner->round_trip / 200,
        1, 32);
    if (run->spec.measure_every > 0)
        return run->spec.measure_every;
    const bool steers = fh_spec_can_steer(&run->spec) &&
                        fh_cheapest_axis(&run->spec.model, learner->scales.sites) != FH_BY_ENERGY;
    return steers && interval >= 3 ? interval : 1;
}

/* Closing a block takes some microseconds, which must not count beside its sweeps. And blocks far shorter
 * than a round trip would only use up the levels. */
static int64_t shortest_block(const fh_run *run)
{
    const double least_seconds = 2.5e-4, interval = (double)fh_run_measurement_interval(run);
    const double sweeps = fmax(least_seconds / nominal_seconds(run), run->learner.round_trip / 64);
    return (int64_t)(interval * ceil(fmax(sweeps, 4) / interval));
}

/* An exchange ends a round, and taking up a replica again costs a sweep or two and some microseconds. */
static int64_t exchange_interval(const fh_run *run)
{
    const double least_seconds = 1e-4, fewest_sweeps = 16;
    return (int64_t)fmax(overlap_time(&run->learner),
                         fmax(fewest_sweeps, least_seconds / nominal_seconds(run)));
}

bool fh_run_start_production(fh_run *run, fh_status *status)
{
    if (fh_run_learning(run) || run->blocks.sweeps)
        return true;
    fh_seed_walkers(run, true);
    fh_ensemble_scale_beta(&run->learner.ensemble, run->spec.beta_factor);
    fh_blocks_plan(&run->blocks, &run->learner.ensemble, &run->learner.scales, &run->spec.byproducts,
                   run->spec.learning.walkers);
    if (run->spec.learning.windows > 1)
        run->travels.interval = run->exchange_interval = exchange_interval(run);
    else if (!run->spec.from_ground)
        run->binned.plan =
            fh_binning_plan_for(&run->learner.ensemble, &run->learner.scales, shortest_block(run));
    return fh_blocks_allocate(&run->blocks, &run->arena, status);
}

static int64_t left_in_block(const fh_run *run)
{
    return (run->blocks.filled + 1) * run->blocks.length - run->produced;
}

fh_assignment fh_run_assign(const fh_run *run, double seconds)
{
    if (fh_run_learning(run))
        return (fh_assignment){.protocol = fh_learner_protocol(&run->learner)};
    int64_t sweeps = (int64_t)fh_clamp(seconds / fh_run_sweep_seconds(run), 1,
                                       run->spec.time_series ? FH_LONGEST_SERIES : 1e9);
    if (run->exchange_interval > 0)
        sweeps = FH_MIN(sweeps, run->exchange_interval - run->produced % run->exchange_interval);
    const int64_t interval = fh_run_measurement_interval(run);
    return (fh_assignment){
        .production = true,
        .first_sweep = run->produced,
        .interval = interval,
        .byproducts = run->spec.byproducts,
        .binning = run->binned.plan,
        .time_series = run->spec.time_series,
        .protocol = {.dynamics = {(fh_update_kind)run->spec.learning.update,
                                  interval > 1 ? FH_BY_COARSE_ENERGY : FH_BY_ENERGY},
                     .sweeps = FH_MIN(FH_MIN(left_in_block(run), sweeps), fh_run_sweeps_left(run))}};
}

static bool absorb_learning(fh_run *run, const fh_protocol *protocol, fh_status *status)
{
    const fh_observations *observed[FH_MAX_REPLICAS];
    const double *matrices[FH_MAX_REPLICAS];
    double longest = 0;
    for (int64_t r = 0; r < fh_learner_replicas(&run->learner); r++) {
        observed[r] = &run->walker[r].data.observed;
        matrices[r] = run->walker[r].matrix;
        run->learning_seconds += run->walker[r].report.seconds;
        longest = fmax(longest, run->walker[r].report.seconds);
    }
    run->learning_span += longest;
    fh_exchange_windows(run, 0);
    const bool surveyed_apart = fh_learner_surveys_apart(&run->learner);
    fh_learner_absorb(&run->learner, protocol, observed, matrices);
    if (surveyed_apart && !fh_learner_surveys_apart(&run->learner))
        fh_start_walkers(run);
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
                  offsetof(fh_tally, bin) + (size_t)run->blocks.bins * FH_SUMS * sizeof(double));
    if (gathers)
        gather_sums(run);
    if (run->exchange_interval > 0 && run->produced % run->exchange_interval == 0) {
        const fh_axis *axis = fh_axes[assignment->protocol.dynamics.axis];
        fh_exchange_windows(run, axis->margin(run->model));
        fh_record_travels(run);
    }
}

bool fh_run_absorb(fh_run *run, const fh_assignment *assignment, fh_status *status)
{
    for (int64_t r = 0; r < fh_learner_replicas(&run->learner); r++) {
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
    if (run->blocks.sweeps)
        gather_sums(run);
}
