/* A rough beta(E) over the whole energy axis, read from configurations as the system is heated and cooled. It
 * shows phases that a run never visits. It is plain data. */
#pragma once

#include "ensemble/bins.h"

typedef struct {
    fh_bins bins; /* none, unless a survey was asked for */
    int64_t under_way, complete;
    double sweeps, passages;
    double beta[FH_MAX_BINS];
    double information[FH_MAX_BINS], readings[FH_MAX_BINS]; /* sums; the readings are weighted */
} fh_survey;
