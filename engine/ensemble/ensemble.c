#include "ensemble/ensemble.h"

#include <string.h>

void fh_ensemble_lay_bins(fh_ensemble *ensemble, const fh_scales *scales, fh_window window, int bins,
                          bool resolve_levels)
{
    ensemble->whole.bins = fh_lay_bins(scales, &window, bins, resolve_levels);
    ensemble->whole.domain = window;
    fh_ensemble_aim_flat(ensemble);
    fh_ensemble_make_whole(ensemble);
}

void fh_ensemble_aim_flat(fh_ensemble *ensemble)
{
    for (int k = 0; k < ensemble->whole.bins.count; k++)
        ensemble->target[k] = 1;
}

void fh_ensemble_make_whole(fh_ensemble *ensemble)
{
    const fh_window all = {0, ensemble->whole.bins.count};
    ensemble->states = 1;
    ensemble->rung[0] = 0;
    ensemble->part[0] = (fh_part){all, all};
}

void fh_state_resample(fh_state *state, const fh_scales *scales, const fh_ensemble *source, double ratio)
{
    const fh_state *old = &source->whole;
    double slope[FH_MAX_BINS];
    for (int k = 0; k < state->bins.count; k++) {
        const double energy = fh_bin_centre(state->bins, k) / ratio;
        const int bin = fh_bin_of(old->bins, energy);
        state->entropy[k] = ratio * (fh_entropy_in_bin(old, bin, energy) + fh_learned_entropy(source, bin) -
                                     old->entropy[bin]);
        slope[k] = fh_interpolate(old->bins, old->slope, energy);
    }
    fh_state_set_slopes(state, scales, slope);
    if (ratio != 1) /* the jumps between bins are noise, which must not be scaled up */
        fh_state_integrate(state);
}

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

/* An overlap must hold some levels, and a window some moves. Windows that are too many for that crowd. */
void fh_windows_place(fh_ensemble *ensemble, const fh_scales *scales, int count, const double *density)
{
    const int bins = ensemble->whole.bins.flat;
    const double stride = 1 / (count + overlap), lost_in_rounding = 0.5,
                 least = fmax(1, scales->site_coupling / ensemble->whole.bins.width + lost_in_rounding);
    ensemble->states = count;
    ensemble->rung[0] = 0;
    for (int w = 0; w < count; w++) {
        const bool first = w == 0, last = w + 1 == count;
        const fh_window core = {first ? 0 : fh_quantile(density, bins, (w + overlap / 2) * stride),
                                last ? ensemble->whole.bins.count
                                     : fh_quantile(density, bins, (w + 1 + overlap / 2) * stride)};
        const double lowest = fmin(fh_quantile(density, bins, w * stride), core.lowest - least),
                     highest =
                         fmax(fh_quantile(density, bins, (w + 1 + overlap) * stride), core.highest + least);
        ensemble->part[w] = (fh_part){
            {fmax(0, round(lowest)), round(highest) >= bins ? ensemble->whole.bins.count : round(highest)},
            core};
    }
}

int fh_window_at(const fh_ensemble *ensemble, double place)
{
    int w = 0;
    while (w + 1 < ensemble->states && place >= ensemble->part[w].core.highest)
        w++;
    return w;
}

void fh_windows_density(const fh_ensemble *ensemble, double *density)
{
    const int bins = ensemble->whole.bins.flat;
    memset(density, 0, (size_t)bins * sizeof *density);
    for (const fh_part *part = ensemble->part; part < ensemble->part + ensemble->states; part++) {
        double own[FH_MAX_BINS], sum = 1e-9;
        for (int k = 0; k < bins; k++)
            sum += own[k] = fmax(0, fmin(part->core.highest, k + 1) - fmax(part->core.lowest, k)) *
                            (ensemble->target[k] > 0 ? 1 : 1e-3);
        for (int k = 0; k < bins; k++)
            density[k] += own[k] / sum;
    }
}

fh_window fh_domain_of(const fh_ensemble *ensemble, int64_t window)
{
    const fh_state *whole = &ensemble->whole;
    const fh_window bins = ensemble->part[FH_MIN(window, ensemble->states - 1)].bins;
    return (fh_window){bins.lowest > 0 ? fh_bin_edge(whole->bins, bins.lowest) : whole->domain.lowest,
                       bins.highest < whole->bins.count ? fh_bin_edge(whole->bins, bins.highest)
                                                        : whole->domain.highest};
}

void fh_windows_coverage(const fh_ensemble *ensemble, const double *share, int bins, double *coverage)
{
    double all = 0;
    for (int k = 0; k < bins; k++) {
        all += share[k];
        coverage[k] = 0;
    }
    for (int w = 0; w < ensemble->states; w++) {
        const int first = (int)ensemble->part[w].bins.lowest,
                  end = FH_MIN(bins, (int)ensemble->part[w].bins.highest);
        double own = 0;
        for (int k = first; k < end; k++)
            own += share[k];
        for (int k = first; own > 0 && k < end; k++)
            coverage[k] += all / own / ensemble->states;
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
    fh_marks marks = {.count = fh_has_windows(ensemble) ? ensemble->states : 0};
    const fh_bins bins = ensemble->whole.bins;
    const double gap = scales->site_coupling / bins.width;
    for (int w = 0; w < marks.count; w++) {
        const fh_part *part = &ensemble->part[w];
        const double length = (fmin(part->bins.highest, bins.flat) - part->bins.lowest) * bins.width,
                     at_end = fmax(length / 12, fmin(scales->site_coupling, length / 3));
        const double lowest = fh_bin_edge(bins, mark_between(part->bins.lowest, part->core.lowest, gap)),
                     highest = fh_bin_edge(
                         bins, fmin(bins.flat, mark_between(part->bins.highest, part->core.highest, gap)));
        marks.between[w] =
            (fh_window){fh_clamp(lowest + (w == 0) * at_end, limits.lowest, limits.highest),
                        fh_clamp(highest - (w + 1 == marks.count) * at_end, limits.lowest, limits.highest)};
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
