/* A state is a weight exp(-S) on an axis, and a domain outside which the weight is 0.
 *
 * S is linear within each bin and may jump between them, so it can follow the real levels near the ground
 * state. beta(E), which sets the bond probabilities, is a separate table, interpolated between the bin
 * centres. Any positive beta(E) is correct; one near dS/dE is efficient. A state is plain data. */
#pragma once

#include "ensemble/bins.h"

/* Where sweeps mix moves, the first is a sweep of single spins, and the others flip clusters. */
enum { FH_SINGLE_MOVE, FH_MOVES = 8 };

/* The sweeps of the mixed update are in this proportion. Both are 0 until it is learned. */
typedef struct {
    double local, clusters;
} fh_blend;

typedef struct {
    fh_bins bins;
    fh_window domain;
    double temperature;          /* if S is E/T; 0 for weights that were learned */
    double entropy[FH_MAX_BINS]; /* S at the centre */
    double slope[FH_MAX_BINS];
    double beta[FH_MAX_BINS];
    bool may_leap;          /* a walk in a term may then flip clusters of any size (term/clusters.c) */
    double share[FH_MOVES]; /* of the work, for each move; all 0 until they are learned */
    fh_blend blend;
} fh_state;

static inline bool fh_is_canonical(const fh_state *state)
{
    return state->temperature > 0;
}

/* True if the window is the full one, and no energy is made rare by a temperature. */
static inline bool fh_sees_all(const fh_state *state, const fh_scales *scales)
{
    if (fh_walks_in_term(scales))
        return state->domain.lowest <= scales->term.lowest && state->domain.highest >= scales->term.highest;
    return !fh_is_canonical(state) && state->domain.lowest <= fh_lowest_energy(scales) &&
           isinf(state->domain.highest);
}

static inline double fh_entropy_in_bin(const fh_state *state, int bin, double energy)
{
    return state->entropy[bin] + state->slope[bin] * (energy - fh_bin_centre(state->bins, bin));
}

static inline double fh_entropy(const fh_state *state, double energy)
{
    return fh_entropy_in_bin(state, fh_bin_of(state->bins, energy), energy);
}

static inline double fh_beta(const fh_state *state, double energy)
{
    return fh_interpolate(state->bins, state->beta, energy);
}

/* S = beta E on the bins that are there. */
void fh_state_make_canonical(fh_state *state, double beta);

void fh_state_scale_beta(fh_state *state, double factor);

/* Adding a constant to dS/dE pushes the walk one way, and changes no microcanonical average. `tilted` must be
 * a copy of the state. */
void fh_state_tilt(fh_state *tilted, const fh_state *state, double push);

/* Takes dS/dE at each centre as the slope and, within bounds that keep the bonds useful, as beta(E). */
void fh_state_set_slopes(fh_state *state, const fh_scales *scales, const double *slope);

/* S from the slopes. */
void fh_state_integrate(fh_state *state);

/* Slopes and beta(E) from a spline of S (Sec. VII A). */
void fh_state_differentiate(fh_state *state, const fh_scales *scales);

/* Gives the bins past the flat ones their weight. Call it after changing S. */
void fh_state_level_tail(fh_state *state);

/* A bin's energy above the ground state, which lies in the middle of the lowest. */
static inline double fh_excitation(fh_bins bins, const fh_scales *scales, int bin)
{
    return fmax(0.3 * bins.width, fh_bin_centre(bins, bin) - scales->ground_energy);
}
