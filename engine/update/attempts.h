/* What the single-spin updates share: Metropolis attempts, each on a random site and to a random other
 * state. A fixed order of sites would not be ergodic for q = 2. */
#pragma once

#include "update/update.h"

enum { FH_ATTEMPT_BATCH = 256 };

typedef struct {
    uint32_t site[FH_ATTEMPT_BATCH];
    uint32_t turn[FH_ATTEMPT_BATCH]; /* from 1 to q - 1, added to the state modulo q */
    uint32_t neighbour[FH_MAX_NEIGHBOURS][FH_ATTEMPT_BATCH]; /* on a nearest-neighbour lattice */
    float allowance[FH_ATTEMPT_BATCH]; /* -ln u: the largest rise of S that is accepted */
} fh_attempts;

typedef struct {
    /* Of the neighbours, it fills in the first `degree` rows. */
    void (*draw)(const fh_model *model, fh_random *random, fh_attempts *attempts, size_t count,
                 uint32_t degree);
} fh_attempt_kernels;
FH_DECLARE_KERNELS(fh_attempt_kernels);

/* Draws the next batch of a sweep of which so many attempts are done. Returns its length. */
static inline size_t fh_draw_attempts(const fh_model *model, fh_random *random, fh_attempts *attempts,
                                      uint32_t done, size_t degree)
{
    const size_t count = FH_MIN(FH_ATTEMPT_BATCH, model->sites - done);
    FH_KERNELS(fh_attempt_kernels, model->isa)->draw(model, random, attempts, count, (uint32_t)degree);
    return count;
}

static inline unsigned fh_turned(unsigned state, unsigned turn, unsigned q)
{
    return FH_MIN(state + turn, state + turn - q);
}
