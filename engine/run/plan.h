/* The choices that are made when production begins. */
#pragma once

#include "run/run.h"

/* The axis and the intervals. Formats before 4 stored only the last of them, and left the others to this. */
fh_plan fh_plan_for(const fh_run *run);

/* Does nothing until learning has ended, or once production has begun. */
bool fh_run_start_production(fh_run *run, fh_status *status);
