#include "ensemble/join.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <string.h>

#include "ensemble/windows.h"

/* Each window's part in a bin, if f_j = ln(n_j/Z_j). Only the windows that have one are listed. */
typedef struct {
    int count, window[FH_MAX_WINDOWS];
    double part[FH_MAX_WINDOWS], log_coverage;
} shares;

static void share_out(const fh_join_problem *problem, const double *f, int bin, shares *own)
{
    double largest = -INFINITY, sum = 0;
    own->count = 0;
    for (int w = 0; w < problem->windows->count; w++) {
        const fh_window range = problem->windows->window[w].bins;
        if (problem->visits[w] > 1e-6 && bin >= range.lowest && bin < range.highest) {
            own->window[own->count] = w;
            own->part[own->count] = f[w];
            largest = fmax(largest, own->part[own->count++]);
        }
    }
    for (int n = 0; n < own->count; n++)
        sum += own->part[n] = exp(own->part[n] - largest);
    for (int n = 0; n < own->count; n++)
        own->part[n] /= sum;
    own->log_coverage = own->count > 0 ? largest + log(sum) : 0;
}

/* One step of Newton's method on the likelihood, which is convex in f. Returns the step's length. */
static double improve(const fh_join_problem *problem, gsl_matrix *curvature, double *f)
{
    const int count = problem->windows->count;
    double step[FH_MAX_WINDOWS] = {0}, in_bins = 0, in_windows = 0, length = 0;
    gsl_matrix_set_zero(curvature);
    for (int k = 0; k < problem->bins; k++) {
        shares own;
        share_out(problem, f, k, &own);
        for (int a = 0; a < own.count; a++) {
            const double visits = fmax(0, problem->histogram[k]) * own.part[a];
            double *row = gsl_matrix_ptr(curvature, (size_t)own.window[a], 0);
            step[own.window[a]] -= visits;
            in_bins += visits;
            row[own.window[a]] += visits;
            for (int b = 0; b <= a; b++)
                row[own.window[b]] -= visits * own.part[b];
        }
    }
    for (int w = 0; w < count; w++)
        in_windows += fmax(0, problem->visits[w]);
    for (int w = 0; w < count; w++)
        step[w] += fmax(0, problem->visits[w]) * in_bins / in_windows;
    gsl_matrix_add_diagonal(curvature, 1e-9 * in_bins / count); /* a common shift of f changes nothing */
    gsl_vector_view solution = gsl_vector_view_array(step, (size_t)count);
    if (gsl_linalg_cholesky_decomp1(curvature) != GSL_SUCCESS ||
        gsl_linalg_cholesky_svx(curvature, &solution.vector) != GSL_SUCCESS)
        return 0;
    /* The quadratic form holds only while no two neighbours move far against each other. */
    for (int w = 1; w < count; w++)
        length = fmax(length, fabs(step[w] - step[w - 1]));
    for (int w = 0; w < count; w++)
        f[w] += step[w] / fmax(1, length);
    return length;
}

void fh_join(const fh_join_problem *problem, double *log_coverage)
{
    enum { MOST_STEPS = 50 };
    const size_t count = (size_t)problem->windows->count;
    double f[FH_MAX_WINDOWS] = {0};
    if (count <= 1) {
        memset(log_coverage, 0, (size_t)problem->bins * sizeof *log_coverage);
        return;
    }
    double room[FH_MAX_WINDOWS * FH_MAX_WINDOWS];
    gsl_matrix_view curvature = gsl_matrix_view_array(room, count, count);
    for (size_t w = 0; w < count; w++)
        f[w] = log(fmax(problem->visits[w], 1e-6));
    for (int step = 0; step < MOST_STEPS && improve(problem, &curvature.matrix, f) > 1e-5;)
        step++;
    for (int k = 0; k < problem->bins; k++) {
        shares own;
        share_out(problem, f, k, &own);
        log_coverage[k] = own.log_coverage;
    }
}

void fh_join_tally(fh_ensemble *joined, const fh_ensemble *ensemble, const fh_tally *tally,
                   const fh_tally *gauge)
{
    if (ensemble->windows.count <= 1)
        return;
    double histogram[FH_MAX_BINS], log_coverage[FH_MAX_BINS] = {0}, coverage[FH_MAX_BINS];
    double mean = 0, visits = 0;
    for (int k = 0; k < ensemble->bins; k++)
        histogram[k] = tally->bin[k][FH_SUM_1];
    fh_join(
        &(fh_join_problem){&ensemble->windows, ensemble->bins, histogram, tally->window[FH_WINDOW_VISITS]},
        log_coverage);
    for (int k = 0; k < ensemble->bins; k++) {
        mean += gauge->bin[k][FH_SUM_1] * log_coverage[k];
        visits += gauge->bin[k][FH_SUM_1];
    }
    for (int k = 0; visits > 0 && k < ensemble->bins; k++)
        joined->entropy[k] = ensemble->entropy[k] - (log_coverage[k] - mean / visits);
    fh_windows_coverage(&ensemble->windows, ensemble->target, ensemble->flat_bins, coverage);
    for (int k = 0; visits > 0 && k < ensemble->flat_bins; k++)
        joined->target[k] = ensemble->target[k] * coverage[k];
}
