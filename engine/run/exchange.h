/* Replica exchange. The replicas of one walker trade windows among themselves, so walkers are independent. */
#pragma once

#include "run/run.h"

/* The replicas have walked up to `margin` past the edges of their windows. */
void fh_exchange_windows(fh_run *run, double margin);

/* Call after each exchange in production. */
void fh_record_travels(fh_run *run);
