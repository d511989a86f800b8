#include "ensemble/ensemble.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

#include "base/smooth.h"

enum { FEWEST_BINS = 128, MOST_BINS_WITH_MOMENTS = FH_MAX_BINS / 2, LEVELS_ALWAYS_RESOLVED = 256 };

double fh_interpolate(const fh_ensemble *ensemble, const double *table, double energy)
{
    const double position =
        fh_clamp((energy - ensemble->origin) / ensemble->width - 0.5, 0, ensemble->bins - 1);
    const int left = (int)position, right = FH_MIN(left + 1, ensemble->bins - 1);
    return table[left] + (position - left) * (table[right] - table[left]);
}

/* Several bins should span a canonical distribution. */
static int default_bins(const fh_scales *scales, double range, bool resolve_levels)
{
    const double levels = scales->level_spacing > 0 ? range / scales->level_spacing + 1 : INFINITY;
    if (levels <= (resolve_levels ? FH_MAX_BINS : LEVELS_ALWAYS_RESOLVED))
        return FH_MAX_BINS;
    if (fh_is_tiny(scales)) /* any of its few levels may count */
        return MOST_BINS_WITH_MOMENTS;
    const double typical_width = fh_typical_width(scales);
    const double width = resolve_levels ? fmin(scales->site_coupling, typical_width) / 8 : typical_width / 2;
    return (int)fh_clamp(range / width, FEWEST_BINS, MOST_BINS_WITH_MOMENTS);
}

void fh_ensemble_lay_bins(fh_ensemble *ensemble, const fh_scales *scales, fh_window window, int bins,
                          bool resolve_levels)
{
    const double ground = scales->ground_energy, spacing = scales->level_spacing;
    const double low = fmax(window.lowest, ground);
    const double high =
        fmin(window.highest, fmin(fh_highest_energy(scales), scales->hot_energy + 6 * scales->hot_deviation));
    const bool from_ground = low <= ground + 1e-9 * fabs(ground);
    ensemble->window = (fh_window){from_ground ? -INFINITY : low,
                                   window.highest >= fh_highest_energy(scales) ? INFINITY : window.highest};
    if (bins == 0)
        bins = default_bins(scales, high - low, resolve_levels);
    if (spacing > 0) {
        const double first = ceil((low - ground) / spacing - 1e-6);
        const double levels = fmax(1, floor((high - ground) / spacing + 1e-6) - first + 1);
        const double levels_in_bin = ceil(levels / bins);
        ensemble->origin = ground + (first - 0.5) * spacing;
        ensemble->width = levels_in_bin * spacing;
        ensemble->bins = (int)ceil(levels / levels_in_bin);
    } else {
        /* Some levels are simple fractions of the ground-state energy. An irrational width keeps them off the
         * edges of the bins, where rounding would decide their weight. */
        ensemble->width = (high - low) / (from_ground ? bins - 1 / sqrt(3) : bins);
        ensemble->origin = from_ground ? ground - ensemble->width / 2 : low;
        ensemble->bins = bins;
    }
    ensemble->flat_bins = fh_bin_of(ensemble, scales->hot_energy + scales->hot_deviation) + 1;
    ensemble->windows.count = 1;
    fh_ensemble_aim_flat(ensemble);
}

void fh_ensemble_aim_flat(fh_ensemble *ensemble)
{
    for (int k = 0; k < ensemble->bins; k++)
        ensemble->target[k] = 1;
}

void fh_ensemble_make_canonical(fh_ensemble *ensemble, double beta)
{
    ensemble->canonical = true;
    for (int k = 0; k < ensemble->bins; k++) {
        ensemble->entropy[k] = beta * k * ensemble->width;
        ensemble->slope[k] = ensemble->beta[k] = beta;
    }
}

void fh_ensemble_scale_beta(fh_ensemble *ensemble, double factor)
{
    for (int k = 0; k < ensemble->bins; k++)
        ensemble->beta[k] *= factor;
}

