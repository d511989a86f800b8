/* What a run asks of its walkers in a round, and what it takes from them afterwards. */
#pragma once

#include "run/run.h"

/* Fills in a task for each replica that takes part, and returns their number. Production is cut to about
 * `seconds` for each. */
size_t fh_run_tasks(const fh_run *run, double seconds, fh_task *task);

/* False if fh_run_absorb will read only the walkers' reports, so that their data may stay on other ranks. */
bool fh_run_needs_data(const fh_run *run, const fh_assignment *assignment);
bool fh_run_absorb(fh_run *run, const fh_assignment *assignment, fh_status *status);

/* Copies the walkers' spins and unfinished sums into the run, so that it can be written. */
void fh_run_collect(fh_run *run);
