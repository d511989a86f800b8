#include "ensemble/join.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_linalg.h>
#include <gsl/gsl_statistics_double.h>

/* Each state's part in a bin. Only the states that have one are listed. */
typedef struct {
    int count, state[FH_MAX_WINDOWS];
    double part[FH_MAX_WINDOWS], log_coverage;
} shares;

static double log_weight(const fh_join *join, int j, int bin)
{
    return join->frame              ? join->frame[bin] - join->state[j].tilt * bin
           : join->state[j].entropy ? -join->state[j].entropy[bin]
                                    : 0;
}

static void share_out(const fh_join *join, int bin, shares *own)
{
    double largest = -INFINITY, sum = 0;
    own->count = 0;
    for (int j = 0; j < join->states; j++) {
        const double log_part = join->f[j] + log_weight(join, j, bin);
        if (join->visits[j] > 1e-6 && fh_inside(join->state[j].bins, bin + 0.5) && isfinite(log_part)) {
            own->state[own->count] = j;
            own->part[own->count++] = log_part;
            largest = fmax(largest, log_part);
        }
    }
    for (int n = 0; n < own->count; n++)
        sum += own->part[n] = exp(own->part[n] - largest);
    for (int n = 0; n < own->count; n++)
        own->part[n] /= sum;
    own->log_coverage = own->count > 0 ? largest + log(sum) : 0;
}

/* The change of f that these data ask for, by Newton's method on the join's likelihood, which is convex. */
static bool newton_step(const fh_join *join, const double *histogram, const double *visits, double *step)
{
    const size_t count = (size_t)join->states;
    double room[FH_MAX_WINDOWS * FH_MAX_WINDOWS], all = 0, in_bins = 0, in_states = 0;
    gsl_matrix curvature = gsl_matrix_view_array(room, count, count).matrix;
    gsl_vector solution = gsl_vector_view_array(step, count).vector;
    gsl_matrix_set_zero(&curvature);
    gsl_vector_set_zero(&solution);
    for (int k = 0; count > 1 && k < join->bins; k++) {
        shares own;
        share_out(join, k, &own);
        for (int a = 0; a < own.count; a++) {
            const double expected = join->histogram[k] * own.part[a], pull = histogram[k] * own.part[a];
            double *row = room + (size_t)own.state[a] * count;
            step[own.state[a]] -= pull;
            in_bins += pull;
            all += expected;
            row[own.state[a]] += expected;
            for (int b = 0; b <= a; b++)
                row[own.state[b]] -= expected * own.part[b];
        }
    }
    for (size_t j = 0; j < count; j++)
        in_states += visits[j];
    for (size_t j = 0; j < count; j++)
        step[j] += visits[j] * in_bins / in_states;
    gsl_matrix_add_diagonal(&curvature, 1e-9 * all / (double)count); /* a common shift of f changes nothing */
    return all > 0 && in_states != 0 && gsl_linalg_cholesky_decomp1(&curvature) == GSL_SUCCESS &&
           gsl_linalg_cholesky_svx(&curvature, &solution) == GSL_SUCCESS;
}

/* Two rungs weigh about alike at the energy below which lie as many visits as the colder ones have made. */
static void guess_rungs(fh_join *join)
{
    const double all = gsl_stats_mean(join->visits, 1, (size_t)join->states) * join->states;
    double colder = 0;
    for (int j = 1; j < join->states && all > 0; j++) {
        colder += join->visits[j - 1];
        const double border = fh_quantile(join->histogram, join->bins, colder / all) - 0.5;
        join->f[j] = join->f[j - 1] + (join->state[j].tilt - join->state[j - 1].tilt) * border;
    }
}

fh_join fh_join_of(const fh_ensemble *ensemble, const double *histogram, const double *visits)
{
    fh_join join = {ensemble->states, ensemble->whole.bins.count, .histogram = histogram, .visits = visits,
                    .frame = fh_is_ladder(ensemble) ? ensemble->whole.entropy : NULL};
    for (int j = 0; j < join.states; j++) {
        join.state[j].bins = ensemble->part[j].bins;
        join.state[j].tilt = ensemble->rung[j] * ensemble->whole.bins.width;
        join.f[j] = log(fmax(visits[j], 1e-6));
    }
    if (join.frame)
        guess_rungs(&join);
    return join;
}

void fh_join_solve(fh_join *join, double *log_coverage)
{
    enum { MOST_STEPS = 50 };
    double step[FH_MAX_WINDOWS], length = 1;
    for (int n = 0; n < MOST_STEPS && length > 1e-5 && newton_step(join, join->histogram, join->visits, step);
         n++) {
        length = 0; /* the quadratic form holds only while no two neighbours move far against each other */
        for (int j = 1; j < join->states; j++)
            length = fmax(length, fabs(step[j] - step[j - 1]));
        for (int j = 0; j < join->states; j++)
            join->f[j] += step[j] / fmax(1, length);
    }
    for (int k = 0; k < join->bins; k++) {
        shares own;
        share_out(join, k, &own);
        log_coverage[k] = own.log_coverage;
    }
}

void fh_join_response(const fh_join *join, const double *histogram, const double *visits, double *change)
{
    double step[FH_MAX_WINDOWS];
    const bool moves = newton_step(join, histogram, visits, step);
    for (int k = 0; k < join->bins; k++) {
        shares own;
        share_out(join, k, &own);
        change[k] = 0;
        for (int n = 0; moves && n < own.count; n++)
            change[k] += own.part[n] * step[own.state[n]];
    }
    const double mean = gsl_stats_wmean(join->histogram, 1, change, 1, (size_t)join->bins);
    for (int k = 0; k < join->bins; k++)
        change[k] -= mean;
}

void fh_join_tally(fh_ensemble *joined, const fh_ensemble *ensemble, const fh_tally *tally,
                   const fh_tally *gauge)
{
    const fh_bins bins = ensemble->whole.bins;
    double histogram[FH_MAX_BINS], log_coverage[FH_MAX_BINS] = {0}, coverage[FH_MAX_BINS];
    fh_join join =
        fh_join_of(ensemble, fh_histogram_of(tally, bins.count, histogram), tally->window[FH_WINDOW_VISITS]);
    fh_join_solve(&join, log_coverage);
    const double mean = gsl_stats_wmean(gauge->bin[0], FH_SUMS, log_coverage, 1, (size_t)bins.count);
    if (fh_is_ladder(ensemble)) /* it aims for no histogram of its own */
        for (int k = 0; k < bins.flat; k++)
            coverage[k] = exp(fmin(log_coverage[k] - mean, 30));
    else
        fh_windows_coverage(ensemble, ensemble->target, bins.flat, coverage);
    for (int k = 0; k < bins.count; k++) {
        joined->whole.entropy[k] = ensemble->whole.entropy[k] - (log_coverage[k] - mean);
        joined->target[k] = ensemble->target[k] * (k < bins.flat ? coverage[k] : 1);
    }
}
