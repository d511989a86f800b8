#include "analysis/autocorrelation.h"

#include <gsl/gsl_sf_lambert.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* A tau_eff with a larger relative error says nothing about the tail. */
static const double largest_error = 0.5;
/* In relaxation times. A run must have enough blocks of this length, even if shorter ones are read. */
static const double blocks_that_show_the_tail = 2.5;

/* What blocks of one length show. */
typedef struct {
    double variance;    /* eps^2 n/2, if they were independent */
    double correlation; /* between neighbours */
} level_moments;

static double block_length(const fh_binned *binned, int level)
{
    return ldexp((double)binned->plan.shortest_block, level);
}

static level_moments moments_of(const fh_sample *sample, int series, int level)
{
    const fh_binned *binned = sample->binned;
    const double mean = binned->total[1][series] / binned->total[0][series];
    const double weight =
        binned->total[0][series] / binned->terms[0][FH_SAME_BLOCK] / block_length(binned, 0);
    double covariance[FH_LAGS];
    for (int lag = 0; lag < FH_LAGS; lag++) {
        const float(*product)[FH_MAX_SERIES] = binned->product[level][lag];
        covariance[lag] =
            (product[FH_VV][series] - mean * product[FH_WV][series] + mean * mean * product[FH_WW][series]) /
            binned->terms[level][lag];
    }
    return (level_moments){covariance[FH_SAME_BLOCK] * fh_square(sample->state->bins.width / weight) /
                               (2 * block_length(binned, level)),
                           covariance[FH_NEXT_BLOCK] / covariance[FH_SAME_BLOCK]};
}

/* The relative variance of tau_eff from one level, if its block sums are Gaussian. */
static double relative_variance(const fh_binned *binned, int level)
{
    return level < FH_BINNING_LEVELS
               ? 2 / binned->terms[level][FH_SAME_BLOCK] + 4 / binned->terms[level][FH_NEXT_BLOCK]
               : INFINITY;
}

static bool has_enough_blocks(const fh_binned *binned, int level)
{
    return relative_variance(binned, level) <= fh_square(largest_error);
}

/* Between neighbouring blocks of x relaxation times each. */
static double neighbour_correlation(double x)
{
    return fh_square(expm1(-x)) / (2 * (x + expm1(-x)));
}

/* Of the plain energy, as it was sampled. */
static double sampled_variance(const fh_sample *sample)
{
    double visits[FH_MAX_BINS], centre[FH_MAX_BINS];
    for (int k = 0; k < sample->state->bins.count; k++) {
        visits[k] = sample->total.bin[k][FH_SUM_1];
        centre[k] = fh_bin_centre(sample->state->bins, k);
    }
    const size_t bins = (size_t)sample->state->bins.count;
    return gsl_stats_wvariance_with_fixed_mean(visits, 1, centre, 1, bins,
                                               gsl_stats_wmean(visits, 1, centre, 1, bins));
}

/* It is read from neighbouring blocks that are about as long, as it is sharpest there. If even the shortest
 * are longer, their correlation is mostly noise, and the integrated time is the better guide. */
double fh_relaxation_time(const fh_sample *sample)
{
    const fh_binned *binned = sample->binned;
    if (!binned || !has_enough_blocks(binned, 0))
        return NAN;
    for (int level = 0; has_enough_blocks(binned, level); level++) {
        const level_moments moments = moments_of(sample, 0, level);
        double x = 0.8;
        if (moments.correlation > neighbour_correlation(x))
            continue;
        const double noise = level == 0 ? 2 / sqrt(binned->terms[0][FH_NEXT_BLOCK]) : 0;
        while (x < 1000 && neighbour_correlation(x) > moments.correlation - noise)
            x *= 1.01;
        const double integrated = moments.variance * (1 + 2 * moments.correlation) / sampled_variance(sample);
        return fmax(block_length(binned, level) / x, level == 0 && isfinite(integrated) ? integrated : 0);
    }
    return INFINITY;
}

/* tau_eff by the blocks of each level, with the correlation of neighbours added (Wallerberger, 2018). The
 * temperature is reached by a cubic through the four nearest series. False outside their range. */
