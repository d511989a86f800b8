#include "run/plan.h"

#include <gsl/gsl_statistics_double.h>

#include "ensemble/target.h"
#include "run/starts.h"

/* Another target than the flat one can shorten the walk's times by as much as it narrows the histogram. */
static double narrowing(const fh_run *run)
{
    const fh_ensemble *ensemble = &run->found.ensemble;
    return run->spec.learning.target == FH_FLAT
               ? 1
               : gsl_stats_mean(ensemble->target, 1, (size_t)ensemble->whole.bins.flat);
}

/* Temperatures are traded as often as costs little, with whole bursts between. */
static int64_t sweeps_between_trades(const fh_run *run, int64_t interval)
{
    const double least_work = 4e4, fewest_sweeps = 4;
    const double sweeps = fmax(fmax(fewest_sweeps, run->found.round_trip / 1000),
                               least_work / fh_update_work(fh_spec_update(&run->spec), &run->scales));
    return interval * (int64_t)ceil(sweeps / (double)interval);
}

/* A round trip of a flat window takes some 20 tau_eff, so a 200th of it between measurements loses nothing,
 * and nor does the time to cross an overlap. An exchange ends a round, and taking up a replica again costs a
 * sweep or two and some microseconds. */
fh_plan fh_plan_for(const fh_run *run)
{
    const double least_work = 1e5, fewest_sweeps = 16, windows = (double)run->spec.learning.windows;
    const double trip = narrowing(run) * run->found.round_trip,
                 overlap_time = narrowing(run) * trip / windows / 32;
    const double exchange =
        fmax(overlap_time,
             fmax(fewest_sweeps, least_work / fh_update_work(fh_spec_update(&run->spec), &run->scales)));
    int64_t interval = (int64_t)fh_clamp(windows > 1 ? overlap_time : trip / 200, 1, 32);
    if (!fh_spec_can_steer(&run->spec) ||
        !fh_axes[fh_cheapest_axis(&run->spec.model, run->scales.sites)]->stands_in || interval < 3)
        interval = 1;
    if (fh_spec_can_burst(&run->spec)) /* a measurement costs some four local sweeps */
        interval = (int64_t)fh_clamp(trip / windows / 16, fh_is_tiny(&run->scales) ? 1 : 8, 64);
    interval = run->spec.measure_every > 0 ? run->spec.measure_every : interval;
    return (fh_plan){fh_cheapest_axis(&run->spec.model, interval > 1 ? INFINITY : 0), interval,
                     fh_is_ladder(&run->found.ensemble) ? sweeps_between_trades(run, interval)
                     : windows > 1                      ? (int64_t)exchange
                                                        : 0};
}

/* Closing a block takes some microseconds, which must not count beside its sweeps. And blocks far shorter
 * than a round trip would only use up the levels. */
static int64_t shortest_block(const fh_run *run)
{
    const double least_work = 2.5e5, interval = (double)run->plan.measurement_interval;
    const double sweeps = fmax(least_work / fh_update_work(fh_spec_update(&run->spec), &run->scales),
                               run->found.round_trip / 64);
    return (int64_t)(interval * ceil(fmax(sweeps, 4) / interval));
}

bool fh_run_start_production(fh_run *run, fh_status *status)
{
    fh_ensemble *ensemble = &run->found.ensemble;
    if (run->learner || run->blocks.slots > 0)
        return true;
    fh_seed_walkers(run, true);
    fh_state_scale_beta(&ensemble->whole, run->spec.beta_factor);
    run->plan = fh_plan_for(run);
    run->travels.interval = run->plan.exchange_interval;
    run->blocks = fh_blocks_plan(ensemble, &run->scales, &run->spec.byproducts, run->spec.learning.walkers);
    if (run->plan.exchange_interval == 0 &&
        !run->spec.from_ground) /* the binning needs one walk in equilibrium */
        run->binned.plan = fh_binning_plan_for(ensemble, &run->scales, shortest_block(run));
    return fh_blocks_allocate(&run->blocks, &run->arena, status);
}
