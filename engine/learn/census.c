#include "learn/census.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>

/* A bin can hold a full share only by keeping each walker that enters for long. So one that is proposed this
 * many times less often than the average gets less, or it would be a trap. */
static const double longest_stay = 16;

/* A tiny system has far more bins than it needs to be flat, and some of its few levels lie a whole flip
 * apart. So each of them stands for the empty bins around it too. */
static double bins_served(const fh_learner *learner, const bool *known, int bin)
{
    const fh_bins bins = learner->state->bins;
    const double flip = fh_is_tiny(learner->scales)
                            ? learner->scales->spin.flip * learner->scales->site_coupling / bins.width
                            : 0;
    double served = 1;
    for (int side = -1; side <= 1; side += 2)
        for (int k = bin + side; k >= 0 && k < bins.flat && !known[k] && abs(k - bin) < flip; k += side)
            served += 0.5;
    return served;
}

double fh_shares(const fh_learner *learner, double *share)
{
    const int bins = learner->state->bins.flat;
    /* Single spins propose no one energy, so for them a rare bin looks like one whose weight is too low. Nor
     * do the clusters of a walk in a term. */
    const bool proposals_seen =
        fh_learner_update(learner, learner->update)->uses_beta && !fh_walks_in_term(learner->scales);
    bool known[FH_MAX_BINS];
    double proposals = 0, proposed = 0, sum = 0;
    for (int k = 0; k < bins; k++) {
        proposals += learner->proposals[k];
        proposed += learner->proposals[k] > 0;
        known[k] = proposals_seen ? learner->proposals[k] + learner->stage.visits[k] >= FH_FEWEST_VISITS
                                  : learner->found->first_visit[k] > 0 || fh_has_no_gaps(learner->scales);
    }
    for (int k = 0; k < bins; k++) {
        const double bearable =
            proposals_seen ? longest_stay * (learner->proposals[k] + 1) * proposed / proposals : 1;
        sum += share[k] = known[k] ? fmin(bins_served(learner, known, k), bearable) : 0;
    }
    return sum;
}

/* A tiny system is judged on some 32 groups of its bins. */
double fh_stage_flatness(const fh_learner *learner)
{
    const fh_ensemble *ensemble = &learner->found->ensemble;
    const int bins = ensemble->whole.bins.flat, group = fh_is_tiny(learner->scales) ? 1 + bins / 32 : 1;
    double share[FH_MAX_BINS], coverage[FH_MAX_BINS], lowest = INFINITY, sum = 0, groups = 0;
    fh_shares(learner, share);
    fh_windows_coverage(ensemble, share, bins, coverage);
    for (int first = 0; first < bins; first += group) {
        double visits = 0, aim = 0;
        for (int k = first; k < FH_MIN(bins, first + group); k++) {
            visits += share[k] >= 1 ? learner->stage.visits[k] : 0;
            aim += share[k] >= 1 ? coverage[k] * ensemble->target[k] : 0;
        }
        if (aim > 0) {
            lowest = fmin(lowest, visits / aim);
            sum += visits / aim;
            groups++;
        }
    }
    return sum > 0 ? lowest * groups / sum : 0;
}

double fh_bins_visited(const fh_learner *learner)
{
    double count = 0;
    for (int k = 0; k < learner->state->bins.flat; k++)
        count += learner->found->first_visit[k] > 0;
    return count;
}

fh_window fh_visited_range(const fh_learner *learner, double least_share)
{
    double share[FH_MAX_BINS];
    fh_shares(learner, share);
    fh_window range = {INFINITY, -INFINITY};
    for (int k = 0; k < learner->state->bins.flat; k++)
        if (learner->found->first_visit[k] > 0 && share[k] >= least_share) {
            range.highest = fh_bin_centre(learner->state->bins, k);
            range.lowest = fmin(range.lowest, range.highest);
        }
    return range;
}

