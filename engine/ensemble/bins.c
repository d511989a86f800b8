#include "ensemble/bins.h"

enum { FEWEST_BINS = 128, MOST_BINS_WITH_MOMENTS = FH_MAX_BINS / 2, LEVELS_ALWAYS_RESOLVED = 256 };

double fh_interpolate(fh_bins bins, const double *table, double energy)
{
    const double position = fh_clamp((energy - bins.origin) / bins.width - 0.5, 0, bins.count - 1);
    const int left = (int)position, right = FH_MIN(left + 1, bins.count - 1);
    return table[left] + (position - left) * (table[right] - table[left]);
}

double fh_quantile(const double *histogram, int bins, double part)
{
    double left = 0;
    for (int k = 0; k < bins; k++)
        left += part * histogram[k];
    int k = 0;
    for (; k + 1 < bins && left > histogram[k]; k++)
        left -= histogram[k];
    return k + fh_clamp(left / histogram[k], 0, 1);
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

fh_bins fh_lay_bins(const fh_scales *scales, fh_window *window, int count, bool resolve_levels)
{
    const double ground = scales->ground_energy - scales->room_below, spacing = scales->level_spacing;
    const bool from_ground = window->lowest <= scales->ground_energy + 1e-9 * fabs(ground);
    const double low = from_ground ? ground : window->lowest;
    const double high = fmin(window->highest,
                             fmin(fh_highest_energy(scales), scales->hot_energy + 6 * scales->hot_deviation));
    *window = (fh_window){from_ground ? -INFINITY : low,
                          window->highest >= fh_highest_energy(scales) ? INFINITY : window->highest};
    fh_bins bins = {.count = count > 0 ? count : default_bins(scales, high - low, resolve_levels)};
    if (spacing > 0) {
        const double first = ceil((low - ground) / spacing - 1e-6);
        const double levels = fmax(1, floor((high - ground) / spacing + 1e-6) - first + 1);
        const double levels_in_bin = ceil(levels / bins.count);
        bins = (fh_bins){ground + (first - 0.5) * spacing, levels_in_bin * spacing,
                         .count = (int)ceil(levels / levels_in_bin)};
    } else {
        /* Some levels are simple fractions of the ground-state energy. An irrational width keeps them off the
         * edges of the bins, where rounding would decide their weight. */
        bins.width = (high - low) / (from_ground ? bins.count - 1 / sqrt(3) : bins.count);
        bins.origin = from_ground ? ground - bins.width / 2 : low;
    }
    bins.flat = fh_bin_of(bins, scales->hot_energy + scales->hot_deviation) + 1;
    return bins;
}
