#include "learn/method.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "base/smooth.h"

void fh_next_stage(fh_learner *learner)
{
    learner->stage++;
    learner->stage_discoveries = 0;
    learner->stage_sweeps = learner->stage_passages = 0;
    memset(learner->stage_trips, 0, sizeof learner->stage_trips);
    memset(learner->stage_visits, 0, sizeof learner->stage_visits);
}

/* A bin can hold a full share only by keeping each walker that enters for long. So one that is proposed this
 * many times less often than the average gets less, or it would be a trap. */
static const double longest_stay = 16;

double fh_shares(const fh_learner *learner, double *share)
{
    const int bins = learner->ensemble.flat_bins;
    double proposals = 0, proposed = 0, sum = 0;
    for (int k = 0; k < bins; k++) {
        proposals += learner->proposals[k];
        proposed += learner->proposals[k] > 0;
    }
    /* Single spins propose no one energy, so for them a rare bin looks like one whose weight is too low. */
    const bool proposals_seen =
        fh_update_for(fh_learning_update(learner), learner->spin, learner->kind)->uses_beta;
    for (int k = 0; k < bins; k++) {
        const bool known = learner->proposals[k] + learner->stage_visits[k] >= FH_FEWEST_VISITS;
        const double deserved = fmin(1, longest_stay * (learner->proposals[k] + 1) * proposed / proposals);
        sum += share[k] = !proposals_seen ? learner->first_visit[k] > 0 : known ? deserved : 0;
    }
    return sum;
}

double fh_stage_flatness(const fh_learner *learner)
{
    double share[FH_MAX_BINS], coverage[FH_MAX_BINS], lowest = INFINITY, sum = 0, bins = 0;
    fh_shares(learner, share);
    fh_windows_coverage(&learner->ensemble.windows, share, learner->ensemble.flat_bins, coverage);
    for (int k = 0; k < learner->ensemble.flat_bins; k++)
        if (share[k] == 1) {
            lowest = fmin(lowest, learner->stage_visits[k] / coverage[k]);
            sum += learner->stage_visits[k] / coverage[k];
            bins++;
        }
    return sum > 0 ? lowest * bins / sum : 0;
}

fh_window fh_visited_range(const fh_learner *learner, double least_share)
{
    double share[FH_MAX_BINS];
    fh_shares(learner, share);
    fh_window range = {INFINITY, -INFINITY};
    for (int k = 0; k < learner->ensemble.flat_bins; k++)
        if (learner->first_visit[k] > 0 && share[k] >= least_share) {
            range.highest = fh_bin_centre(&learner->ensemble, k);
            range.lowest = fmin(range.lowest, range.highest);
        }
    return range;
}

bool fh_window_covered(const fh_learner *learner)
{
    const fh_ensemble *ensemble = &learner->ensemble;
    const fh_window range = fh_visited_range(learner, 0);
    const double gap = learner->scales.strongest_site; /* an edge may lie between levels */
    const double bottom = fmax(ensemble->window.lowest + gap, learner->scales.ground_energy),
                 top = fmin(ensemble->window.highest - gap, learner->scales.hot_energy);
    return range.lowest - ensemble->width / 2 <= bottom && range.highest + ensemble->width / 2 >= top;
}

/* After n round trips S is uncertain by sqrt(2/n) from end to end, which lengthens a round trip by a share of
 * 1/(3 n). Where they come cheap, more are taken. */
double fh_sweeps_needed(fh_learner *learner)
{
    const double fewest_trips = 8, fewest_passages = 4, cheap_seconds = 0.4, most_trips = 200;
    const double most_visits =
        3 * FH_FEWEST_VISITS * longest_stay; /* so that the rarest full bin is well known */
    if (learner->stage_passages < fewest_passages || !fh_window_covered(learner))
        return INFINITY;
    learner->round_trip = 2 * learner->stage_sweeps / learner->stage_passages;
    double share[FH_MAX_BINS];
    const double ample = fmax(most_trips * learner->round_trip, most_visits * fh_shares(learner, share));
    return fh_clamp(cheap_seconds / (1e-9 * fh_sweep_work(&learner->scales)),
                    fewest_trips * learner->round_trip, ample);
}

/* Where spins can tilt, beta goes as one over the excitation, by equipartition, so it is their product that
 * is smooth. */
