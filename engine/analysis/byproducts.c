#include "analysis/byproducts.h"

#include <gsl/gsl_math.h>

#include "model/lattice.h"

void fh_structure_factor(const fh_sample *sample, const void *context, double *value)
{
    const fh_byproduct_request *asked = context;
    double probability[FH_MAX_BINS];
    fh_canonical_bins(&sample->spectrum, 1 / *asked->temperature, sample->state->bins.count, probability);
    for (size_t n = 0; n < FH_SEPARATIONS; n++) {
        value[n] = 0;
        for (int k = 0; k < sample->state->bins.count; k++)
            if (probability[k] > 0)
                value[n] += probability[k] *
                            sample->total.byproduct[fh_sums_in_bin(asked->byproducts, k) + n] /
                            sample->total.bin[k][FH_SUM_1];
    }
}

void fh_correlation_lengths(const fh_sample *sample, const void *context, double *value)
{
    const fh_byproduct_request *asked = context;
    const double wavenumber =
        2 * sin(M_PI / fh_lattice_layers(asked->model)) / fh_lattice_layer_spacing(asked->model);
    for (size_t n = 0; n < asked->count; n++) {
        double power[FH_SEPARATIONS];
        fh_structure_factor(
            sample, &(fh_byproduct_request){asked->byproducts, asked->temperature + n, .count = 1}, power);
        value[n] =
            sqrt(power[0] / power[1] - 1) / wavenumber; /* the second mode is the longest wave that fits */
    }
}

void fh_cluster_means(const fh_sample *sample, const void *context, double *value)
{
    const fh_byproduct_request *asked = context;
    const fh_list *own = &asked->byproducts->temperatures;
    int64_t index = 0;
    while (index + 1 < own->count && own->value[index] != *asked->temperature)
        index++;
    const double *sum = sample->total.byproduct + fh_sums_at_temperature(index);
    for (int n = 0; n < FH_SUMS_AT_TEMPERATURE; n++)
        value[n] = sum[n] / sum[FH_AT_WEIGHT];
}
