/* Saving a run, whole or not at all.
 *
 * The walkers are stored with the run while the file stays under 1 MB. Otherwise the whole goes to a
 * checkpoint beside it, and the file itself is written without them. */
#pragma once

#include "run/layout.h"

/* The run must be awake, and its path locked. */
bool fh_run_save(fh_run *run, const char *path, fh_status *status);

/* Takes a run that was read from `path`. If its walkers are in a checkpoint, returns that in its place. */
fh_run *fh_run_with_walkers(fh_run *run, const char *path, fh_status *status);
