/* A run as HDF5; docs/files.md describes the layout. One set of functions both writes and reads it. */
#pragma once

#include "run/run.h"

enum { FH_FORMAT_VERSION = 4 };

/* Writes `temporary`. Messages name `path`. */
bool fh_run_write(fh_run *run, const char *temporary, const char *path, bool with_walkers, fh_status *status);

fh_run *fh_run_load(const char *path, fh_status *status);
