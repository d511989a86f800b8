/* Local sweeps, one sublattice at a time and in vectors. A rule moves the spins with a canonical weight, and
 * heat_bath.c makes a multicanonical walk of that. */
#pragma once

#include "local/sublattices.h"
#include "update/update.h"

/* A move has the weight exp(-beta dE - force dX), where X is the term of a walk that is in one. */
typedef struct {
    double beta, force;
} fh_bath;

/* What a rule works on. */
typedef struct {
    const fh_model *model;
    fh_sublattices layout;
    void *spin;        /* in their places */
    float *site_field; /* or NULL */
    fh_bath bath;
    void *own; /* the rule's */
} fh_local;

typedef struct {
    size_t width, bytes;           /* of a block, and of its own workspace */
    size_t stages;                 /* in each of which a sweep goes through all the colours */
    double block_work, piece_work; /* in one sweep, over the work of a cluster sweep for each site */
    void (*tune)(fh_local *work);  /* to a new bath */
    /* Moves the spins of so many blocks, with detailed balance. Returns the change of the walk's position. */
    double (*move)(fh_local *work, size_t stage, size_t first_block, size_t blocks, fh_random *random);
    /* NULL, or the position itself, where that is cheaper than following its changes. */
    double (*position)(const fh_local *work);
} fh_local_rule;

enum { FH_LOCAL_BATCH = 16 }; /* the most blocks that a rule is given at once */

void *fh_heat_bath_new(const fh_model *model, fh_gauge gauge, const fh_local_rule *rule, fh_arena *arena);
double fh_heat_bath_sweep(void *context, const fh_state *state, fh_microstate *now);
double fh_heat_bath_burst(void *context, const fh_state *state, fh_microstate *now, int64_t sweeps);
/* Of one sweep in a burst, over that of a cluster sweep. */
double fh_heat_bath_work(const void *context);

/* The members of fh_update that all rules share. */
#define FH_LOCAL_SWEEPS .sweep = fh_heat_bath_sweep, .burst = fh_heat_bath_burst