bool fh_smooth_readings(const fh_ensemble *bins, const fh_scales *scales, const double *sum,
                        const double *information, double *beta)
{
    double mean[FH_MAX_BINS], factor[FH_MAX_BINS];
    for (int k = 0; k < bins->bins; k++) {
        factor[k] = scales->spin.modes > 0
                        ? fmax(0.3, (fh_bin_centre(bins, k) - scales->ground_energy) / bins->width)
                        : 1;
        mean[k] = information[k] > 0 ? factor[k] * sum[k] / information[k] : 0;
    }
    if (!fh_smooth_locally(mean, information, bins->bins, 1, fh_smoothing_width(bins, scales), beta))
        return false;
    for (int k = 0; k < bins->bins; k++)
        beta[k] /= factor[k];
    return true;
}

void fh_slopes_from_readings(fh_learner *learner)
{
    double sum[FH_MAX_BINS], information[FH_MAX_BINS], slope[FH_MAX_BINS];
    for (int k = 0; k < learner->ensemble.bins; k++) {
        sum[k] = learner->total[k].beta;
        information[k] = learner->total[k].information;
    }
    if (fh_smooth_readings(&learner->ensemble, &learner->scales, sum, information, slope))
        fh_ensemble_set_slopes(&learner->ensemble, &learner->scales, slope);
}

void fh_refresh_slopes(fh_learner *learner)
{
    fh_ensemble *ensemble = &learner->ensemble;
    double keep[FH_MAX_BINS];
    const fh_window visited = fh_visited_range(learner, 0);
    for (int k = 0; k < ensemble->flat_bins; k++)
        keep[k] = learner->first_visit[k] > 0 || learner->proposals[k] >= FH_FEWEST_VISITS ||
                  !fh_inside(visited, fh_bin_centre(ensemble, k));
    fh_fill_gaps(ensemble->entropy, keep, ensemble->flat_bins);
    if (learner->options.beta_from == FH_BY_SPLINE && fh_window_covered(learner))
        fh_ensemble_differentiate(ensemble, &learner->scales);
    else
        fh_slopes_from_readings(learner);
    fh_ensemble_level_tail(ensemble);
}

/* Each unvisited bin past `first` gets the lowest of the values that the last few visited ones predict, since
 * S is rough where the walk has just been. */
static void predict_onwards(fh_learner *learner, int first, int direction)
{
    enum { ANCHORS = 16 };
    fh_ensemble *ensemble = &learner->ensemble;
    double offset[ANCHORS], integral = 0;
    int seen = 0;
    for (int k = first; k >= 0 && k < ensemble->flat_bins; k += direction) {
        integral += direction * ensemble->slope[k] * ensemble->width;
        if (learner->first_visit[k] > 0)
            offset[seen++ % ANCHORS] = ensemble->entropy[k] - integral;
        else
            ensemble->entropy[k] = integral + gsl_stats_min(offset, 1, (size_t)FH_MIN(seen, ANCHORS));
    }
}

void fh_predict_unvisited(fh_learner *learner)
{
    const fh_window visited = fh_visited_range(learner, 0);
    if (fh_start_in_force(learner) != FH_FROM_PREDICTOR || visited.lowest > visited.highest)
        return;
    predict_onwards(learner, fh_bin_of(&learner->ensemble, visited.lowest), 1);
    predict_onwards(learner, fh_bin_of(&learner->ensemble, visited.highest), -1);
}

void fh_begin_fixed_stages(fh_learner *learner)
{
    learner->stage_length = fmax(FH_FEWEST_VISITS * learner->ensemble.flat_bins, learner->round_trip);
}

double fh_plan_fixed_stage(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->reading_interval = fh_window_covered(learner) ? FH_SELDOM : FH_OFTEN;
    return learner->stage_length - learner->stage_sweeps;
}

/* Stages are short while they find new bins, and then grow. Earlier ones count about as much as the last. */
bool fh_end_fixed_stage(fh_learner *learner, void (*estimate)(fh_learner *learner))
{
    const double growth = 1.3, flat_enough = 0.4;
    if (learner->stage_sweeps < learner->stage_length)
        return false;
    const bool good =
        2 * learner->stage_sweeps >= fh_sweeps_needed(learner) && fh_stage_flatness(learner) >= flat_enough;
    estimate(learner);
    fh_refresh_slopes(learner);
    learner->stage_length *= growth;
    if (learner->stage_discoveries > 0 && !fh_window_covered(learner)) {
        fh_begin_fixed_stages(learner);
        fh_predict_unvisited(learner);
    }
    fh_ensemble_level_tail(&learner->ensemble);
    fh_next_stage(learner);
    return good;
}
