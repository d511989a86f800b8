/* What the single-spin updates share: Metropolis attempts, each on a random site and to a random other
 * state. A fixed order of sites would not be ergodic for q = 2. */
#pragma once

#include "update/update.h"

enum { FH_ATTEMPT_BATCH = 256 };

typedef struct {
    uint32_t site[FH_ATTEMPT_BATCH];
    uint32_t turn[FH_ATTEMPT_BATCH]; /* from 1 to q - 1, added to the state modulo q */
    uint32_t neighbour[2 * FH_MAX_DIMENSION][FH_ATTEMPT_BATCH]; /* on a nearest-neighbour lattice */
    float allowance[FH_ATTEMPT_BATCH]; /* -ln u: the largest rise of S that is accepted */
} fh_attempts;

typedef struct {
    void (*draw)(const fh_model *model, fh_random *random, fh_attempts *attempts, size_t count);
    /* Takes the couplings from one row of fields and adds them to another. Either row may be NULL. */
    void (*move_field)(int32_t *lose, int32_t *gain, const int32_t *coupling, size_t count);
} fh_single_kernels;
FH_DECLARE_KERNELS(fh_single_kernels);

static inline unsigned fh_turned(unsigned state, unsigned turn, unsigned q)
{
    return FH_MIN(state + turn, state + turn - q);
}
