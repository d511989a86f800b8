/* The maxima of C_v besides the one that a run reports. */
#pragma once

#include "analysis/jackknife.h"

typedef struct {
    int count;
    double temperature[16]; /* rising */
} fh_other_peaks;

/* Those that the data do not cover come from the survey, and are rough. `beta` is that of the run's peak, or
 * NaN. */
fh_other_peaks fh_find_other_peaks(const fh_sample *sample, double beta);
