/* Makes one run of several runs of a model, which may differ in seeds, windows and weights. */
#pragma once

#include "run/run.h"

/* The caller has checked that they are of one model, have production sweeps, and share no walk. */
typedef struct {
    const char *const *input;
    size_t inputs;
    int64_t dropped; /* the first stored blocks of each walker, in every input that is not merged itself */
    const fh_spec *spec; /* the parameters that they have in common */
    uint64_t *walk;      /* all of their fh_parts' */
    size_t walks;
} fh_merge_request;

/* Writes `temporary`. Messages name `path`. */
bool fh_merge(const fh_merge_request *request, const char *temporary, const char *path, fh_status *status);
