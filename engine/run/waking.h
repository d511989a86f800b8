/* From a spec, or a run that was read, to one that can sweep. */
#pragma once

#include "run/run.h"

/* For a new run, which then has its scales. */
bool fh_run_build_model(fh_run *run, fh_status *status);

/* Sets it on its way. `source` is the run that its weights or its guess come from, or NULL. */
bool fh_run_begin(fh_run *run, const fh_run *source, fh_status *status);

/* Builds the model and readies the walkers. A run that has lost them gets new ones, and warms them up. */
bool fh_run_wake(fh_run *run, fh_status *status);
