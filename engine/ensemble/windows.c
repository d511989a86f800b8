#include "ensemble/windows.h"

/* In strides from one window to the next, so a third of a window is shared with each neighbour. More overlap
 * lets replicas trade more often, but sweeps in an overlap count only two thirds. */
static const double overlap = 0.5;

double fh_window_share(int64_t count)
{
    return (1 + overlap) / ((double)count + overlap);
}

double fh_trip_share(int64_t count)
{
    return (double)count * fh_square(fh_window_share(count));
}

/* The place, in bins, below which lies this part of the density. */
static double quantile(const double *density, int bins, double part)
{
    double left = 0;
    for (int k = 0; k < bins; k++)
        left += part * density[k];
    int k = 0;
    for (; k + 1 < bins && left > density[k]; k++)
        left -= density[k];
    return k + fh_clamp(left / density[k], 0, 1);
}

/* An overlap must hold some levels, and a window some moves. Windows that are too many for that crowd. */
void fh_windows_place(fh_ensemble *ensemble, const fh_scales *scales, int count, const double *density)
{
    const int bins = ensemble->flat_bins;
    const double stride = 1 / (count + overlap), lost_in_rounding = 0.5,
                 least = fmax(1, scales->site_coupling / ensemble->width + lost_in_rounding);
    ensemble->windows.count = count;
    for (int w = 0; w < count; w++) {
        const bool first = w == 0, last = w + 1 == count;
        const fh_window core = {first ? 0 : quantile(density, bins, (w + overlap / 2) * stride),
                                last ? ensemble->bins
                                     : quantile(density, bins, (w + 1 + overlap / 2) * stride)};
        const double lowest = fmin(quantile(density, bins, w * stride), core.lowest - least),
                     highest =
                         fmax(quantile(density, bins, (w + 1 + overlap) * stride), core.highest + least);
        ensemble->windows.window[w] = (fh_part){
            {fmax(0, round(lowest)), round(highest) >= bins ? ensemble->bins : round(highest)}, core};
    }
}

int fh_window_at(const fh_windows *windows, double place)
{
    int w = 0;
    while (w + 1 < windows->count && place >= windows->window[w].core.highest)
        w++;
    return w;
}

double fh_windows_density(const fh_ensemble *ensemble, double energy)
{
    if (ensemble->windows.count <= 1)
        return 1;
    const int bin = fh_bin_of(ensemble, energy);
    double density = 0;
    for (int w = 0; w < ensemble->windows.count; w++) {
        const fh_window core = ensemble->windows.window[w].core;
        density += fmax(0, fmin(core.highest, bin + 1) - fmax(core.lowest, bin)) /
                   fmax(1e-9, fmin(core.highest, ensemble->flat_bins) - core.lowest);
    }
    return density;
}

fh_window fh_window_of(const fh_ensemble *ensemble, int64_t window)
{
    if (ensemble->windows.count <= 1)
        return ensemble->window;
    const fh_window bins = ensemble->windows.window[window].bins;
    return (fh_window){bins.lowest > 0 ? ensemble->origin + bins.lowest * ensemble->width
                                       : ensemble->window.lowest,
                       bins.highest < ensemble->bins ? ensemble->origin + bins.highest * ensemble->width
                                                     : ensemble->window.highest};
}

void fh_windows_coverage(const fh_windows *windows, const double *share, int bins, double *coverage)
{
    double all = 0;
    for (int k = 0; k < bins; k++) {
        all += share[k];
        coverage[k] = windows->count <= 1;
    }
    for (int w = 0; windows->count > 1 && w < windows->count; w++) {
        const int first = (int)windows->window[w].bins.lowest,
                  end = FH_MIN(bins, (int)windows->window[w].bins.highest);
        double own = 0;
        for (int k = first; k < end; k++)
            own += share[k];
        for (int k = first; own > 0 && k < end; k++)
            coverage[k] += all / own / windows->count;
    }
}

/* A mark lies halfway from the window's edge to its core, so those of neighbours interlock. But it must leave
 * room for a level, or no replica could pass it without an exchange. All is in bins. */
static double mark_between(double edge, double core, double level_gap)
{
    const double margin = fabs(core - edge);
    return edge + copysign(fh_clamp(level_gap, margin / 2, margin), core - edge);
}

fh_marks fh_marks_of(const fh_ensemble *ensemble, const fh_scales *scales, fh_window limits)
{
    fh_marks marks = {.count = ensemble->windows.count > 1 ? ensemble->windows.count : 0};
    const double gap = scales->site_coupling / ensemble->width;
    for (int w = 0; w < marks.count; w++) {
        const fh_part *part = &ensemble->windows.window[w];
        const double length = (fmin(part->bins.highest, ensemble->flat_bins) - part->bins.lowest) *
                              ensemble->width,
                     at_end = fmax(length / 12, fmin(scales->site_coupling, length / 3));
        const double lowest =
            ensemble->origin + mark_between(part->bins.lowest, part->core.lowest, gap) * ensemble->width;
        const double highest =
            ensemble->origin +
            fmin(ensemble->flat_bins, mark_between(part->bins.highest, part->core.highest, gap)) *
                ensemble->width;
        marks.between[w] = (fh_window){fmax(limits.lowest, lowest + (w == 0) * at_end),
                                       fmin(limits.highest, highest - (w + 1 == marks.count) * at_end)};
    }
    return marks;
}

void fh_marks_follow(const fh_marks *marks, fh_sides *sides, double energy, double *round_trips)
{
    fh_sides now = {0};
    for (int w = 0; w < marks->count; w++) {
        now.below |= (uint64_t)(energy <= marks->between[w].lowest) << w;
        now.above |= (uint64_t)(energy >= marks->between[w].highest) << w;
    }
    now.above &= ~now.below;
    for (uint64_t crossed = (sides->below & now.above) | (sides->above & now.below); crossed;
         crossed &= crossed - 1)
        round_trips[__builtin_ctzll(crossed)] += 0.5;
    *sides = (fh_sides){(sides->below | now.below) & ~now.above, (sides->above | now.above) & ~now.below};
}
