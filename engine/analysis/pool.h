/* Pools the samples of several runs into the blocks of one.
 *
 * Each join, of windows or of runs, is made once, from all the data. A block then takes over its own effect
 * on the join, to first order. So the result is an ordinary run whose errors include the joins. */
#pragma once

#include "analysis/jackknife.h"

typedef struct {
    const fh_sample *sample;
    const fh_byproducts *byproducts;
    const char *name;
} fh_pool_member;

/* Lays bins over all the members' energies, with their mean slopes and beta(E). */
void fh_pool_lay_bins(const fh_pool_member *member, size_t count, fh_ensemble *ensemble);

/* Gives the ensemble its S, and fills every complete slot of the blocks' one lane. `trips` gets the round
 * trips across each bin, of whatever windows hold it. */
bool fh_pool(const fh_pool_member *member, size_t count, fh_ensemble *ensemble, fh_blocks *blocks,
             double *trips, fh_status *status);
