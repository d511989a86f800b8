/* MPI. Rank 0 runs the script and owns every file; the others only sweep the walkers that it sends them, so
 * they need no shared disk. Without MPI, or without a launcher, there is one rank and all of this is local.
 */
#pragma once

#include "run/walker.h"

typedef enum { FH_LEADER, FH_HELPER_DONE, FH_RANKS_UNAVAILABLE } fh_rank_role;

/* Call first. On ranks other than 0 it returns only when rank 0 has called fh_ranks_stop. */
fh_rank_role fh_ranks_start(void);
void fh_ranks_stop(void);

bool fh_built_with_mpi(void);
int fh_rank_count(void);

/* Every rank builds its own copy of a model, for as long as tasks name its key. */
void fh_ranks_open_model(uint64_t key, const fh_model_spec *spec);
void fh_ranks_close_model(uint64_t key);

/* Deals the tasks out, longest first, and returns when all are done. It reorders them. */
void fh_ranks_perform(fh_task *task, size_t count, int threads);
