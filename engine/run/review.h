/* The analysis of a run, with the warnings of its learning added. */
#pragma once

#include "analysis/summary.h"
#include "run/run.h"

typedef struct {
    int64_t blocks;  /* for the errors; 0 to have them chosen */
    int64_t dropped; /* the first stored blocks of each walker */
} fh_reblocking;

bool fh_run_sample(const fh_run *run, fh_reblocking reblocking, fh_sample *sample, fh_status *status);

/* `general` gets the warnings that hold at any temperature. */
bool fh_run_summarise(const fh_run *run, fh_reblocking reblocking, fh_sample *sample, fh_summary *summary,
                      fh_warnings *general, fh_status *status);
