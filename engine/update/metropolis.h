/* The Metropolis test for energies that are not evenly spaced. */
#pragma once

#include "ensemble/state.h"

/* Bins are narrower than most moves, so S is looked up at each attempt, with no division. The
 * update counts energy in its own way: E = zero + unit * level. */
typedef struct {
    const fh_state *state;
    double zero, unit;
    double bins_per_level, place_of_zero; /* a place is counted in bins, from the origin */
    int64_t last_bin;
    double entropy; /* where the walk is */
} fh_metropolis;

static inline double fh_metropolis_entropy(const fh_metropolis *walk, double level)
{
    const fh_state *state = walk->state;
    const double place = level * walk->bins_per_level + walk->place_of_zero;
    int64_t bin = (int64_t)place;
    if (__builtin_expect((uint64_t)bin > (uint64_t)walk->last_bin, false))
        bin = bin < 0 ? 0 : walk->last_bin;
    return state->entropy[bin] + state->slope[bin] * state->bins.width * ((place - 0.5) - (double)bin);
}

static inline fh_metropolis fh_metropolis_at(const fh_state *state, double zero, double unit, double level)
{
    fh_metropolis walk = {state,
                          zero,
                          unit,
                          unit / state->bins.width,
                          (zero - state->bins.origin) / state->bins.width,
                          state->bins.count - 1,
                          0};
    walk.entropy = fh_metropolis_entropy(&walk, level);
    return walk;
}

/* W = min(1, exp(S(E_a) - S(E_b))). The walk moves to `level` if it is accepted. */
static inline bool fh_accepts(fh_metropolis *walk, double level, double allowance)
{
    const double entropy = fh_metropolis_entropy(walk, level);
    if (entropy > walk->entropy + allowance ||
        !fh_inside(walk->state->domain, walk->zero + level * walk->unit))
        return false;
    walk->entropy = entropy;
    return true;
}

/* The same for a move that raises the energy by `rise`, and adds `step` to the term of a walk that is in one.
 * The level is then that term. */
static inline bool fh_accepts_move(fh_metropolis *walk, const fh_scales *term_scales, double *level,
                                   double rise, double step, double allowance)
{
    const double after = *level + (term_scales ? step : rise);
    if (term_scales)
        allowance += term_scales->term.offset * step - rise / term_scales->term.temperature;
    if (!fh_accepts(walk, after, allowance))
        return false;
    *level = after;
    return true;
}
