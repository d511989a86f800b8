#include "ensemble/binning.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "ensemble/spectrum.h"

/* Temperatures are placed by the length s = integral of sd(E) d beta, in which tau_eff varies on a scale
 * of 1. They are `finest_spacing` apart within `core_length` of the peak, and further apart in proportion
 * beyond. */
static const double finest_spacing = 0.35, core_length = 4;

/* Goes from `beta` towards `limit` by the length `distance`, or less if the limit comes first. Returns the
 * length covered. A frozen system has no variance, so one spin flip is added to it. */
static double advance(const fh_spectrum *spectrum, const fh_scales *scales, double *beta, double limit,
                      double distance)
{
    double covered = 0;
    while (covered < distance && *beta != limit) {
        const double deviation = hypot(sqrt(fh_canonical(spectrum, *beta).variance), scales->site_coupling);
        const double step = fmin(distance - covered + 1e-9, finest_spacing + covered / 16);
        const double next = fh_clamp(limit, *beta - step / deviation, *beta + step / deviation);
        covered += step;
        *beta = next;
    }
    return covered;
}

fh_binning_plan fh_binning_plan_for(const fh_ensemble *ensemble, const fh_scales *scales,
                                    int64_t shortest_block)
{
    const fh_state *state = &ensemble->whole;
    double limit[2];
    fh_spectrum spectrum;
    fh_peak peak[FH_RESPONSES];
    fh_spectrum_from_weights(&spectrum, ensemble, ensemble->target, scales);
    fh_find_peaks(&spectrum, scales, peak);

    /* A canonical run has one slope, and bins that span 14 deviations. It can be reweighted by four. */
    const double margin = 4 * 14 / (state->bins.count * state->bins.width);
    gsl_stats_minmax(&limit[0], &limit[1], state->slope, 1, (size_t)state->bins.flat);
    limit[0] = fmax(0, limit[0] - margin);
    limit[1] = fmax(0, limit[1]) + margin;
    const double centre = fh_clamp(peak[FH_CV].beta, limit[0], limit[1]);

    double reach[2];
    for (int side = 0; side < 2; side++)
        reach[side] =
            asinh(advance(&spectrum, scales, &(double){centre}, limit[side], INFINITY) / core_length);
    const double step = fmax(finest_spacing / core_length, (reach[0] + reach[1]) / (FH_MAX_SERIES - 2));
    const int count[2] = {(int)(reach[0] / step), (int)(reach[1] / step)};

    fh_binning_plan plan = {.shortest_block = shortest_block, .series = 2 + count[0] + count[1]};
    double *middle = &plan.beta[1 + count[0]];
    for (int side = 0; side < 2; side++) {
        double beta = *middle = centre;
        for (int n = 1; n <= count[side]; n++) {
            advance(&spectrum, scales, &beta, limit[side],
                    core_length * (sinh(n * step) - sinh((n - 1) * step)));
            middle[side ? n : -n] = beta;
        }
    }
    return plan;
}

fh_reweighting *fh_reweighting_new(const fh_binning_plan *plan, const fh_state *state)
{
    const double negligible = -70; /* smaller weights would make subnormal products, which are slow */
    fh_reweighting *table = calloc(1, sizeof *table + (size_t)state->bins.count * sizeof table->weight[0]);
    for (int n = 0; table && n < plan->series; n++) {
        double log_weight[FH_MAX_BINS], highest = -INFINITY, sum = 0;
        for (int k = 0; k < state->bins.count; k++) {
            log_weight[k] = n > 0 ? state->entropy[k] - plan->beta[n] * k * state->bins.width : 0;
            highest = fmax(highest, log_weight[k]);
        }
        for (int k = 0; k < state->bins.count; k++) {
            const double weight = log_weight[k] - highest > negligible ? exp(log_weight[k] - highest) : 0;
            table->weight[k][n] = weight;
            table->reference[n] += weight * k;
            sum += weight;
        }
        table->reference[n] /= sum;
    }
    return table;
}

