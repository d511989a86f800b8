/* Joins the windows whose visits make up one histogram, by maximum likelihood (Ferrenberg and Swendsen,
 * 1989).
 *
 * Let p be the histogram that one walk would have had. Window j has n_j visits, and so adds p(k) n_j/Z_j to
 * each of its bins, where Z_j sums p over them. The histogram is then p times the coverage C(k), which sums
 * n_j/Z_j over the windows that hold bin k. That fixes the Z_j, and each overlap counts by its visits. */
#pragma once

#include "ensemble/tally.h"

typedef struct {
    const fh_windows *windows;
    int bins;
    const double *histogram, *visits;
} fh_join_problem;

/* ln C for each bin, up to a constant. It is 0 where no window has visits. */
void fh_join(const fh_join_problem *problem, double *log_coverage);

/* Gives `joined`, a copy of the ensemble, the S under which one walk would have made the tally. Its constant
 * is fixed by the visits of `gauge`, so that it is the same for all resamples. */
void fh_join_tally(fh_ensemble *joined, const fh_ensemble *ensemble, const fh_tally *tally,
                   const fh_tally *gauge);
