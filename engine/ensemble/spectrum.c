#include "ensemble/spectrum.h"

#include <float.h>
#include <math.h>
#include <string.h>

/* The mean of a quantity on one line of a bin, from its sum and the sum that has one more power of x. */
static double on_line(const double *sum, fh_sum plain, double x, double lever)
{
    return (sum[plain] + lever * (sum[plain + 1] - sum[plain] * x)) / sum[FH_SUM_1];
}

void fh_spectrum_from_tally(fh_spectrum *spectrum, const fh_tally *tally, const fh_state *state,
                            const fh_scales *scales)
{
    spectrum->sites = scales->sites;
    spectrum->fixed_beta = fh_walks_in_term(scales) ? 1 / scales->term.temperature : 0;
    spectrum->count = 0;
    for (int k = 0; k < state->bins.count; k++) {
        const double *sum = tally->bin[k], weight = sum[FH_SUM_1];
        if (!(weight > 1e-6))
            continue;
        const double x = sum[FH_SUM_X] / weight, m = sum[FH_SUM_M] / weight, mm = sum[FH_SUM_MM] / weight;
        const double variance = sum[FH_SUM_XX] / weight - x * x;
        const int lines = variance > 1e-6 * fh_square(state->bins.width) ? 2 : 1; /* less is rounding */
        const bool m_is_sharp = mm - m * m < FLT_EPSILON * mm;
        for (int n = 0; n < lines; n++) {
            const double shift = lines == 1 ? 0 : (2 * n - 1) * sqrt(variance);
            const double lever = lines == 1 ? 0 : 1 / shift,
                         energy = fh_bin_centre(state->bins, k) + x + shift;
            const double order = m + lever * (sum[FH_SUM_MX] / weight - m * x);
            spectrum->line[spectrum->count++] =
                (fh_line){.energy = energy,
                          .log_weight = log(weight / lines) + fh_entropy_in_bin(state, k, energy),
                          .order = order,
                          .order_squared =
                              m_is_sharp ? order * order : mm + lever * (sum[FH_SUM_MMX] / weight - mm * x),
                          .order_fourth = on_line(sum, FH_SUM_M4, x, lever),
                          .bin = k,
                          .rest = on_line(sum, FH_SUM_REST, x, lever),
                          .rest_squared = on_line(sum, FH_SUM_REST_SQUARED, x, lever)};
        }
    }
}

void fh_spectrum_from_weights(fh_spectrum *spectrum, const fh_ensemble *ensemble, const double *occupied,
                              const fh_scales *scales)
{
    const fh_state *state = &ensemble->whole;
    fh_tally flat = {0};
    for (int k = 0; k < state->bins.flat; k++) {
        const double visits = flat.bin[k][FH_SUM_1] = occupied[k] > 0 ? ensemble->target[k] : 0;
        flat.bin[k][FH_SUM_XX] =
            visits * (fh_square(state->bins.width) - fh_square(scales->level_spacing)) / 12;
    }
    fh_spectrum_from_tally(spectrum, &flat, state, scales);
}

double fh_canonical_lines(const fh_spectrum *spectrum, double beta, double *probability)
{
    double largest = -INFINITY, total = 0;
    for (int n = 0; n < spectrum->count; n++) {
        probability[n] = spectrum->line[n].log_weight - beta * spectrum->line[n].energy;
        largest = FH_MAX(largest, probability[n]);
    }
    for (int n = 0; n < spectrum->count; n++)
        total += probability[n] = probability[n] - largest > -700 ? exp(probability[n] - largest) : 0;
    for (int n = 0; n < spectrum->count; n++)
        probability[n] /= total;
    return largest + log(total);
}

fh_averages fh_canonical(const fh_spectrum *spectrum, double beta)
{
    double probability[FH_COUNT(spectrum->line)], second = 0, fourth = 0, order_squared = 0;
    fh_averages mean = {.log_z = fh_canonical_lines(spectrum, beta, probability)};
    for (int n = 0; n < spectrum->count; n++)
        mean.energy += probability[n] * spectrum->line[n].energy;
    for (int n = 0; n < spectrum->count; n++) {
        const fh_line *line = &spectrum->line[n];
        mean.variance += probability[n] * fh_square(line->energy - mean.energy);
        second += probability[n] * fh_square(line->energy);
        fourth += probability[n] * fh_square(fh_square(line->energy));
        mean.order += probability[n] * line->order;
        order_squared += probability[n] * line->order_squared;
        mean.order_cumulant += probability[n] * line->order_fourth;
    }
    mean.order_cumulant /= fh_square(order_squared);
    const double fixed = spectrum->fixed_beta;
    mean.response[FH_CV] = (fixed > 0 ? fixed : beta * beta) * mean.variance / spectrum->sites;
    mean.response[FH_CHI] =
        (fixed > 0 ? fixed : beta) * spectrum->sites * fmax(0, order_squared - fh_square(mean.order));
    mean.response[FH_BINDER] = fourth / fh_square(second);
    return mean;
}

void fh_canonical_bins(const fh_spectrum *spectrum, double beta, int bins, double *probability)
{
    double of_line[FH_COUNT(spectrum->line)];
    fh_canonical_lines(spectrum, beta, of_line);
    memset(probability, 0, (size_t)bins * sizeof *probability);
    for (int n = 0; n < spectrum->count; n++)
        probability[spectrum->line[n].bin] += of_line[n];
}