void fh_binning_add(fh_binning *binning, const fh_state *state, fh_measurement measurement)
{
    const int bin = fh_bin_of(state->bins, measurement.energy);
    binning->under_way[bin][0] += measurement.weight;
    binning->under_way[bin][1] += measurement.weight * (measurement.energy - fh_bin_centre(state->bins, bin));
}

typedef double block_sums[2][FH_MAX_SERIES];

static void add_products(fh_binning *binning, int level, int lag, block_sums a, block_sums b)
{
    double(*product)[FH_MAX_SERIES] = binning->product[level][lag];
    binning->terms[level][lag]++;
    for (int n = 0; n < FH_MAX_SERIES; n++) {
        product[FH_WW][n] += a[0][n] * b[0][n];
        product[FH_WV][n] += a[0][n] * b[1][n] + a[1][n] * b[0][n];
        product[FH_VV][n] += a[1][n] * b[1][n];
    }
}

void fh_binning_close_block(fh_binning *binning, const fh_state *state, const fh_reweighting *table)
{
    block_sums block = {{0}};
    for (int k = 0; k < state->bins.count; k++) {
        const double visits = binning->under_way[k][0];
        if (visits == 0)
            continue;
        const double energy = visits * k + binning->under_way[k][1] / state->bins.width;
        binning->under_way[k][0] = binning->under_way[k][1] = 0;
        for (int n = 0; n < FH_MAX_SERIES; n++) {
            block[0][n] += table->weight[k][n] * visits;
            block[1][n] += table->weight[k][n] * energy;
        }
    }
    for (int n = 0; n < FH_MAX_SERIES; n++) {
        block[1][n] -= table->reference[n] * block[0][n];
        binning->total[0][n] += block[0][n];
        binning->total[1][n] += block[1][n];
    }
    /* Every second block of a level makes, with the one before, a block of the next. */
    int64_t number = ++binning->blocks;
    for (int level = 0; level < FH_BINNING_LEVELS; level++, number /= 2) {
        add_products(binning, level, FH_SAME_BLOCK, block, block);
        if (number > 1)
            add_products(binning, level, FH_NEXT_BLOCK, block, binning->last[level]);
        for (int part = 0; part < 2; part++)
            for (int n = 0; n < FH_MAX_SERIES; n++) {
                const double before = binning->last[level][part][n];
                binning->last[level][part][n] = block[part][n];
                block[part][n] += before;
            }
        if (number % 2 == 1)
            break;
    }
}

void fh_binned_gather(fh_binned *binned, const fh_binning *const *walker, size_t walkers)
{
    *binned = (fh_binned){.plan = binned->plan};
    for (size_t w = 0; w < walkers; w++) {
        for (int n = 0; n < FH_MAX_SERIES; n++) {
            binned->total[0][n] += walker[w]->total[0][n];
            binned->total[1][n] += walker[w]->total[1][n];
        }
        for (int level = 0; level < FH_BINNING_LEVELS; level++)
            for (int lag = 0; lag < FH_LAGS && walker[w]->terms[level][lag] > 0; lag++) {
                binned->terms[level][lag] += walker[w]->terms[level][lag];
                for (int p = 0; p < FH_PRODUCTS; p++)
                    for (int n = 0; n < FH_MAX_SERIES; n++)
                        binned->product[level][lag][p][n] += (float)walker[w]->product[level][lag][p][n];
            }
    }
}

void fh_binning_take_over(fh_binning *binning, const fh_binned *binned)
{
    memcpy(binning->terms, binned->terms, sizeof binning->terms);
    memcpy(binning->total, binned->total, sizeof binning->total);
    for (int level = 0; level < FH_BINNING_LEVELS; level++)
        for (int lag = 0; lag < FH_LAGS; lag++)
            for (int p = 0; p < FH_PRODUCTS; p++)
                for (int n = 0; n < FH_MAX_SERIES; n++)
                    binning->product[level][lag][p][n] = binned->product[level][lag][p][n];
}