/* The end of the visits that falls short of the window, or NaN. */
static double frontier(const fh_learner *learner)
{
    const fh_state *state = learner->state;
    const fh_window range = fh_visited_range(learner, 0);
    /* An edge may lie between levels, unless spins can tilt. */
    const double gap = learner->scales->spin.modes > 0 ? state->bins.width : learner->scales->strongest_site;
    const double bottom = fmax(state->domain.lowest + gap, learner->scales->ground_energy),
                 top = fmin(state->domain.highest - gap, learner->scales->hot_energy);
    bool reaches_top = range.highest + state->bins.width / 2 >= top;
    for (int k = state->bins.flat; k < state->bins.count; k++)
        reaches_top |= learner->found->first_visit[k] > 0;
    return range.lowest - state->bins.width / 2 > bottom ? range.lowest : reaches_top ? NAN : range.highest;
}

bool fh_window_covered(const fh_learner *learner)
{
    return isnan(frontier(learner));
}

/* A walk that has been everywhere is stuck where it spends the most. */
double fh_where_stuck(const fh_learner *learner)
{
    const fh_bins bins = learner->state->bins;
    return isfinite(frontier(learner))
               ? frontier(learner)
               : fh_bin_centre(bins, (int)gsl_stats_max_index(learner->stage.visits, 1, (size_t)bins.count));
}

/* The groups of a tiny system hide a full bin that the walk has hardly been to, and whose weight is still on
 * its way. This is 1 unless one has had under a third of its due. */
static double hidden_shortfall(const fh_learner *learner, const double *share, double shares)
{
    double shortfall = 1;
    for (int k = 0; k < learner->state->bins.flat && fh_is_tiny(learner->scales); k++)
        if (share[k] >= 1 && learner->found->ensemble.states == 1)
            shortfall = fmax(shortfall, learner->stage.sweeps / shares / (3 * learner->stage.visits[k]));
    return shortfall;
}

/* After n round trips S is uncertain by sqrt(2/n) from end to end, which lengthens a round trip by a share of
 * 1/(3 n). Where they come cheap, more are taken, and more yet if long stays have overfilled a bin. */
double fh_sweeps_needed(fh_learner *learner)
{
    const double fewest_trips = 8, fewest_passages = 4, cheap_work = 4e8, most_trips = 200;
    const double most_visits = 3 * FH_FEWEST_VISITS * longest_stay; /* so the rarest full bin is well known */
    if (learner->stage.passages < fewest_passages || !fh_window_covered(learner))
        return INFINITY;
    learner->found->round_trip = 2 * learner->stage.sweeps / learner->stage.passages;
    double share[FH_MAX_BINS], excess = 1;
    const double shares = fh_shares(learner, share),
                 ample = fmax(most_trips * learner->found->round_trip, most_visits * shares);
    for (int k = 0; k < learner->state->bins.flat; k++)
        excess =
            fmax(excess, learner->stage.visits[k] / learner->stage.sweeps * shares / fmax(1, share[k]) - 1);
    return fmin(fh_square(hidden_shortfall(learner, share, shares)), 4) *
           fh_clamp(fmin(fh_square(excess), 4) * cheap_work / fh_sweep_work(learner->scales),
                    fewest_trips * learner->found->round_trip, ample);
}

/* The default lets any scheme finish that is making progress, and stops one that has made none for some
 * seconds and for most of its time. A canonical walk may never equilibrate, and production shows that anyway,
 * so its pilot is kept short. */
double fh_sweep_limit(const fh_learner *learner)
{
    const double pilot_work = 1e10, two_pilot_stages = 24, ample_sweeps = 2e7, sweeps_for_each_spin = 4000;
    const double idle_work = 3e9, idle_factor = 10, work = fh_sweep_work(learner->scales);
    if (learner->options->sweep_limit > 0)
        return (double)learner->options->sweep_limit;
    if (learner->step == FH_PILOT)
        return fmax(pilot_work / work, two_pilot_stages * (double)learner->options->walkers);
    const double by_schedule =
        learner->options->schedule == FH_ONE_OVER_T ? 3 * FH_MAX_BINS / learner->options->final_ln_f : 0;
    return fmin(fmax(ample_sweeps + by_schedule, sweeps_for_each_spin * learner->scales->sites),
                idle_factor * learner->last_progress + idle_work / work);
}
