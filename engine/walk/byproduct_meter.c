#include "walk/byproduct_meter.h"

#include <gsl/gsl_math.h>
#include <math.h>
#include <string.h>

fh_byproduct_meter fh_byproduct_meter_new(const fh_model *model, const fh_state *state,
                                          const fh_byproducts *byproducts, fh_arena *arena)
{
    fh_byproduct_meter meter = {.model = model, .state = state, .byproducts = byproducts};
    meter.separations = fh_separations(model->layers, meter.separation);
    for (int t = 0; t < byproducts->temperatures.count; t++) {
        meter.log_peak[t] = -INFINITY;
        for (int k = 0; k < state->bins.count; k++)
            meter.log_peak[t] =
                fmax(meter.log_peak[t],
                     state->entropy[k] - fh_bin_centre(state->bins, k) / byproducts->temperatures.value[t]);
    }
    meter.clusters = byproducts->temperatures.count > 0 ? model->spin->new_clusters(model, arena) : NULL;
    meter.wave =
        byproducts->structure_factor ? fh_arena_take(arena, model->layers, sizeof *meter.wave) : NULL;
    for (uint32_t n = 0; meter.wave && n < model->layers; n++) {
        meter.wave[n][0] = cos(2 * M_PI * n / model->layers);
        meter.wave[n][1] = sin(2 * M_PI * n / model->layers);
    }
    return meter;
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
        const double angle = -2 * M_PI * meter->separation[n] *
                             (model->cell.height[site] - model->cell.height[site - 1]) / model->layers,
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
        model->spin->sum_layer(model, spins, first, layer, part);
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
    const fh_layer_sum kind = model->spin->sum_layer(model, spins, 0, 0, part);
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

void fh_measure_byproducts(fh_byproduct_meter *meter, fh_microstate *now, fh_measurement measurement,
                           double *sum)
{
    const fh_byproducts *byproducts = meter->byproducts;
    const double energy = measurement.energy;
    for (int t = 0; t < byproducts->temperatures.count; t++) {
        const double beta = 1 / byproducts->temperatures.value[t];
        const double weight =
            measurement.weight * exp(fh_entropy(meter->state, energy) - beta * energy - meter->log_peak[t]);
        if (weight > 1e-12)
            meter->model->spin->measure_clusters(meter->clusters, now->spin, beta, weight,
                                                 sum + fh_sums_at_temperature(t), &now->random);
    }
    if (byproducts->structure_factor)
        measure_structure_factor(meter, now->spin, measurement.weight,
                                 sum + fh_sums_in_bin(byproducts, fh_bin_of(meter->state->bins, energy)));
}
