/* Shares the walkers among the members of a team. Without helpers all of this is local.
 *
 * A walker stays with its member. A round of production sends it only its window and its sweeps, and gets
 * back its report. Its data travel when the run needs them, and its spins only for a checkpoint. */
#pragma once

#include "parallel/team.h"
#include "run/run.h"

/* Every member builds its own copy of the run's model, and each replica goes to the one with the fewest. */
void fh_ranks_admit(const fh_team *team, fh_run *run);
void fh_ranks_dismiss(const fh_team *team, const fh_run *run);

/* One round of each of these runs, which must have work left. One of production lasts at most `longest`
 * seconds. */
bool fh_ranks_advance(const fh_team *team, fh_run *const *run, size_t runs, int threads, double longest,
                      fh_status *status);

/* Brings the walkers' data back to the leader, which may then change them, and a copy of their spins. */
void fh_ranks_fetch(const fh_team *team, fh_run *run, bool with_spins);