void fh_ensemble_tilt(fh_ensemble *tilted, const fh_ensemble *ensemble, double push)
{
    for (int k = 0; k < ensemble->bins; k++) {
        tilted->entropy[k] = ensemble->entropy[k] + push * k * ensemble->width;
        tilted->slope[k] = ensemble->slope[k] + push;
        tilted->beta[k] = fmax(ensemble->beta[k] + push, ensemble->beta[k] / 2);
    }
}

void fh_ensemble_set_slopes(fh_ensemble *ensemble, const fh_scales *scales, const double *slope)
{
    /* Near infinite temperature dS/dE falls so steeply that a beta(E) that followed it would be rejected at
     * almost every step. A constant one that is a standard deviation or two too cold does better, and the
     * more so the more bonds there are. */
    const double deviations =
        fmax(0.5, 0.35 * log(scales->total_coupling * scales->spin.hot_cost / scales->hot_deviation));
    const double hottest = fmin(deviations / scales->hot_deviation, 0.6 * fh_beta_scale(scales));
    const double steepest = scales->sites * scales->spin.entropy / ensemble->width; /* all of it in one bin */
    for (int k = 0; k < ensemble->bins; k++) {
        const double coldest = fh_coldest_beta(scales, fh_bin_centre(ensemble, k));
        ensemble->slope[k] =
            k < ensemble->flat_bins ? fh_clamp(slope[k], -hottest, fmin(2 * coldest, steepest)) : 0;
        ensemble->beta[k] = fh_clamp(ensemble->slope[k], hottest, coldest);
    }
    fh_ensemble_level_tail(ensemble);
}

void fh_ensemble_integrate(fh_ensemble *ensemble)
{
    ensemble->entropy[0] = 0;
    for (int k = 1; k < ensemble->bins; k++)
        ensemble->entropy[k] =
            ensemble->entropy[k - 1] + (ensemble->slope[k - 1] + ensemble->slope[k]) / 2 * ensemble->width;
    fh_ensemble_level_tail(ensemble);
}

void fh_ensemble_differentiate(fh_ensemble *ensemble, const fh_scales *scales)
{
    /* Near the ground state S has teeth one spin flip apart, which the spline must not follow. */
    const double knot_spacing = fmax(10, 3 * scales->site_coupling / ensemble->width);
    double slope[FH_MAX_BINS];
    if (!fh_spline_slopes(ensemble->entropy, ensemble->flat_bins, knot_spacing, slope))
        return;
    for (int k = 0; k < ensemble->flat_bins; k++)
        slope[k] /= ensemble->width;
    fh_ensemble_set_slopes(ensemble, scales, slope);
}

void fh_ensemble_level_tail(fh_ensemble *ensemble)
{
    /* ln g is highest near the tail. A cold bin in which a walker was stuck may have any S. */
    const int middle = ensemble->flat_bins / 2;
    const double highest =
        gsl_stats_max(ensemble->entropy + middle, 1, (size_t)(ensemble->flat_bins - middle));
    for (int k = ensemble->flat_bins; k < ensemble->bins; k++)
        ensemble->entropy[k] = highest;
}

void fh_ensemble_resample(fh_ensemble *ensemble, const fh_scales *scales, const fh_ensemble *source,
                          double ratio)
{
    double slope[FH_MAX_BINS];
    for (int k = 0; k < ensemble->bins; k++) {
        const double energy = fh_bin_centre(ensemble, k) / ratio;
        const int bin = fh_bin_of(source, energy);
        ensemble->entropy[k] = ratio * (fh_entropy_in_bin(source, bin, energy) +
                                        fh_learned_entropy(source, bin) - source->entropy[bin]);
        slope[k] = fh_interpolate(source, source->slope, energy);
    }
    fh_ensemble_set_slopes(ensemble, scales, slope);
    if (ratio != 1) /* the jumps between bins are noise, which must not be scaled up */
        fh_ensemble_integrate(ensemble);
}
