/* The parts of a run's layout. Each both writes and reads. */
#pragma once

#include "run/run.h"
#include "store/file.h"

void fh_transfer_weights(fh_file *file, fh_run *run);
void fh_transfer_learning(fh_file *file, fh_run *run, fh_status *status);
void fh_transfer_production(fh_file *file, fh_run *run, fh_status *status);
void fh_transfer_walkers(fh_file *file, fh_run *run);
