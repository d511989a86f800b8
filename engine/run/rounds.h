/* What a run asks of its walkers in a round, and what it takes from them afterwards. */
#pragma once

#include "run/run.h"

/* Does nothing until learning has ended, or once production has begun. */
bool fh_run_start_production(fh_run *run, fh_status *status);

/* 1 unless production is steered by the coarse energy. */
int64_t fh_run_measurement_interval(const fh_run *run);

/* For the first fh_learner_replicas. Production is cut to about `seconds` for each. */
fh_assignment fh_run_assign(const fh_run *run, double seconds);

/* False if fh_run_absorb will read only the walkers' reports, so that their data may stay on other ranks. */
bool fh_run_needs_data(const fh_run *run, const fh_assignment *assignment);
bool fh_run_absorb(fh_run *run, const fh_assignment *assignment, fh_status *status);

/* Copies the walkers' spins and unfinished sums into the run, so that it can be written. */
void fh_run_collect(fh_run *run);
