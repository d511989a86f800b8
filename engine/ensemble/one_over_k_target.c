/* The 1/k ensemble (Hesselbo and Stinchcombe, 1995). A state has the weight 1/k, where k counts the states of
 * no higher energy. The histogram g/k then goes about as beta(E), and so favours low energies. */
#include <gsl/gsl_statistics_double.h>

#include "ensemble/target.h"

/* The states between a bin's centre and `distance` from it, over those that the bin would have at the density
 * of its centre. */
static double part_of_bin(const fh_ensemble *ensemble, int bin, double distance)
{
    const double rise = ensemble->whole.slope[bin] * distance;
    return fabs(distance) / ensemble->whole.bins.width * (rise != 0 ? expm1(rise) / rise : 1);
}

static void aim(const fh_learned *learned, double *log_histogram)
{
    const fh_ensemble *ensemble = learned->ensemble;
    const double half = ensemble->whole.bins.width / 2, spacing = learned->scales->level_spacing;
    /* Below the window ln g goes on with its slope. Counts are in units of the last bin's states. */
    const double first_rise = fmax(ensemble->whole.slope[0] * ensemble->whole.bins.width, 1e-3);
    double below = isinf(ensemble->whole.domain.lowest) ? 0 : exp(-first_rise / 2) / first_rise;
    double unit = fh_learned_entropy(ensemble, 0);
    for (int k = 0; k < ensemble->whole.bins.flat; k++) {
        if (ensemble->target[k] == 0) {
            log_histogram[k] = k > 0 ? log_histogram[k - 1] : 0;
            continue;
        }
        below *= exp(unit - fh_learned_entropy(ensemble, k));
        unit = fh_learned_entropy(ensemble, k);
        const bool one_level = spacing == ensemble->whole.bins.width;
        const double lower = one_level ? 1 : part_of_bin(ensemble, k, -half);
        log_histogram[k] = -log((below + lower) * fmax(1, ensemble->target[k])); /* k has counted the gaps */
        below += lower + (one_level ? 0 : part_of_bin(ensemble, k, half));
    }
    const double tallest = gsl_stats_max(log_histogram, 1, (size_t)ensemble->whole.bins.flat);
    for (int k = 0; k < ensemble->whole.bins.flat; k++)
        log_histogram[k] -= tallest;
}

const fh_target fh_one_over_k_target = {.aim = aim};
