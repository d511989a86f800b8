#include "learn/slopes.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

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

enum { WITNESSES = 7 };

/* The median of what the nearest visited bins, this one among them, say of its S. */
static double expected_entropy(const fh_state *state, const int *visited, int count, int n, double *span)
{
    const int first = FH_MAX(0, FH_MIN(n - WITNESSES / 2, count - WITNESSES)), bin = visited[n];
    double said[WITNESSES];
    *span = 0;
    for (int i = 0; i < WITNESSES; i++) {
        const int other = visited[first + i];
        const double rise = (state->slope[bin] + state->slope[other]) / 2 * (bin - other) * state->bins.width;
        said[i] = state->entropy[other] + rise;
        *span = fmax(*span, fabs(rise));
    }
    return gsl_stats_median(said, 1, WITNESSES);
}

void fh_cut_spikes(fh_learner *learner)
{
    const double tallest_tooth = 12;
    const fh_state before = *learner->state;
    int visited[FH_MAX_BINS], count = 0;
    for (int k = 0; k < before.bins.flat; k++)
        if (learner->found->first_visit[k] > 0)
            visited[count++] = k;
    for (int n = 0; n < count && count >= WITNESSES; n++) {
        double span, *entropy = &learner->state->entropy[visited[n]];
        const double expected = expected_entropy(&before, visited, count, n, &span);
        *entropy = fh_clamp(*entropy, expected - tallest_tooth - span, expected + tallest_tooth + span);
    }
    fh_state_level_tail(learner->state);
}

/* Bonds at a wrong beta are refused, which roughens S and so spoils its spline further. Readings are right
 * whatever the weights, so the spline must stay near them. */
static void follow_spline(fh_learner *learner)
{
    fh_state *state = learner->state;
    double slope[FH_MAX_BINS];
    memcpy(slope, state->slope, sizeof slope);
    for (int direction = -1; direction <= 1; direction += 2)
        fh_extend_entropy(state, learner->found->first_visit, direction);
    fh_state_differentiate(state, learner->scales);
    for (int k = 0; k < state->bins.flat; k++) {
        const double leeway =
            fmax(fh_largest_push(learner->scales), fabs(slope[k]) / sqrt(learner->scales->sites));
        slope[k] = fh_clamp(state->slope[k], slope[k] - leeway, slope[k] + leeway);
    }
    fh_state_set_slopes(state, learner->scales, slope);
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
    fh_slopes_from_readings(learner);
    if (learner->options->beta_from == FH_BY_SPLINE && fh_window_covered(learner) &&
        3 * fh_bins_visited(learner) >= state->bins.flat)
        follow_spline(learner);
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