static bool times_by_level(const fh_sample *sample, double beta, double *time)
{
    enum { NODES = 4 };
    const fh_binned *binned = sample->binned;
    const double *grid = binned->plan.beta;
    const int last = (int)binned->plan.series - 1;
    if (last < NODES || !(beta >= grid[1] && beta <= grid[last]))
        return false;
    int below = 1;
    while (grid[below + 1] < beta)
        below++;
    const int first = FH_MAX(1, FH_MIN(below - 1, last + 1 - NODES));
    const double place = below - first + (beta - grid[below]) / (grid[below + 1] - grid[below]);

    double log_time[FH_BINNING_LEVELS] = {0}, correlation[FH_BINNING_LEVELS] = {0};
    for (int node = 0; node < NODES; node++) {
        double share = 1;
        for (int other = 0; other < NODES; other++)
            share *= other == node ? 1 : (place - other) / (node - other);
        const double variance = fh_canonical(&sample->spectrum, grid[first + node]).variance;
        for (int level = 0; level < FH_BINNING_LEVELS; level++) {
            const level_moments moments = moments_of(sample, first + node, level);
            log_time[level] += share * log(moments.variance / variance);
            correlation[level] += share * moments.correlation;
        }
    }
    /* Taking out the measured mean costs each of the three terms one block. */
    for (int level = 0; level < FH_BINNING_LEVELS; level++)
        time[level] = exp(log_time[level]) * (1 + 2 * correlation[level]) /
                      (1 - 3 * block_length(binned, level) / sample->total.sweeps);
    return true;
}

/* The level of blocks of this length, which may be a fraction. */
static double level_of(const fh_binned *binned, double length)
{
    return fmax(0, log2(length / block_length(binned, 0)));
}

/* Blocks of x relaxation times miss exp(-x)/x of the tail, and have the relative error sqrt(6 x/n) in a run
 * of n relaxation times. This x makes the first a third of the second: x^3 exp(2 x) = 3 n/2. */
static double shortest_unbiased_block(double relaxation_times)
{
    return 1.5 * gsl_sf_lambert_W0(cbrt(1.5 * relaxation_times) / 1.5);
}

/* A slower mode that the plain energy hardly shows still makes longer blocks give a longer time. */
static double level_of_the_plateau(const fh_binned *binned, const double *time, double level)
{
    for (int longer = (int)level + 1; has_enough_blocks(binned, longer); longer++) {
        const double so_far = fmax(time[(int)level], time[(int)ceil(level)]);
        if (time[longer] * (1 - 3 * sqrt(relative_variance(binned, longer))) > so_far)
            level = longer + has_enough_blocks(binned, longer + 1);
    }
    return level;
}

/* Between two levels. Their covariance is the variance of the lower one. */
static fh_estimate blend(const fh_binned *binned, const double *time, double level)
{
    const int lower = (int)level, upper = (int)ceil(level);
    const double share = level - lower, value = time[lower] + share * (time[upper] - time[lower]);
    const double variance = relative_variance(binned, lower);
    return (fh_estimate){
        value, value * sqrt(variance + share * share * (relative_variance(binned, upper) - variance))};
}

fh_effective_time fh_effective_time_at(const fh_sample *sample, double beta, double energy_error)
{
    /* A variance from b blocks is itself uncertain by sqrt(2/(b - 1)). */
    const double sweeps = sample->total.sweeps,
                 by_jackknife =
                     fh_square(energy_error) * sweeps / (2 * fh_canonical(&sample->spectrum, beta).variance);
    fh_effective_time result = {
        .time = {by_jackknife, by_jackknife * sqrt(2 / (double)(fh_sample_blocks(sample) - 1))}};
    const fh_binned *binned = sample->binned;
    const double relaxation = fh_relaxation_time(sample);
    if (isnan(relaxation))
        return result;

    const double tail = level_of(binned, blocks_that_show_the_tail * relaxation),
                 level = isfinite(relaxation)
                             ? level_of(binned, shortest_unbiased_block(sweeps / relaxation) * relaxation)
                             : INFINITY,
                 longest = fmax(tail, level);
    double time[FH_BINNING_LEVELS];
    if (longest > FH_BINNING_LEVELS - 1 || !has_enough_blocks(binned, (int)longest) ||
        !isfinite(relative_variance(binned, (int)ceil(longest)))) {
        result.sweeps_needed = isfinite(relaxation) ? fmax(200 * relaxation, 2 * sweeps) : 10 * sweeps;
    } else if (times_by_level(sample, beta, time)) {
        const fh_estimate sharp = blend(binned, time, level_of_the_plateau(binned, time, level));
        /* A run that takes only milliseconds has fewer blocks in its binning than in its jackknife. */
        const bool sharper = level > 0 || sharp.error / sharp.value < result.time.error / result.time.value;
        result.time = sharp.value > 0 && isfinite(sharp.value) && sharper ? sharp : result.time;
    }
    return result;
}
