/* Pools the samples of several runs into the blocks of one.
 *
 * Each join, of windows or of runs, is made once, from all the data. A block then takes over its own effect
 * on the join, to first order. So the result is an ordinary run whose errors include the joins. */
#pragma once

#include "analysis/jackknife.h"

/* The little that is kept of a run while the others are read. */
typedef struct {
    const char *name;
    fh_state state;
    double visits[FH_MAX_BINS], sweeps;
    int64_t lanes;
} fh_pool_member;

void fh_pool_outline(fh_pool_member *member, const fh_sample *sample);

typedef struct {
    const fh_sample *sample; /* NULL after a failure */
    const fh_byproducts *byproducts;
} fh_pool_data;

typedef struct {
    fh_pool_member *member;
    size_t count;
    /* The whole data of one member, which last until the next call. */
    fh_pool_data (*read)(void *reader, size_t n, fh_status *status);
    void *reader;
} fh_pool_members;

/* Lays bins over all the members' energies, with their mean slopes and beta(E). */
void fh_pool_lay_bins(const fh_pool_members *members, const fh_scales *scales, fh_ensemble *ensemble);

/* Gives the ensemble its S, and fills every complete slot of the blocks' one lane. `trips` gets the round
 * trips across each bin, of whatever windows hold it, or as many as they are worth. */
bool fh_pool(const fh_pool_members *members, fh_ensemble *ensemble, fh_blocks *blocks, double *trips,
             fh_status *status);
