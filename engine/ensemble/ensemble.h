/* The ensemble that a walk samples: weight exp(-S(E)) between two energies, and 0 outside.
 *
 * Energies are totals, not per spin. S is linear within each of a row of equal bins and may jump between
 * them, so it can follow the real levels near the ground state. The end bins take in whatever lies beyond.
 * beta(E), which sets the bond probabilities, is a separate table, interpolated between the bin centres.
 * Any positive beta(E) is correct; one near dS/dE is efficient. An ensemble is plain data. */
#pragma once

#include <math.h>

#include "model/scales.h"

enum { FH_MAX_BINS = 1024, FH_MAX_WINDOWS = 64 };

/* A side that cuts off no state is infinite. */
typedef struct {
    double lowest, highest;
} fh_window;

/* One of several windows (windows.h), in units of bins. The cores of a run's windows tile its bins. */
typedef struct {
    fh_window bins, core;
} fh_part;

typedef struct {
    int count; /* up to 1 if the ensemble is not divided */
    fh_part window[FH_MAX_WINDOWS];
} fh_windows;

typedef struct {
    fh_window window;
    fh_windows windows;
    double origin, width; /* bin k starts at origin + k width */
    int bins;
    /* The walk is made flat over these first bins. The others lie well above the infinite-temperature energy,
     * where no ferromagnetic bond can push; they get the least weight of any flat one. */
    int flat_bins;
    bool canonical;
    double entropy[FH_MAX_BINS]; /* S at the centre */
    double slope[FH_MAX_BINS];
    double beta[FH_MAX_BINS];
    /* The histogram that the weights aim for, so that ln g = S + ln target. It is 0 where nothing is known.
     */
    double target[FH_MAX_BINS];
} fh_ensemble;

static inline bool fh_inside(fh_window window, double energy)
{
    return energy >= window.lowest && energy <= window.highest;
}

/* True if the window is the full one, and no energy is made rare by a temperature. */
static inline bool fh_sees_all(const fh_ensemble *ensemble, const fh_scales *scales)
{
    return !ensemble->canonical && ensemble->window.lowest <= fh_lowest_energy(scales) &&
           isinf(ensemble->window.highest);
}

/* A window that asks for the ground state goes as far as a flat histogram can. */
static inline fh_window fh_reachable(fh_window window, const fh_scales *scales)
{
    return (fh_window){window.lowest <= scales->ground_energy ? fh_lowest_energy(scales) : window.lowest,
                       window.highest};
}

/* ln g of a bin if the weights are right. */
static inline double fh_learned_entropy(const fh_ensemble *ensemble, int bin)
{
    return ensemble->entropy[bin] + (ensemble->target[bin] > 0 ? log(ensemble->target[bin]) : 0);
}

static inline int fh_bin_of(const fh_ensemble *ensemble, double energy)
{
    return (int)fh_clamp((energy - ensemble->origin) / ensemble->width, 0, ensemble->bins - 1);
}

static inline double fh_bin_centre(const fh_ensemble *ensemble, int bin)
{
    return ensemble->origin + (bin + 0.5) * ensemble->width;
}

static inline double fh_entropy_in_bin(const fh_ensemble *ensemble, int bin, double energy)
{
    return ensemble->entropy[bin] + ensemble->slope[bin] * (energy - fh_bin_centre(ensemble, bin));
}

static inline double fh_entropy(const fh_ensemble *ensemble, double energy)
{
    return fh_entropy_in_bin(ensemble, fh_bin_of(ensemble, energy), energy);
}

/* A table with one value for each bin centre, interpolated linearly and constant beyond the ends. */
double fh_interpolate(const fh_ensemble *ensemble, const double *table, double energy);

static inline double fh_beta(const fh_ensemble *ensemble, double energy)
{
    return fh_interpolate(ensemble, ensemble->beta, energy);
}

/* Sets the window and lays bins over it. `bins` is a wish, or 0 for the default; `resolve_levels` asks the
 * default for as many as a file can hold. Even levels each sit in the middle of their share of a bin, and
 * the ground state always does. */
void fh_ensemble_lay_bins(fh_ensemble *ensemble, const fh_scales *scales, fh_window window, int bins,
                          bool resolve_levels);

void fh_ensemble_aim_flat(fh_ensemble *ensemble);

/* S = beta E on the bins that are there. */
void fh_ensemble_make_canonical(fh_ensemble *ensemble, double beta);

void fh_ensemble_scale_beta(fh_ensemble *ensemble, double factor);

/* Adding a constant to dS/dE pushes the walk one way, and changes no microcanonical average. `tilted` must be
 * a copy of the ensemble. */
void fh_ensemble_tilt(fh_ensemble *tilted, const fh_ensemble *ensemble, double push);

/* Takes dS/dE at each centre as the slope and, within bounds that keep the bonds useful, as beta(E). */
void fh_ensemble_set_slopes(fh_ensemble *ensemble, const fh_scales *scales, const double *slope);

/* In bins, for smoothing beta(E). It hides the teeth of S, one spin flip apart, and keeps what a canonical
 * distribution feels. */
static inline double fh_smoothing_width(const fh_ensemble *ensemble, const fh_scales *scales)
{
    return fmax(1.5, fmax(0.7 * scales->site_coupling, 0.4 * fh_typical_width(scales)) / ensemble->width);
}

/* S from the slopes. */
void fh_ensemble_integrate(fh_ensemble *ensemble);

/* Slopes and beta(E) from a spline of S (Sec. VII A). */
void fh_ensemble_differentiate(fh_ensemble *ensemble, const fh_scales *scales);

/* Gives the bins past flat_bins their weight. Call it after changing S. */
void fh_ensemble_level_tail(fh_ensemble *ensemble);

/* Fills S and beta(E) from the ensemble of the same model with 1/`ratio` as many spins. */
void fh_ensemble_resample(fh_ensemble *ensemble, const fh_scales *scales, const fh_ensemble *source,
                          double ratio);
