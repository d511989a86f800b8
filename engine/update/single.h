/* What the single-spin updates share: Metropolis attempts, each on a random site and to a random other
 * state. A fixed order of sites would not be ergodic for q = 2. */
#pragma once

#include "update/update.h"

/* Each kind of model has a loop of its own. The functions are those of an fh_update. */
struct fh_single_sweeper {
    void *(*create)(const fh_model *model, fh_arena *arena);
    void (*attach)(void *workspace, fh_state *state);
    double (*sweep)(void *workspace, const fh_ensemble *ensemble, fh_state *state);
};
extern const fh_single_sweeper fh_single_nearest, fh_single_long_range, fh_single_graph, fh_single_continuous;

enum { FH_ATTEMPT_BATCH = 256 };

typedef struct {
    uint32_t site[FH_ATTEMPT_BATCH];
    uint32_t turn[FH_ATTEMPT_BATCH]; /* from 1 to q - 1, added to the state modulo q */
    uint32_t neighbour[FH_MAX_NEIGHBOURS][FH_ATTEMPT_BATCH]; /* on a nearest-neighbour lattice */
    float allowance[FH_ATTEMPT_BATCH]; /* -ln u: the largest rise of S that is accepted */
} fh_attempts;

typedef struct {
    void (*draw)(const fh_model *model, fh_random *random, fh_attempts *attempts, size_t count);
} fh_single_kernels;
FH_DECLARE_KERNELS(fh_single_kernels);

static inline unsigned fh_turned(unsigned state, unsigned turn, unsigned q)
{
    return FH_MIN(state + turn, state + turn - q);
}
