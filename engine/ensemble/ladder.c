#include "ensemble/ladder.h"

#include <gsl/gsl_interp.h>
#include <gsl/gsl_statistics_double.h>

/* The thermodynamic length between rungs, which is their difference of beta times the deviation of E. At this
 * one a third of the trades is accepted, and a replica crosses the ladder about as fast as it can. */
static const double widest_step = 1.35;

enum { POINTS = 256 };

/* The extremes of beta(E) over the window. They lie beyond the loop of a first-order transition, where one of
 * the phases is no longer stable. A side that cuts off states needs a margin. */
static fh_window range_of_beta(const fh_state *whole, const fh_scales *scales)
{
    const size_t bins = (size_t)whole->bins.flat,
                 margin = (size_t)fmin((double)bins / 16, fh_typical_width(scales) / whole->bins.width),
                 first = isinf(whole->domain.lowest) ? 0 : margin;
    const double nearly_infinite = 0.1 / scales->hot_deviation;
    fh_window range;
    gsl_stats_minmax(&range.lowest, &range.highest, whole->beta + first, 1, bins - first - margin);
    range.lowest = isinf(whole->domain.highest) ? fmin(range.lowest, nearly_infinite) : range.lowest;
    range.highest =
        fh_sees_all(whole, scales) ? fmin(range.highest, 1 / fh_lowest_temperature(scales)) : range.highest;
    return (fh_window){0.999 * range.lowest, 1.001 * range.highest};
}

/* A bin in which a walker was once stuck may keep any S, and would then outweigh all others. The integral of
 * the slopes is rough, but shows those up. */
static void trusted_spectrum(fh_spectrum *spectrum, const fh_ensemble *ensemble, const fh_scales *scales)
{
    const double far_off = 30;
    fh_state rough = ensemble->whole;
    double excess[FH_MAX_BINS], known[FH_MAX_BINS], trusted[FH_MAX_BINS];
    size_t count = 0;
    fh_state_integrate(&rough);
    for (int k = 0; k < rough.bins.flat; k++) {
        excess[k] = known[count] = ensemble->whole.entropy[k] - rough.entropy[k];
        count += ensemble->target[k] > 0;
    }
    const double usual = gsl_stats_median(known, 1, count);
    for (int k = 0; k < rough.bins.flat; k++)
        trusted[k] = ensemble->target[k] > 0 &&
                     excess[k] < usual + far_off + 0.05 * fabs(rough.entropy[rough.bins.flat - 1]);
    fh_spectrum_from_weights(spectrum, ensemble, trusted, scales);
}

/* The rungs lie at equal steps, from cold to hot. If they are too few to span the window, they surround the
 * peak of C_v. */
void fh_ladder_place(fh_ensemble *ensemble, const fh_scales *scales, int rungs)
{
    fh_spectrum spectrum;
    fh_peak peak[FH_RESPONSES];
    trusted_spectrum(&spectrum, ensemble, scales);
    fh_find_peaks(&spectrum, scales, peak);
    const fh_window range = range_of_beta(&ensemble->whole, scales);
    double beta[POINTS], length[POINTS] = {0};
    for (int n = 0; n < POINTS; n++)
        beta[n] = range.highest * pow(range.lowest / range.highest, n / (POINTS - 1.0));
    double centre = NAN;
    /* The variance is the fall of <E> over a step, however sharp that is. */
    for (int n = 1; n < POINTS; n++) {
        const double rise =
            fh_canonical(&spectrum, beta[n]).energy - fh_canonical(&spectrum, beta[n - 1]).energy;
        length[n] = length[n - 1] + sqrt(fmax(1e-12, rise * (beta[n - 1] - beta[n])));
        centre = beta[n - 1] > peak[FH_CV].beta ? (length[n - 1] + length[n]) / 2 : centre;
    }
    const double whole = length[POINTS - 1], span = fmin(whole, widest_step * (rungs - 1)),
                 start = fh_clamp(centre - span / 2, 0, whole - span);
    fh_ensemble_make_whole(ensemble);
    for (int k = 0; k < rungs; k++) {
        const double place = start + span * k / (rungs - 1);
        const size_t n = gsl_interp_bsearch(length, place, 0, POINTS - 1);
        ensemble->rung[k] =
            beta[n] + (beta[n + 1] - beta[n]) * (place - length[n]) / (length[n + 1] - length[n]);
        ensemble->part[k] = ensemble->part[0];
    }
    ensemble->states = rungs;
}

const fh_state *fh_weights_in(const fh_ensemble *ensemble, int64_t state, fh_state *room)
{
    if (!fh_is_ladder(ensemble))
        return &ensemble->whole;
    *room = ensemble->whole;
    fh_state_make_canonical(room, ensemble->rung[state]);
    return room;
}

double fh_weight_for_join(const fh_ensemble *ensemble, int64_t state, double energy)
{
    const fh_state *whole = &ensemble->whole;
    const int bin = fh_bin_of(whole->bins, energy);
    return exp((ensemble->rung[state] - whole->slope[bin]) * (energy - fh_bin_centre(whole->bins, bin)));
}
