/* Equal bins along an axis. Energies are totals, not per spin. The end bins take in whatever lies beyond. */
#pragma once

#include "model/scales.h"

enum { FH_MAX_BINS = 1024 };

/* A side that cuts off no state is infinite. */
typedef struct {
    double lowest, highest;
} fh_window;

static inline bool fh_inside(fh_window window, double energy)
{
    return energy >= window.lowest && energy <= window.highest;
}

/* A window that asks for the ground state goes as far as a flat histogram can. */
static inline fh_window fh_reachable(fh_window window, const fh_scales *scales)
{
    return (fh_window){window.lowest <= scales->ground_energy ? fh_lowest_energy(scales) : window.lowest,
                       window.highest};
}

typedef struct {
    double origin, width; /* bin k starts at origin + k width */
    int count;
    /* A walk is made flat over these first bins. The others lie well above the infinite-temperature energy,
     * where no bond at a positive temperature can push; they get the least weight of any flat one. */
    int flat;
} fh_bins;

static inline int fh_bin_of(fh_bins bins, double energy)
{
    return (int)fh_clamp((energy - bins.origin) / bins.width, 0, bins.count - 1);
}

/* The energy so many bins above the origin. */
static inline double fh_bin_edge(fh_bins bins, double place)
{
    return bins.origin + place * bins.width;
}

static inline double fh_bin_centre(fh_bins bins, int bin)
{
    return fh_bin_edge(bins, bin + 0.5);
}

/* A table with one value for each bin centre, interpolated linearly and constant beyond the ends. */
double fh_interpolate(fh_bins bins, const double *table, double energy);

/* The place, in bins, below which lies this part of a histogram. */
double fh_quantile(const double *histogram, int bins, double part);

/* Lays bins over a window, and makes its sides infinite where they cut off nothing. `count` is a wish, or 0
 * for the default; `resolve_levels` asks the default for as many as a file can hold. Even levels each sit in
 * the middle of their share of a bin, and the ground state always does. */
fh_bins fh_lay_bins(const fh_scales *scales, fh_window *window, int count, bool resolve_levels);

/* In bins, for smoothing beta(E). It hides the teeth of S, one spin flip apart, and keeps what a canonical
 * distribution feels. */
static inline double fh_smoothing_width(fh_bins bins, const fh_scales *scales)
{
    const double flips = fmax(0.7, 0.4 * fh_typical_width(scales) / scales->site_coupling);
    return fmax(1.5, flips * scales->cheapest_cut / bins.width);
}
