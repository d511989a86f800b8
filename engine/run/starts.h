/* The walkers' first spins, and their random streams. */
#pragma once

#include "run/run.h"

void fh_seed_walkers(fh_run *run, bool for_production);
void fh_start_walkers(fh_run *run);
