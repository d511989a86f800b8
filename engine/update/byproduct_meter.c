#include "update/byproduct_meter.h"

#include <gsl/gsl_math.h>
#include <math.h>
#include <string.h>

#include "model/spins.h"

fh_byproduct_meter fh_byproduct_meter_new(const fh_model *model, const fh_ensemble *ensemble,
                                          const fh_byproducts *byproducts, fh_arena *arena)
{
    fh_byproduct_meter meter = {.model = model, .ensemble = ensemble, .byproducts = byproducts};
    meter.separations = fh_separations(model->layers, meter.separation);
    for (int t = 0; t < byproducts->temperatures.count; t++) {
        meter.log_peak[t] = -INFINITY;
        for (int k = 0; k < ensemble->bins; k++)
            meter.log_peak[t] =
                fmax(meter.log_peak[t],
                     ensemble->entropy[k] - fh_bin_centre(ensemble, k) / byproducts->temperatures.value[t]);
    }
    if (byproducts->temperatures.count > 0) {
        meter.bonds = fh_bonds_new(model, arena);
        meter.size = FH_TAKE(arena, uint32_t, model->sites);
    }
    meter.wave =
        byproducts->structure_factor ? fh_arena_take(arena, model->layers, sizeof *meter.wave) : NULL;
    for (uint32_t n = 0; meter.wave && n < model->layers; n++) {
        meter.wave[n][0] = cos(2 * M_PI * n / model->layers);
        meter.wave[n][1] = sin(2 * M_PI * n / model->layers);
    }
    return meter;
}

/* The product of two simplex vectors, from the probability that their states are equal. */
static double simplex_product(int q, double equal)
{
    return (q * equal - 1) / (q - 1);
}

typedef double amplitudes[FH_SEPARATIONS][2];

/* Adds the waves of one site of each cell. Those of the sites before it are first shifted down to where they
 * lie. */
static void add_sublattice(const fh_byproduct_meter *meter, const void *spins, int site, size_t parts,
                           amplitudes *amplitude)
{
    const fh_model *model = meter->model;
    const size_t layer = model->sites / model->layers;
    for (int n = 0; site > 0 && n < meter->separations; n++) {
        const double angle = -2 * M_PI * meter->separation[n] * model->cell.rise / model->layers,
                     cosine = cos(angle), sine = sin(angle);
        for (size_t p = 0; p < parts; p++) {
            const double real = amplitude[p][n][0], imaginary = amplitude[p][n][1];
            amplitude[p][n][0] = cosine * real - sine * imaginary;
            amplitude[p][n][1] = sine * real + cosine * imaginary;
        }
    }
    double part[FH_MAX_STATES];
    uint32_t phase[FH_SEPARATIONS] = {0};
    for (size_t first = (size_t)site; first < model->sites; first += layer) {
        fh_spins[model->spin]->sum_layer(model, spins, first, layer, part);
        for (size_t p = 0; p < parts; p++)
            for (int n = 0; part[p] != 0 && n < meter->separations; n++)
                for (int axis = 0; axis < 2; axis++)
                    amplitude[p][n][axis] += part[p] * meter->wave[phase[n]][axis];
        for (int n = 0; n < meter->separations; n++)
            phase[n] =
                FH_MIN(phase[n] + meter->separation[n], phase[n] + meter->separation[n] - model->layers);
    }
}

/* g(k) = sum_ij C_ij exp(i k (z_i - z_j))/N, with C the correlation of two spins and k = 2 pi mode/L along
 * the last axis. */
static void measure_structure_factor(const fh_byproduct_meter *meter, const void *spins, double weight,
                                     double *sum)
{
    const fh_model *model = meter->model;
    double part[FH_MAX_STATES];
    amplitudes amplitude[FH_MAX_STATES];
    const fh_layer_sum kind = fh_spins[model->spin]->sum_layer(model, spins, 0, 0, part);
    memset(amplitude, 0, kind.parts * sizeof amplitude[0]);
    for (int site = 0; site < model->cell.sites; site++)
        add_sublattice(meter, spins, site, kind.parts, amplitude);
    for (int n = 0; n < meter->separations; n++) {
        double power = 0;
        for (size_t p = 0; p < kind.parts; p++)
            power += fh_square(amplitude[p][n][0]) + fh_square(amplitude[p][n][1]);
        sum[n] += weight * (kind.scale * power / model->sites - (n == 0 ? kind.offset * model->sites : 0));
    }
}

static void measure_correlations(const fh_byproduct_meter *meter, const uint8_t *spin, double weight,
                                 double *sum)
{
    const fh_model *model = meter->model;
    const uint32_t sites = model->sites, *root = meter->bonds.forest.parent;
    for (int n = 0; n < meter->separations; n++) {
        const uint32_t offset = meter->separation[n] * (sites / model->layers);
        uint32_t connected = 0, equal = 0;
        for (uint32_t i = 0; i < sites; i++) {
            const uint32_t j = FH_MIN(i + offset, i + offset - sites);
            connected += root[i] == root[j];
            equal += spin[i] == spin[j];
        }
        sum[FH_AT_CORRELATION + n] += weight * connected / sites;
        sum[FH_AT_DIRECT_CORRELATION + n] += weight * simplex_product(model->q, (double)equal / sites);
    }
}

/* The sweep's own clusters were built at beta(E), and reweighting those by the energy alone would be biased.
 * So new ones are built at the temperature itself. */
static void measure_clusters(fh_byproduct_meter *meter, fh_state *state, double beta, double weight,
                             double *sum)
{
    const fh_model *model = meter->model;
    uint32_t *root = meter->bonds.forest.parent, population[FH_MAX_STATES];
    fh_bonds_place(&meter->bonds, state->spin, beta, &state->random);
    memset(meter->size, 0, model->sites * sizeof *meter->size);
    for (uint32_t i = 0; i < model->sites; i++)
        meter->size[root[i] = root[root[i]]]++;
    for (uint32_t i = 0; i < model->sites; i++)
        if (meter->size[i] > 0) {
            sum[FH_AT_MOMENT] += weight * fh_square((double)meter->size[i] / model->sites);
            sum[FH_AT_SIZES + ilogb(meter->size[i])] += weight / model->sites;
        }
    double equal = 0;
    fh_count_states(model, state->spin, population);
    for (int s = 0; s < model->q; s++)
        equal += fh_square((double)population[s] / model->sites);
    sum[FH_AT_DIRECT_MOMENT] += weight * simplex_product(model->q, equal);
    sum[FH_AT_WEIGHT] += weight;
    measure_correlations(meter, state->spin, weight, sum);
}

void fh_measure_byproducts(fh_byproduct_meter *meter, fh_state *state, fh_measurement measurement,
                           double *sum)
{
    const fh_byproducts *byproducts = meter->byproducts;
    const double energy = measurement.energy;
    for (int t = 0; t < byproducts->temperatures.count; t++) {
        const double beta = 1 / byproducts->temperatures.value[t];
        const double weight = measurement.weight *
                              exp(fh_entropy(meter->ensemble, energy) - beta * energy - meter->log_peak[t]);
        if (weight > 1e-12)
            measure_clusters(meter, state, beta, weight, sum + fh_sums_at_temperature(t));
    }
    if (byproducts->structure_factor)
        measure_structure_factor(meter, state->spin, measurement.weight,
                                 sum + fh_sums_in_bin(byproducts, fh_bin_of(meter->ensemble, energy)));
}
