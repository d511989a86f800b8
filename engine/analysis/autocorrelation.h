/* tau_eff = eps^2 n/(2 var E), where eps is the error of the reweighted <E> from n sweeps (Sec. IV B). */
#pragma once

#include "analysis/jackknife.h"

/* The time in which the walk forgets its plain energy, and so where in the window it was. Infinite if the run
 * is too short to tell, and NaN without binning. */
double fh_relaxation_time(const fh_sample *sample);

typedef struct {
    fh_estimate time;
    /* 0, or else the sweeps that the run needs to show the slow tail of the correlation. */
    double sweeps_needed;
} fh_effective_time;

/* From the binning, whose error falls as the run grows. Where that has no answer, it is from `energy_error`,
 * the jackknife's error of the total energy. */
fh_effective_time fh_effective_time_at(const fh_sample *sample, double beta, double energy_error);
