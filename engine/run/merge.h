/* Makes one run of several runs of a model, which may differ in seeds, windows and weights. */
#pragma once

#include "run/run.h"

typedef struct {
    const char *const *input;
    size_t inputs;
    const char *output;
    int64_t dropped; /* the first stored blocks of each walker, in every input that is not merged itself */
    bool force;      /* replace an output that exists, unless it is an input */
} fh_merge_request;

bool fh_merge(const fh_merge_request *request, fh_status *status);
