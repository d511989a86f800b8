/* Joins the states whose visits make up one histogram, by maximum likelihood (Bennett, 1976; Ferrenberg and
 * Swendsen, 1989). They are the windows or the rungs of a run, or the parts of a merge.
 *
 * Let p be the histogram that one walk would have had. State j has n_j visits and the weight w_j beside that
 * walk's, and so adds p(k) w_j(k) n_j/Z_j to each bin, where Z_j sums p w_j. The histogram is then p times
 * the coverage C(k), which sums w_j(k) n_j/Z_j. That fixes the Z_j, and each overlap counts by its visits. */
#pragma once

#include "ensemble/tally.h"

typedef struct {
    int states, bins;
    const double *histogram, *visits;
    struct {
        fh_window bins;        /* outside which w is 0 */
        const double *entropy; /* -ln w for each bin, or NULL if w is 1 */
        double tilt;           /* on a ladder, -ln w is k times this, less the S of `frame` */
    } state[FH_MAX_WINDOWS];
    const double *frame;
    double f[FH_MAX_WINDOWS]; /* ln(n_j/Z_j), or a guess of it */
} fh_join;

/* That of a row. The arrays must outlive it. */
fh_join fh_join_of(const fh_ensemble *ensemble, const double *histogram, const double *visits);

/* Finds f, and ln C for each bin up to a constant. That is 0 where no state has visits. */
void fh_join_solve(fh_join *join, double *log_coverage);

/* How far one block of the data has moved ln C in a solved join, to first order, less the mean of that. */
void fh_join_response(const fh_join *join, const double *histogram, const double *visits, double *change);

/* Gives `joined`, a copy of the ensemble, the S under which one walk would have made the tally. Its constant
 * is fixed by the visits of `gauge`, so that it is the same for all resamples. */
void fh_join_tally(fh_ensemble *joined, const fh_ensemble *ensemble, const fh_tally *tally,
                   const fh_tally *gauge);
