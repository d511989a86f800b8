/* Progress on standard error: a bar on a terminal, and plain lines otherwise. */
#pragma once

#include "run/job.h"

typedef struct {
    bool silent, terminal, drawn;
    int workers;
    double start, next_report;
    double seconds_done,
        seconds_produced; /* CPU time of all walkers since the start; the part in production */
} fh_progress;

fh_progress fh_progress_start(bool silent, int workers);
void fh_progress_report(fh_progress *progress, fh_job *const *job, size_t count);
void fh_progress_finished(fh_progress *progress, const fh_job *job);
void fh_progress_clear(fh_progress *progress);

/* One word for what a run is doing. */
const char *fh_phase_name(const fh_run *run);
