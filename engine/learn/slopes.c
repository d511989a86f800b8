#include "learn/slopes.h"

#include <gsl/gsl_statistics_double.h>

#include "base/smooth.h"
#include "learn/census.h"

/* Where spins can tilt, beta goes as one over the excitation, by equipartition, so it is their product that
 * is smooth. */
bool fh_smooth_readings(fh_bins bins, const fh_scales *scales, const double *sum, const double *information,
                        double *beta)
{
    double mean[FH_MAX_BINS], factor[FH_MAX_BINS];
    for (int k = 0; k < bins.count; k++) {
        factor[k] = scales->spin.modes > 0 ? fh_excitation(bins, scales, k) / bins.width : 1;
        mean[k] = information[k] > 0 ? factor[k] * sum[k] / information[k] : 0;
    }
    if (!fh_smooth_locally(mean, information, bins.count, 1, fh_smoothing_width(bins, scales), beta))
        return false;
    for (int k = 0; k < bins.count; k++)
        beta[k] /= factor[k];
    return true;
}

void fh_slopes_from_readings(fh_learner *learner)
{
    double sum[FH_MAX_BINS], information[FH_MAX_BINS], slope[FH_MAX_BINS];
    for (int k = 0; k < learner->state->bins.count; k++) {
        sum[k] = learner->total[k].beta;
        information[k] = learner->total[k].information;
    }
    if (fh_smooth_readings(learner->state->bins, learner->scales, sum, information, slope))
        fh_state_set_slopes(learner->state, learner->scales, slope);
}

void fh_extend_entropy(fh_state *state, const double *known, int direction)
{
    int k = direction < 0 ? 0 : state->bins.flat - 1;
    while (k - direction >= 0 && k - direction < state->bins.flat && known[k] == 0)
        k -= direction;
    for (; k + direction >= 0 && k + direction < state->bins.flat; k += direction)
        state->entropy[k + direction] =
            state->entropy[k] +
            direction * (state->slope[k] + state->slope[k + direction]) / 2 * state->bins.width;
}

void fh_refresh_slopes(fh_learner *learner)
{
    fh_state *state = learner->state;
    double keep[FH_MAX_BINS];
    const fh_window visited = fh_visited_range(learner, 0);
    for (int k = 0; k < state->bins.flat; k++)
        keep[k] = fh_has_no_gaps(learner->scales) || learner->found->first_visit[k] > 0 ||
                  learner->proposals[k] >= FH_FEWEST_VISITS ||
                  !fh_inside(visited, fh_bin_centre(state->bins, k));
    fh_fill_gaps(state->entropy, keep, state->bins.flat);
    if (learner->options->beta_from == FH_BY_SPLINE && fh_window_covered(learner) &&
        3 * fh_bins_visited(learner) >= state->bins.flat) {
        for (int direction = -1; direction <= 1; direction += 2)
            fh_extend_entropy(state, learner->found->first_visit, direction);
        fh_state_differentiate(state, learner->scales);
    } else
        fh_slopes_from_readings(learner);
    fh_state_level_tail(state);
}

/* Each unvisited bin past `first` gets the lowest of the values that the last few visited ones predict, since
 * S is rough where the walk has just been. */
static void predict_onwards(fh_learner *learner, int first, int direction)
{
    enum { ANCHORS = 16 };
    fh_state *state = learner->state;
    double offset[ANCHORS], integral = 0;
    int seen = 0;
    for (int k = first; k >= 0 && k < state->bins.flat; k += direction) {
        integral += direction * state->slope[k] * state->bins.width;
        if (learner->found->first_visit[k] > 0)
            offset[seen++ % ANCHORS] = state->entropy[k] - integral;
        else
            state->entropy[k] = integral + gsl_stats_min(offset, 1, (size_t)FH_MIN(seen, ANCHORS));
    }
}

void fh_predict_unvisited(fh_learner *learner)
{
    const fh_window visited = fh_visited_range(learner, 0);
    if (fh_start_in_force(learner) != FH_FROM_PREDICTOR || visited.lowest > visited.highest)
        return;
    predict_onwards(learner, fh_bin_of(learner->state->bins, visited.lowest), 1);
    predict_onwards(learner, fh_bin_of(learner->state->bins, visited.highest), -1);
}
