/* The histogram that gives the mean energy at the transition its least error, for a walk that diffuses. It is
 * |Phi(E)|/sqrt(D(E)), where Phi sums P(E')(E' - <E>) up to E and P is canonical at the peak of C_v. Between
 * the two phases Phi is constant, and this is the rule of Trebst, Huse and Troyer (2004). */
#include <gsl/gsl_statistics_double.h>

#include "base/smooth.h"
#include "ensemble/target.h"

/* It keeps nearby temperatures in reach. */
static const double floor_of_histogram = 0.04;

/* Under flat weights, the share of visits that last touched the lower end falls with E as 1/D does. A dozen
 * round trips give that only roughly, so it is smoothed over much of the window, and bounded. */
static void inverse_diffusivity(const fh_learned *learned, double *inverse)
{
    const double parts = 12, bound = 4;
    const int bins = learned->ensemble->whole.bins.flat;
    double share[FH_MAX_BINS], weight[FH_MAX_BINS], fall[FH_MAX_BINS] = {0};
    for (int k = 0; k < bins; k++) {
        weight[k] = learned->labelled[k][0] + learned->labelled[k][1];
        share[k] = weight[k] > 0 ? learned->labelled[k][1] / weight[k] : 0;
    }
    const bool measured = fh_fill_gaps(share, weight, bins);
    for (int k = 0; k < bins; k++) {
        fall[k] = bins * (share[FH_MAX(k - 1, 0)] - share[FH_MIN(k + 1, bins - 1)]) / 2;
        weight[k] = 1;
    }
    fh_smooth_locally(fall, weight, bins, 1, bins / parts, inverse);
    for (int k = 0; k < bins; k++)
        inverse[k] = measured ? fh_clamp(inverse[k], 1 / bound, bound) : 1;
}

static void aim(const fh_learned *learned, double *log_histogram)
{
    const fh_ensemble *ensemble = learned->ensemble;
    const int bins = ensemble->whole.bins.flat;
    fh_peak peak[FH_RESPONSES];
    fh_find_peaks(learned->spectrum, learned->scales, peak);
    if (isnan(peak[FH_CV].beta)) {
        fh_flat_target.aim(learned, log_histogram);
        return;
    }
    double probability[FH_MAX_BINS], inverse[FH_MAX_BINS], histogram[FH_MAX_BINS], mean = 0, phi = 0;
    fh_canonical_bins(learned->spectrum, peak[FH_CV].beta, bins, probability);
    inverse_diffusivity(learned, inverse);
    for (int k = 0; k < bins; k++)
        mean += probability[k] * k;
    for (int k = 0; k < bins; k++) {
        const double step = probability[k] * (mean - k);
        histogram[k] = fmax(0, phi + step / 2) * sqrt(inverse[k]);
        phi += step;
    }
    const double tallest = gsl_stats_max(histogram, 1, (size_t)bins);
    for (int k = 0; k < bins; k++)
        log_histogram[k] = log((histogram[k] / tallest + floor_of_histogram) / (1 + floor_of_histogram));
}

const fh_target fh_optimal_target = {.aim = aim};
