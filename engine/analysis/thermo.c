#include "analysis/thermo.h"

#include <float.h>
#include <gsl/gsl_fit.h>

#include "analysis/autocorrelation.h"
#include "analysis/coverage.h"

bool fh_is_absolute(const fh_sample *sample)
{
    return fh_sees_all(sample->state, sample->scales) && sample->spectrum.count > 0 &&
           isnan(fh_cut_at(sample, 0));
}

static double log_normalisation(const fh_sample *sample)
{
    return sample->scales->sites * log(sample->scales->spin.states) -
           fh_canonical(&sample->spectrum, 0).log_z;
}

/* The second derivative of the free energy density by the gradient of a twist. The current's square has a
 * long tail, so all the data must hold some hundreds of measurements that count at this temperature. */
static double helicity_modulus(const fh_sample *sample, double beta)
{
    const double fewest = 200, unit = sample->scales->typical_coupling;
    if (!(sample->scales->twist_area > 0))
        return NAN;
    double probability[FH_MAX_BINS], weight = 0, squares = 0, response = 0;
    fh_canonical_bins(&sample->spectrum, beta, sample->state->bins.count, probability);
    for (int k = 0; k < sample->state->bins.count; k++) {
        const double *sum = sample->total.bin[k],
                     factor = probability[k] > 0 ? probability[k] / sum[FH_SUM_1] : 0;
        weight += factor * sum[FH_SUM_TWISTS];
        squares += factor * factor * sum[FH_SUM_TWISTS];
        response += factor * (sum[FH_SUM_STIFFNESS] - beta * unit * sum[FH_SUM_CURRENT_SQUARED]);
    }
    return sample->is_resample || weight * weight >= fewest * squares
               ? unit * response / weight / sample->scales->twist_area
               : NAN;
}

typedef struct {
    const double *temperature;
    size_t count;
    bool absolute;
} request;

static void estimate_averages(const fh_sample *sample, const void *context, double *value)
{
    const request *asked = context;
    const double sites = sample->scales->sites;
    const double normalisation = asked->absolute ? log_normalisation(sample) : NAN;
    for (size_t n = 0; n < asked->count; n++, value += FH_OBSERVABLES) {
        const double temperature = asked->temperature[n];
        const fh_averages mean = fh_canonical(&sample->spectrum, 1 / temperature);
        value[FH_ENERGY] = mean.energy / sites;
        value[FH_FREE_ENERGY] = -temperature * (mean.log_z + normalisation) / sites;
        value[FH_ENTROPY] = (value[FH_ENERGY] - value[FH_FREE_ENERGY]) / temperature;
        value[FH_SPECIFIC_HEAT] = mean.response[FH_CV];
        value[FH_MAGNETIZATION] = mean.order;
        value[FH_SUSCEPTIBILITY] = mean.response[FH_CHI];
        value[FH_CUMULANT] = mean.response[FH_BINDER];
        value[FH_ORDER_CUMULANT] = mean.order_cumulant;
        value[FH_HELICITY] = helicity_modulus(sample, 1 / temperature);
        value[FH_ENERGY_TIME] = NAN; /* until the error of the energy is known */
    }
}

/* The sums of m and its powers are stored in single precision. Deep in the ordered phase their rounding is
 * larger than the fluctuations, and no resample shows it. */
static void add_rounding(const fh_scales *scales, double temperature, fh_estimate *row)
{
    const double order = row[FH_MAGNETIZATION].value, rounding = FLT_EPSILON / 2;
    row[FH_SUSCEPTIBILITY].error =
        hypot(row[FH_SUSCEPTIBILITY].error, rounding * order * order * scales->sites / temperature);
    row[FH_ORDER_CUMULANT].error = hypot(row[FH_ORDER_CUMULANT].error, rounding);
    row[FH_MAGNETIZATION].error = hypot(row[FH_MAGNETIZATION].error, rounding * order / 2);
}

/* A variance is <x^2> - <x>^2. Where that is stationary, as between two equally likely levels, the jackknife
 * sees no error, and what is left is the scatter of the square of the error of <x>. */
static void add_second_order(const fh_scales *scales, double temperature, fh_estimate *row)
{
    const double factor = sqrt(2) * scales->sites / temperature;
    row[FH_SUSCEPTIBILITY].error =
        hypot(row[FH_SUSCEPTIBILITY].error, factor * fh_square(row[FH_MAGNETIZATION].error));
    row[FH_SPECIFIC_HEAT].error =
        hypot(row[FH_SPECIFIC_HEAT].error, factor * fh_square(row[FH_ENERGY].error) / temperature);
}

