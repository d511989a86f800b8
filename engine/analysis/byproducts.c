#include "analysis/byproducts.h"

#include <gsl/gsl_math.h>

#include "model/lattice.h"

typedef struct {
    const fh_byproducts *byproducts;
    double beta;
} request;

static void estimate_modes(const fh_sample *sample, const void *context, double *value)
{
    const request *asked = context;
    double probability[FH_MAX_BINS];
    fh_canonical_bins(&sample->spectrum, asked->beta, sample->state->bins.count, probability);
    for (size_t n = 0; n < FH_SEPARATIONS; n++) {
        value[n] = 0;
        for (int k = 0; k < sample->state->bins.count; k++)
            if (probability[k] > 0)
                value[n] += probability[k] *
                            sample->total.byproduct[fh_sums_in_bin(asked->byproducts, k) + n] /
                            sample->total.bin[k][FH_SUM_1];
    }
}

bool fh_structure_factor(const fh_sample *sample, const fh_byproducts *byproducts, double temperature,
                         fh_estimate estimate[FH_SEPARATIONS], fh_status *status)
{
    const request asked = {byproducts, 1 / temperature};
    return fh_estimate_by(FH_JACKKNIFE, sample, estimate_modes, &asked, FH_SEPARATIONS, estimate, status);
}

static void estimate_means(const fh_sample *sample, const void *context, double *value)
{

    const double *sum = sample->total.byproduct + fh_sums_at_temperature(*(const int64_t *)context);
    for (int n = 0; n < FH_SUMS_AT_TEMPERATURE; n++)
        value[n] = sum[n] / sum[FH_AT_WEIGHT];
}

bool fh_cluster_estimates(const fh_sample *sample, int64_t index,
                          fh_estimate estimate[FH_SUMS_AT_TEMPERATURE], fh_status *status)
{
    return fh_estimate_by(FH_JACKKNIFE, sample, estimate_means, &index, FH_SUMS_AT_TEMPERATURE, estimate,
                          status);
}

typedef struct {
    const fh_byproducts *byproducts;
    const double *temperature;
    size_t count;
    double wavenumber;
} lengths_request;

/* The second mode is the longest wave that fits. */
static void estimate_lengths(const fh_sample *sample, const void *context, double *value)
{
    const lengths_request *asked = context;
    for (size_t n = 0; n < asked->count; n++) {
        double power[FH_SEPARATIONS];
        estimate_modes(sample, &(request){asked->byproducts, 1 / asked->temperature[n]}, power);
        value[n] = sqrt(power[0] / power[1] - 1) / asked->wavenumber;
    }
}

bool fh_correlation_lengths(const fh_sample *sample, const fh_byproducts *byproducts,
                            const fh_model_spec *model, const double *temperature, size_t count,
                            fh_estimate *estimate, fh_status *status)
{
    const lengths_request asked = {byproducts, temperature, count,
                                   2 * sin(M_PI / fh_lattice_layers(model)) /
                                       fh_lattice_layer_spacing(model)};
    return fh_estimate_by(FH_JACKKNIFE, sample, estimate_lengths, &asked, count, estimate, status);
}
