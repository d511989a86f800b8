#include "analysis/thermo.h"

#include <float.h>
#include <gsl/gsl_fit.h>

#include "analysis/autocorrelation.h"
#include "analysis/coverage.h"

bool fh_is_absolute(const fh_sample *sample)
{
    return !fh_walks_in_term(sample->scales) && fh_sees_all(sample->state, sample->scales) &&
           sample->spectrum.count > 0 && isnan(fh_cut_at(sample, 0));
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
    const double *control;
    size_t count;
    bool absolute;
} request;

static double temperature_at(const fh_scales *scales, double control)
{
    return fh_walks_in_term(scales) ? scales->term.temperature : control;
}

/* On each line E is a known function of X, plus T times a rest that scatters. */
static void add_the_rest(const fh_sample *sample, double control, double *value)
{
    const fh_scales *scales = sample->scales;
    const fh_spectrum *spectrum = &sample->spectrum;
    const double temperature = scales->term.temperature;
    double probability[FH_COUNT(spectrum->line)], energy[FH_COUNT(spectrum->line)], mean = 0, variance = 0;
    fh_canonical_lines(spectrum, fh_beta_of_control(scales, control), probability);
    for (int n = 0; n < spectrum->count; n++) {
        const fh_line *line = &spectrum->line[n];
        energy[n] = scales->term.sign * control * line->energy + fh_baseline_of_rest(scales, line->energy) +
                    temperature * line->rest;
        mean += probability[n] * energy[n];
    }
    for (int n = 0; n < spectrum->count; n++)
        variance += probability[n] * (fh_square((energy[n] - mean) / temperature) +
                                      spectrum->line[n].rest_squared - fh_square(spectrum->line[n].rest));
    value[FH_TERM] = value[FH_ENERGY];
    value[FH_TERM_SUSCEPTIBILITY] = value[FH_SPECIFIC_HEAT];
    value[FH_ENERGY] = mean / scales->sites;
    value[FH_SPECIFIC_HEAT] = fmax(0, variance) / scales->sites;
    value[FH_CUMULANT] = NAN;
}

static void estimate_averages(const fh_sample *sample, const void *context, double *value)
{
    const request *asked = context;
    const double sites = sample->scales->sites;
    const double normalisation = asked->absolute ? log_normalisation(sample) : NAN;
    for (size_t n = 0; n < asked->count; n++, value += FH_OBSERVABLES) {
        const double temperature = temperature_at(sample->scales, asked->control[n]);
        const fh_averages mean =
            fh_canonical(&sample->spectrum, fh_beta_of_control(sample->scales, asked->control[n]));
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
        value[FH_TERM] = value[FH_TERM_SUSCEPTIBILITY] = NAN;
        if (fh_walks_in_term(sample->scales))
            add_the_rest(sample, asked->control[n], value);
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
    row[FH_TERM_SUSCEPTIBILITY].error =
        hypot(row[FH_TERM_SUSCEPTIBILITY].error, factor * fh_square(row[FH_TERM].error));
}

/* A walk in a term is canonical in all else. Where that is nearly frozen, n measurements miss the excitations
 * that are rarer than 1/n, which cost some T ln n and turn a few spins. No resample shows them. */
static void add_unseen_excitations(const fh_sample *sample, double control, fh_estimate *row)
{
    const double sites = sample->scales->sites, temperature = sample->scales->term.temperature;
    double probability[FH_MAX_BINS], rarity = 0;
    fh_canonical_bins(&sample->spectrum, fh_beta_of_control(sample->scales, control),
                      sample->state->bins.count, probability);
    for (int k = 0; k < sample->state->bins.count; k++)
        rarity += fh_square(probability[k]) / fmax(1, sample->total.bin[k][FH_SUM_1]);
    const double cost = 1 - log(rarity), step = fmin(1, 4 / sites),
                 order_squared = fh_square(row[FH_MAGNETIZATION].value) +
                                 row[FH_SUSCEPTIBILITY].value * temperature / sites;
    const double effect[FH_OBSERVABLES] = {[FH_ENERGY] = temperature * cost / sites,
                                           [FH_SPECIFIC_HEAT] = cost * cost / sites,
                                           [FH_MAGNETIZATION] = step,
                                           [FH_SUSCEPTIBILITY] = step * step * sites / temperature,
                                           [FH_ORDER_CUMULANT] = 2 * row[FH_ORDER_CUMULANT].value * step *
                                                                 step / order_squared};
    for (int n = 0; n < FH_OBSERVABLES; n++)
        row[n].error = hypot(row[n].error, rarity * effect[n]);
}

bool fh_thermodynamics(const fh_sample *sample, const double *control, size_t count, fh_estimate *estimate,
                       fh_status *status)
{
    const request asked = {control, count, fh_is_absolute(sample)};
    if (!fh_estimate_by(FH_JACKKNIFE, sample, estimate_averages, &asked, count * FH_OBSERVABLES, estimate,
                        status))
        return false;
    for (size_t n = 0; !sample->is_resample && n < count; n++, estimate += FH_OBSERVABLES) {
        const fh_scales *scales = sample->scales;
        const double error = estimate[fh_walks_in_term(scales) ? FH_TERM : FH_ENERGY].error * scales->sites;
        estimate[FH_ENERGY_TIME] =
            fh_effective_time_at(sample, fh_beta_of_control(scales, control[n]), error).time;
        add_second_order(scales, temperature_at(scales, control[n]), estimate);
        add_rounding(scales, temperature_at(scales, control[n]), estimate);
        if (fh_walks_in_term(scales))
            add_unseen_excitations(sample, control[n], estimate);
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

/* Far tails would underflow as probabilities. */
static void log_probabilities(const fh_spectrum *spectrum, double beta, int bins, double *of_bin)
{
    double unused[FH_COUNT(spectrum->line)];
    const double log_z = fh_canonical_lines(spectrum, beta, unused);
    for (int k = 0; k < bins; k++)
        of_bin[k] = -INFINITY;
    for (const fh_line *line = spectrum->line; line < spectrum->line + spectrum->count; line++) {
        const double own = line->log_weight - beta * line->energy - log_z, other = of_bin[line->bin];
        of_bin[line->bin] = fmax(own, other) + log1p(exp(-fabs(own - other)));
    }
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
    double log_probability[FH_MAX_BINS];
    log_probabilities(&sample->spectrum, asked->beta, state->bins.count, log_probability);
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
        row[k][FH_BIN_LN_PROBABILITY] = log_probability[k];
        row[k][FH_BIN_SHARE] = sum[FH_SUM_1] / weight;
        row[k][FH_BIN_ACCEPTANCE] = sum[FH_SUM_ACCEPTED] / visits;
        row[k][FH_BIN_ORDER] = sum[FH_SUM_M] / visits;
    }
    const int reach = (int)fmax(2, 1.5 * sample->scales->site_coupling / state->bins.width);
    for (int k = 0; k < state->bins.count; k++)
        row[k][FH_BIN_BETA] =
            local_slope((const double(*)[FH_BIN_COLUMNS])value, state->bins.count, k, reach);
}

bool fh_microcanonical(const fh_sample *sample, double control, fh_estimate *estimate, fh_status *status)
{
    const bin_request asked = {fh_beta_of_control(sample->scales, control), fh_is_absolute(sample), sample};
    return fh_estimate_by(FH_JACKKNIFE, sample, estimate_bins, &asked,
                          (size_t)sample->state->bins.count * FH_BIN_COLUMNS, estimate, status);
}
