#include "learn/method.h"

#include <math.h>
#include <string.h>

#include "base/smooth.h"

void fh_next_stage(fh_learner *learner)
{
    learner->stage++;
    learner->stage_discoveries = 0;
    learner->stage_sweeps = learner->stage_passages = 0;
    memset(learner->stage_visits, 0, sizeof learner->stage_visits);
}

double fh_stage_flatness(const fh_learner *learner)
{
    double lowest = INFINITY, sum = 0, bins = 0;
    for (int k = 0; k < learner->ensemble.flat_bins; k++)
        if (learner->first_visit[k] > 0) {
            lowest = fmin(lowest, learner->stage_visits[k]);
            sum += learner->stage_visits[k];
            bins++;
        }
    return sum > 0 ? lowest * bins / sum : 0;
}

fh_window fh_visited_range(const fh_learner *learner)
{
    fh_window range = {INFINITY, -INFINITY};
    for (int k = 0; k < learner->ensemble.flat_bins; k++)
        if (learner->first_visit[k] > 0) {
            range.highest = fh_bin_centre(&learner->ensemble, k);
            range.lowest = fmin(range.lowest, range.highest);
        }
    return range;
}

bool fh_window_covered(const fh_learner *learner)
{
    const fh_ensemble *ensemble = &learner->ensemble;
    const fh_window range = fh_visited_range(learner);
    const double gap =
        learner->scales.site_coupling + ensemble->width / 2; /* an edge may lie between levels */
    const bool bottom =
        isinf(ensemble->window.lowest) ? learner->first_visit[0] > 0 : range.lowest <= ensemble->origin + gap;
    return bottom &&
           range.highest >=
               fmin(fh_bin_centre(ensemble, ensemble->flat_bins - 1), learner->scales.hot_energy) - gap;
}

/* After n round trips S is uncertain by about 1/sqrt(n) from end to end. A dozen make a histogram flat to
 * within a factor of two; where they come cheap, more are taken. */
bool fh_stage_long_enough(fh_learner *learner, double sweeps_behind_weights)
{
    if (learner->stage_passages < 4 || !fh_window_covered(learner))
        return false;
    learner->round_trip = 2 * learner->stage_sweeps / learner->stage_passages;
    const double seconds = learner->round_trip * fh_nominal_seconds(FH_CLUSTER, &learner->scales);
    return sweeps_behind_weights >= learner->round_trip * fh_clamp(0.4 / seconds, 12, 200);
}

void fh_slopes_from_readings(fh_learner *learner)
{
    fh_ensemble *ensemble = &learner->ensemble;
    double reading[FH_MAX_BINS], weight[FH_MAX_BINS], slope[FH_MAX_BINS];
    for (int k = 0; k < ensemble->bins; k++) {
        weight[k] = learner->total[k].information;
        reading[k] = weight[k] > 0 ? learner->total[k].beta / weight[k] : 0;
    }
    const double width =
        fmax(1.5, fmax(0.7 * learner->scales.site_coupling, 0.4 * fh_typical_width(&learner->scales)) /
                      ensemble->width);
    if (fh_smooth_locally(reading, weight, ensemble->bins, 1, width, slope))
        fh_ensemble_set_slopes(ensemble, &learner->scales, slope);
}

void fh_refresh_slopes(fh_learner *learner)
{
    fh_ensemble *ensemble = &learner->ensemble;
    double keep[FH_MAX_BINS];
    const fh_window visited = fh_visited_range(learner);
    for (int k = 0; k < ensemble->flat_bins; k++)
        keep[k] = learner->first_visit[k] > 0 || !fh_inside(visited, fh_bin_centre(ensemble, k));
    fh_fill_gaps(ensemble->entropy, keep, ensemble->flat_bins);
    /* Where a walk was trapped S has a spike, and a beta(E) that followed it would deepen the trap. */
    if (learner->options.beta_from == FH_BY_SPLINE && fh_window_covered(learner) &&
        fh_stage_flatness(learner) >= 0.4)
        fh_ensemble_differentiate(ensemble, &learner->scales);
    else
        fh_slopes_from_readings(learner);
    fh_ensemble_level_tail(ensemble);
}

void fh_predict_unvisited(fh_learner *learner)
{
    fh_ensemble *ensemble = &learner->ensemble;
    const fh_window visited = fh_visited_range(learner);
    if (visited.lowest > visited.highest)
        return;
    for (int k = fh_bin_of(ensemble, visited.lowest) - 1; k >= 0; k--)
        ensemble->entropy[k] = ensemble->entropy[k + 1] - ensemble->slope[k] * ensemble->width;
    for (int k = fh_bin_of(ensemble, visited.highest) + 1; k < ensemble->bins; k++)
        ensemble->entropy[k] = ensemble->entropy[k - 1] + ensemble->slope[k] * ensemble->width;
}

double fh_plan_fixed_stage(const fh_learner *learner, fh_orders *orders)
{
    orders->reading_interval = fh_window_covered(learner) ? 16 : 4;
    return learner->stage_length - learner->stage_sweeps;
}

bool fh_end_fixed_stage(fh_learner *learner, void (*estimate)(fh_learner *learner))
{
    if (learner->stage_sweeps < learner->stage_length)
        return false;
    const bool good =
        fh_stage_long_enough(learner, 2 * learner->stage_sweeps) && fh_stage_flatness(learner) >= 0.4;
    estimate(learner);
    fh_refresh_slopes(learner);
    if (learner->stage_discoveries == 0) {
        learner->stage_length *= 1.3;
        /* These schemes learn nothing of where they have not been, so lure the walk there. */
        const fh_window visited = fh_visited_range(learner);
        for (int k = 0; k < learner->ensemble.flat_bins && !fh_window_covered(learner); k++)
            learner->ensemble.entropy[k] -= !fh_inside(visited, fh_bin_centre(&learner->ensemble, k));
    } else if (learner->options.start == FH_FROM_PREDICTOR) {
        fh_predict_unvisited(learner);
    }
    fh_ensemble_level_tail(&learner->ensemble);
    fh_next_stage(learner);
    return good;
}
