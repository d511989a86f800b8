#include "learn/division.h"

#include <gsl/gsl_statistics_double.h>

#include "learn/census.h"

/* `factor` scales the share of the sweeps that `source` gives to each bin. */
static void divide(fh_learner *learner, const fh_ensemble *source, const double *factor)
{
    const fh_bins bins = learner->state->bins, old = source->whole.bins;
    double density[FH_MAX_BINS], before[FH_MAX_BINS];
    fh_windows_density(source, before);
    for (int k = 0; k < bins.flat; k++)
        density[k] = factor[k] * before[FH_MIN(fh_bin_of(old, fh_bin_centre(bins, k)), old.flat - 1)];
    fh_windows_place(&learner->found->ensemble, learner->scales, (int)learner->options->windows, density);
}

/* A source that is divided has taken its target into account already. */
void fh_divide_like(fh_learner *learner, const fh_ensemble *source)
{
    double factor[FH_MAX_BINS];
    for (int k = 0; k < learner->state->bins.flat; k++)
        factor[k] = fh_has_windows(source) ? 1 : fmax(learner->found->ensemble.target[k], 0.01);
    divide(learner, source, factor);
}

/* A walk that diffuses takes a time that goes as the square of the length. */
void fh_divide_by_cost(fh_learner *learner)
{
    const fh_ensemble *ensemble = &learner->found->ensemble;
    if (ensemble->states <= 1)
        return;
    double length[FH_MAX_WINDOWS], factor[FH_MAX_BINS];
    for (int w = 0; w < ensemble->states; w++)
        length[w] = sqrt(learner->stage.sweeps / (learner->stage.trips[w] + 1));
    for (int k = 0; k < learner->state->bins.flat; k++)
        factor[k] = length[fh_window_at(ensemble, k + 0.5)];
    learner->found->round_trip = fh_square(gsl_stats_mean(length, 1, (size_t)ensemble->states));
    divide(learner, &learner->found->ensemble, factor);
}

/* True if an overlap lies in a gap between levels, where no replicas can meet. */
static bool overlap_is_empty(const fh_ensemble *ensemble)
{
    for (int w = 1; w < ensemble->states; w++) {
        int known = 0;
        for (int k = (int)ensemble->part[w].bins.lowest; k < ensemble->part[w - 1].bins.highest; k++)
            known += ensemble->target[k] > 0;
        if (known < 2)
            return true;
    }
    return false;
}

/* Each division must rest on more round trips, or sweeps, than the last, so that they come to an end. A
 * replica may cross a window once on the way from its start, even if none can afterwards. */
bool fh_division_lags(const fh_learner *learner)
{
    const fh_stage *stage = &learner->stage;
    const double fewest_trips = 8, fewest_sweeps = 1000, lag = 3, growth = exp2((double)stage->number);
    const size_t count = (size_t)learner->found->ensemble.states;
    const double mean = gsl_stats_mean(stage->trips, 1, count), least = gsl_stats_min(stage->trips, 1, count);
    return (mean >= fewest_trips * growth && lag * (least + 1) < mean) ||
           (least <= (double)learner->options->walkers && stage->sweeps >= fewest_sweeps * growth &&
            fh_window_covered(learner) && overlap_is_empty(&learner->found->ensemble));
}

/* Windows that followed the target in full would join a peak of P(E) to the whole neglected tail behind it,
 * and be crossed 10 to 30 times more slowly than the rest. With this power a long tail gets a window. */
void fh_divide_for_target(fh_learner *learner, const double *before)
{
    const double power = 0.25;
    double factor[FH_MAX_BINS];
    for (int k = 0; k < learner->state->bins.flat; k++)
        factor[k] = before[k] > 0 ? pow(learner->found->ensemble.target[k] / before[k], power) : 0.01;
    divide(learner, &learner->found->ensemble, factor);
}
