/* The clusters of a walk in a term, each with what its flip would do. */
#pragma once

#include "update/spin.h"

typedef struct {
    double step; /* of the term */
    double cost; /* of the rest of the energy, over T */
} fh_flip;

/* One thread's room. It begins with its meter, as the gauge of an energy does. */
typedef struct {
    fh_meter meter;
    double rest; /* E_0, when the term was last read */
    void *clusters;
    float *step;
    /* Of the last census: */
    fh_offer offer;
    uint32_t count, *root; /* the lowest site of each cluster */
    fh_flip *flip;         /* at each root; whoever reads one sets it back to 0 */
} fh_census;

fh_census *fh_census_new(const fh_model *model, fh_arena *arena);

/* Builds the clusters of one of the model's cluster moves. */
void fh_take_census(fh_census *census, const void *spins, int move, fh_random *random);

typedef struct {
    void (*add_up)(fh_census *census, double per_cost);
} fh_census_kernels;
FH_DECLARE_KERNELS(fh_census_kernels);
