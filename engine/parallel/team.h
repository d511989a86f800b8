/* The MPI ranks that were given one command in one folder. The lowest of them leads: it runs the script and
 * owns every file. Its helpers only sweep the walkers that it sends them, so they need no shared disk. */
#pragma once

#include <stdint.h>

#include "base/status.h"

/* All zero for a process that works alone. */
typedef struct {
    int helpers;
    int *rank;     /* the leader's, then the helpers', rising; NULL unless MPI has joined several processes */
    int64_t *load; /* the replicas that each of them has */
    bool bound_to_one_core; /* by the launcher, for any member */
    fh_status obstacle;     /* why the launcher's processes cannot work together, and so must not simulate */
} fh_team;

/* Call first. True for a leader. A helper returns false, once its leader has left. */
bool fh_team_join(fh_team *team, char *const *argv);

/* Dismisses the helpers and finalises MPI, which waits for the other teams. A second call does nothing. */
void fh_team_leave(fh_team *team);
