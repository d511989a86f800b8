/* The parts of a run's layout. Each both writes and reads. */
#pragma once

#include "run/run.h"
#include "store/file.h"

#define FH_SHAPE(...) ((fh_shape){{__VA_ARGS__}})

static inline void fh_transfer_count(fh_file *file, const char *name, int64_t *value, int64_t least,
                                     int64_t most)
{
    fh_file_number(file, name, FH_INT64, value);
    fh_file_require(file, *value >= least && *value <= most, name);
}

static inline void fh_transfer_size(fh_file *file, const char *name, int *value, int most)
{
    int64_t wide = *value;
    fh_transfer_count(file, name, &wide, 1, most);
    *value = (int)wide;
}

static inline void fh_transfer_real(fh_file *file, const char *name, double *value)
{
    fh_file_number(file, name, FH_DOUBLE, value);
}

/* True for a group that is there to be read, or that `exists` to be written. */
static inline bool fh_transfers(fh_file *file, const char *group, bool exists)
{
    return fh_file_reading(file) ? fh_file_has_group(file, group) : exists;
}

void fh_transfer_weights(fh_file *file, fh_run *run);
void fh_transfer_learning(fh_file *file, fh_run *run);
void fh_transfer_production(fh_file *file, fh_run *run, fh_status *status);
void fh_transfer_walkers(fh_file *file, fh_run *run);