bool fh_thermodynamics(const fh_sample *sample, const double *temperature, size_t count,
                       fh_estimate *estimate, fh_status *status)
{
    const request asked = {temperature, count, fh_is_absolute(sample)};
    if (!fh_estimate_by(FH_JACKKNIFE, sample, estimate_averages, &asked, count * FH_OBSERVABLES, estimate,
                        status))
        return false;
    for (size_t n = 0; !sample->is_resample && n < count; n++, estimate += FH_OBSERVABLES) {
        estimate[FH_ENERGY_TIME] = fh_effective_time_at(sample, 1 / temperature[n],
                                                        estimate[FH_ENERGY].error * sample->scales->sites)
                                       .time;
        add_second_order(sample->scales, temperature[n], estimate);
        add_rounding(sample->scales, temperature[n], estimate);
    }
    return true;
}

typedef struct {
    double beta;
    bool absolute;
    const fh_sample *all_data;
} bin_request;

static double local_slope(const double (*row)[FH_BIN_COLUMNS], int bins, int centre, int reach)
{
    double energy[FH_MAX_BINS], ln_g[FH_MAX_BINS], slope, unused[5];
    size_t count = 0;
    for (int k = FH_MAX(0, centre - reach); k < bins && k <= centre + reach; k++) {
        energy[count] = row[k][FH_BIN_ENERGY];
        ln_g[count] = row[k][FH_BIN_LN_G] - row[centre][FH_BIN_LN_G];
        count += isfinite(ln_g[count]) != 0;
    }
    gsl_fit_linear(energy, 1, ln_g, 1, count, unused, &slope, unused + 1, unused + 2, unused + 3, unused + 4);
    return slope;
}

/* The mean over the sweeps of ln(visits/all visits). Taking it out spreads the error of ln g evenly. */
static double mean_log_share(const fh_sample *sample, const fh_tally *tally)
{
    double sum = 0, weight = 0;
    for (int k = 0; k < sample->state->bins.count; k++)
        if (tally->bin[k][FH_SUM_1] > 1e-6) {
            sum += sample->total.bin[k][FH_SUM_1] *
                   log(tally->bin[k][FH_SUM_1] / sample->total.bin[k][FH_SUM_1]);
            weight += sample->total.bin[k][FH_SUM_1];
        }
    return sum / weight;
}

static void estimate_bins(const fh_sample *sample, const void *context, double *value)
{
    const bin_request *asked = context;
    const fh_state *state = sample->state;
    double(*row)[FH_BIN_COLUMNS] = (double(*)[FH_BIN_COLUMNS])value;
    double probability[FH_MAX_BINS], weight = 0, highest = 0;
    fh_canonical_bins(&asked->all_data->spectrum, asked->beta, state->bins.count, probability);
    for (int k = 0; k < state->bins.count; k++) {
        weight += sample->total.bin[k][FH_SUM_1];
        highest = fmax(highest, probability[k]);
    }
    fh_canonical_bins(&sample->spectrum, asked->beta, state->bins.count, probability);
    const double normalisation = asked->absolute ? log_normalisation(sample)
                                                 : -asked->all_data->spectrum.line[0].log_weight -
                                                       mean_log_share(asked->all_data, &sample->total);
    for (int k = 0; k < state->bins.count; k++) {
        const double *sum = sample->total.bin[k], *all = asked->all_data->total.bin[k],
                     visits = sum[FH_SUM_1] > 1e-6 ? sum[FH_SUM_1] : NAN;
        /* The energy is that of all the data, so that the error of ln g is one at a fixed energy. */
        const double energy = fh_bin_centre(state->bins, k) + all[FH_SUM_X] / all[FH_SUM_1];
        row[k][FH_BIN_ENERGY] = energy;
        row[k][FH_BIN_LN_G] = log(visits) + fh_entropy_in_bin(state, k, energy) + normalisation;
        row[k][FH_BIN_LN_P] = log(probability[k] / highest);
        row[k][FH_BIN_SHARE] = sum[FH_SUM_1] / weight;
        row[k][FH_BIN_ACCEPTANCE] = sum[FH_SUM_ACCEPTED] / visits;
        row[k][FH_BIN_ORDER] = sum[FH_SUM_M] / visits;
    }
    const int reach = (int)fmax(2, 1.5 * sample->scales->site_coupling / state->bins.width);
    for (int k = 0; k < state->bins.count; k++)
        row[k][FH_BIN_BETA] =
            local_slope((const double(*)[FH_BIN_COLUMNS])value, state->bins.count, k, reach);
}

bool fh_microcanonical(const fh_sample *sample, double temperature, fh_estimate *estimate, fh_status *status)
{
    const bin_request asked = {1 / temperature, fh_is_absolute(sample), sample};
    return fh_estimate_by(FH_JACKKNIFE, sample, estimate_bins, &asked,
                          (size_t)sample->state->bins.count * FH_BIN_COLUMNS, estimate, status);
}
