/* A request for a run in a file: what stands between the user's wish and the first sweep. */
#pragma once

#include "run/run.h"
#include "store/disk.h"

typedef struct {
    fh_spec spec;
    const char *path, *label;
    bool announced;                        /* when it is finished, even on a terminal */
    const char *weights_path, *guess_path; /* or NULL */

    /* As of the last fh_job_take_stock. */
    double seconds_left; /* of CPU time in production */
    bool learning, finished;

    fh_run *run; /* while the job is claimed, unless there is nothing left to do */
    fh_lock lock;
    double next_checkpoint;
} fh_job;

/* Checks the spec, and enters the digest of the weights or the guess. That completes the identity. */
bool fh_job_resolve(fh_job *job, fh_status *status);

/* Locks the file, and resumes or begins its run. `force` lets it replace a file that holds anything else. */
bool fh_job_claim(fh_job *job, bool force, fh_status *status);
void fh_job_release(fh_job *job);

/* Notes how far a claimed job has come, which is then known without its run. */
void fh_job_take_stock(fh_job *job);

/* The bytes that a run needs, with all its walkers on one machine. */
double fh_memory_needed(const fh_spec *spec);
