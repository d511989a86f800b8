/* A rough beta(E) over the whole energy axis, read from configurations as the system is heated and cooled. It
 * shows phases that a run never visits. It is plain data. */
#pragma once

#include <math.h>

#include "ensemble/ensemble.h"

typedef struct {
    fh_ensemble axis; /* only its bins count; there are none unless a survey was asked for */
    int64_t under_way, complete;
    double sweeps, passages;
    double beta[FH_MAX_BINS];
    double information[FH_MAX_BINS], readings[FH_MAX_BINS]; /* sums; the readings are weighted */
} fh_survey;

static inline void fh_survey_lay_bins(fh_survey *survey, const fh_scales *scales)
{
    fh_ensemble_lay_bins(&survey->axis, scales, fh_reachable((fh_window){-INFINITY, INFINITY}, scales), 0,
                         false);
    fh_ensemble_make_canonical(&survey->axis, fh_beta_scale(scales));
}
