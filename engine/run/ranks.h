/* Shares the walkers among the members of a team. Without helpers all of this is local.
 *
 * A walker stays with its member. A round of production sends it only its window and its sweeps, and gets
 * back its report. Its data travel when the run needs them, and its spins only for a checkpoint. */
#pragma once

#include "run/run.h"
#include "run/team.h"

/* Every member builds its own copy of the run's model, under this key, and each replica goes to the member
 * with the least `load`. */
void fh_ranks_admit(const fh_team *team, uint64_t key, fh_run *run, int64_t *load);
void fh_ranks_dismiss(const fh_team *team, uint64_t key, const fh_run *run, int64_t *load);

/* Returns when all are done. It reorders the tasks. */
void fh_ranks_perform(const fh_team *team, fh_task *task, size_t count, int threads);

/* Brings the walkers' data back to the leader, which may then change them, and a copy of their spins. */
void fh_ranks_fetch(const fh_team *team, uint64_t key, fh_run *run, bool with_spins);
