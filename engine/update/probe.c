#include "update/probe.h"

#include <gsl/gsl_math.h>
#include <math.h>
#include <string.h>

#include "model/spins.h"

fh_probe fh_probe_new(const fh_model *model, const fh_ensemble *ensemble, const fh_extras *extras,
                      fh_arena *arena)
{
    fh_probe probe = {.model = model, .ensemble = ensemble, .extras = extras};
    probe.separations = fh_separations(model->size, probe.separation);
    for (int t = 0; t < extras->temperatures.count; t++) {
        probe.log_peak[t] = -INFINITY;
        for (int k = 0; k < ensemble->bins; k++)
            probe.log_peak[t] =
                fmax(probe.log_peak[t],
                     ensemble->entropy[k] - fh_bin_centre(ensemble, k) / extras->temperatures.value[t]);
    }
    if (extras->temperatures.count > 0) {
        probe.bonds = fh_bonds_new(model, arena);
        probe.size = FH_TAKE(arena, uint32_t, model->sites);
    }
    probe.wave = extras->structure_factor ? fh_arena_take(arena, model->size, sizeof *probe.wave) : NULL;
    for (uint32_t n = 0; probe.wave && n < model->size; n++) {
        probe.wave[n][0] = cos(2 * M_PI * n / model->size);
        probe.wave[n][1] = sin(2 * M_PI * n / model->size);
    }
    return probe;
}

/* The product of two simplex vectors, from the probability that their states are equal. */
static double simplex_product(int q, double equal)
{
    return (q * equal - 1) / (q - 1);
}

/* g(k) = |sum_i S_i exp(i k z_i)|^2/N for unit simplex vectors, with k = 2 pi mode/L along the last axis. */
static double structure_factor(const fh_probe *probe, const uint8_t *spin, uint32_t mode)
{
    const fh_model *model = probe->model;
    const uint32_t layer = model->sites / model->size;
    double amplitude[FH_MAX_STATES][2], power = 0;
    memset(amplitude, 0, (size_t)model->q * sizeof amplitude[0]);
    for (uint32_t i = 0, phase = 0; i < model->sites;
         phase = FH_MIN(phase + mode, phase + mode - model->size))
        for (const uint32_t end = i + layer; i < end; i++) {
            amplitude[spin[i]][0] += probe->wave[phase][0];
            amplitude[spin[i]][1] += probe->wave[phase][1];
        }
    for (int state = 0; state < model->q; state++)
        power += fh_square(amplitude[state][0]) + fh_square(amplitude[state][1]);
    return (model->q * power / model->sites - (mode == 0 ? model->sites : 0)) / (model->q - 1);
}

static void measure_correlations(const fh_probe *probe, const uint8_t *spin, double weight, double *sum)
{
    const fh_model *model = probe->model;
    const uint32_t sites = model->sites, *root = probe->bonds.parent;
    for (int n = 0; n < probe->separations; n++) {
        const uint32_t offset = probe->separation[n] * (sites / model->size);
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
static void measure_clusters(fh_probe *probe, fh_state *state, double beta, double weight, double *sum)
{
    const fh_model *model = probe->model;
    uint32_t *root = probe->bonds.parent, population[FH_MAX_STATES];
    fh_bonds_place(&probe->bonds, state->spin, beta, &state->random);
    memset(probe->size, 0, model->sites * sizeof *probe->size);
    for (uint32_t i = 0; i < model->sites; i++)
        probe->size[root[i] = root[root[i]]]++;
    for (uint32_t i = 0; i < model->sites; i++)
        if (probe->size[i] > 0) {
            sum[FH_AT_MOMENT] += weight * fh_square((double)probe->size[i] / model->sites);
            sum[FH_AT_SIZES + ilogb(probe->size[i])] += weight / model->sites;
        }
    double equal = 0;
    fh_count_states(model, state->spin, population);
    for (int s = 0; s < model->q; s++)
        equal += fh_square((double)population[s] / model->sites);
    sum[FH_AT_DIRECT_MOMENT] += weight * simplex_product(model->q, equal);
    sum[FH_AT_WEIGHT] += weight;
    measure_correlations(probe, state->spin, weight, sum);
}

void fh_probe_measure(fh_probe *probe, fh_state *state, fh_measurement measurement, double *sum)
{
    const fh_extras *extras = probe->extras;
    const double energy = measurement.energy;
    for (int t = 0; t < extras->temperatures.count; t++) {
        const double beta = 1 / extras->temperatures.value[t];
        const double weight = measurement.weight *
                              exp(fh_entropy(probe->ensemble, energy) - beta * energy - probe->log_peak[t]);
        if (weight > 1e-12)
            measure_clusters(probe, state, beta, weight, sum + fh_sums_at_temperature(t));
    }
    for (int n = 0; extras->structure_factor && n < probe->separations; n++)
        sum[fh_sums_in_bin(extras, fh_bin_of(probe->ensemble, energy)) + (size_t)n] +=
            measurement.weight * structure_factor(probe, state->spin, probe->separation[n]);
}
