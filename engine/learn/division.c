#include "learn/division.h"

#include <gsl/gsl_statistics_double.h>

#include "ensemble/windows.h"

/* `factor` scales the share of the sweeps that `source` gives to each bin. */
static void divide(fh_learner *learner, const fh_ensemble *source, const double *factor)
{
    fh_ensemble *ensemble = &learner->ensemble;
    double density[FH_MAX_BINS];
    for (int k = 0; k < ensemble->flat_bins; k++) {
        const double energy = fmin(fh_bin_centre(ensemble, k), fh_bin_centre(source, source->flat_bins - 1));
        density[k] = factor[k] * fh_windows_density(source, energy);
    }
    if (learner->options.windows > 1)
        fh_windows_place(ensemble, &learner->scales, (int)learner->options.windows, density);
    else
        ensemble->windows.count = 1;
}

void fh_divide_like(fh_learner *learner, const fh_ensemble *source)
{
    double factor[FH_MAX_BINS];
    for (int k = 0; k < learner->ensemble.flat_bins; k++)
        factor[k] = source->windows.count > 1 ? 1 : fmax(learner->ensemble.target[k], 0.01);
    divide(learner, source, factor);
}

/* A walk that diffuses takes a time that goes as the square of the length. */
void fh_divide_by_cost(fh_learner *learner)
{
    const fh_windows *windows = &learner->ensemble.windows;
    if (windows->count <= 1)
        return;
    double length[FH_MAX_WINDOWS], factor[FH_MAX_BINS];
    for (int w = 0; w < windows->count; w++)
        length[w] = sqrt(learner->stage_sweeps / (learner->stage_trips[w] + 1));
    for (int k = 0; k < learner->ensemble.flat_bins; k++)
        factor[k] = length[fh_window_at(windows, k + 0.5)];
    learner->round_trip = fh_square(gsl_stats_mean(length, 1, (size_t)windows->count));
    divide(learner, &learner->ensemble, factor);
}

/* Each division must rest on more round trips than the last, so that they come to an end. */
bool fh_division_lags(const fh_learner *learner)
{
    const double fewest_trips = 8, lag = 3;
    const size_t count = (size_t)learner->ensemble.windows.count;
    const double mean = count > 1 ? gsl_stats_mean(learner->stage_trips, 1, count) : 0;
    return mean >= fewest_trips * exp2((double)learner->stage) &&
           lag * (gsl_stats_min(learner->stage_trips, 1, count) + 1) < mean;
}

/* Windows that followed the target in full would join a peak of P(E) to the whole neglected tail behind it,
 * and be crossed 10 to 30 times more slowly than the rest. With this power a long tail gets a window. */
void fh_divide_for_target(fh_learner *learner, const double *before)
{
    const double power = 0.25;
    double factor[FH_MAX_BINS];
    for (int k = 0; k < learner->ensemble.flat_bins; k++)
        factor[k] = before[k] > 0 ? pow(learner->ensemble.target[k] / before[k], power) : 0.01;
    divide(learner, &learner->ensemble, factor);
}
