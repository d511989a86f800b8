/* The sum that a walk is binned and weighted in. It is the energy, a stand-in for it that is cheaper, or one
 * term of it. */
#pragma once

#include "ensemble/tally.h"
#include "update/spin.h"

/* Where one Markov chain is. */
typedef struct {
    fh_random random;
    double position; /* on the axis */
    double order;
    double weight;   /* of a measurement; 1 if the update samples exp(-S) itself */
    double proposal; /* the position that the last sweep proposed, if it proposed only one */
    int move;        /* that the last sweep made, if it had a choice */
    bool local;      /* the last sweep of a mixed update was a burst of local ones */
    uint64_t leaps;  /* to its mirror image, in a walk in a term */
    void *spin;
} fh_microstate;

typedef struct {
    const fh_spin *only_for;                    /* or NULL */
    bool (*serves)(const fh_model_spec *model); /* NULL if it serves all couplings */
    double pays_from; /* so many sites on, it is cheaper than those listed before it */
    bool stands_in;   /* for the energy, which then need be worked out only for a measurement */
                      /* The meter lives in the arena, which the caller checks. */
    void *(*create)(const fh_model *model, fh_arena *arena);
    /* The position, with the order parameter. It may write in the margin after the spins. */
    fh_macrostate (*value)(void *meter, void *spins);
    /* The true energy, with the weight that restores exp(-S(E)). */
    fh_measurement (*measure)(void *meter, const fh_state *state, const fh_microstate *now);
    /* How far past the window the walk must go to reach every state whose true energy is inside. */
    double (*margin)(const fh_model *model);
    const struct fh_update *clusters; /* its own way to flip them; NULL for an energy */
} fh_axis;

/* An axis with one thread's meter for it. */
typedef struct {
    const fh_axis *axis;
    void *meter;
} fh_gauge;

static inline void fh_gauge_read(fh_gauge gauge, fh_microstate *now)
{
    const fh_macrostate seen = gauge.axis->value(gauge.meter, now->spin);
    now->position = seen.energy;
    now->order = seen.order;
}

/* Where a walk would be if it had made no leap. Round trips are counted in this, since a leap crosses no
 * barrier. */
static inline double fh_position_without_leaps(const fh_microstate *now, const fh_scales *scales)
{
    return now->leaps % 2 ? scales->ground_energy + scales->hot_energy - now->position : now->position;
}
