#include "model/spins.h"

#include <math.h>
#include <string.h>

#include "base/numeric.h"

enum { MARGIN = 128, STATES_COUNTED_BY_VECTOR = 24 };

uint8_t *fh_spins_new(const fh_model *model, fh_arena *arena)
{
    uint8_t *room = FH_TAKE(arena, uint8_t, model->sites + 2 * MARGIN);
    if (!room)
        return NULL;
    room[MARGIN + fh_ghost_site(model)] = FH_MAX_STATES;
    return room + MARGIN;
}

double fh_order_parameter(const fh_model *model, const uint32_t *population)
{
    uint32_t largest = 0;
    for (int state = 0; state < model->q; state++)
        largest = FH_MAX(largest, population[state]);
    return ((double)model->q * largest / model->sites - 1) / (model->q - 1);
}

void fh_count_states(const fh_model *model, const uint8_t *spin, uint32_t *population)
{
    if (model->q > STATES_COUNTED_BY_VECTOR) {
        memset(population, 0, (size_t)model->q * sizeof *population);
        for (uint32_t i = 0; i < model->sites; i++)
            population[spin[i]]++;
        return;
    }
    population[0] = model->sites;
    for (int state = 1; state < model->q; state++) {
        population[state] =
            FH_KERNELS(fh_spin_kernels, model->isa)->count_state(spin, model->sites, (uint8_t)state);
        population[0] -= population[state];
    }
}

fh_energy_meter fh_energy_meter_new(const fh_model *model, fh_arena *arena)
{
    return (fh_energy_meter){model, fh_transform_room_new(model, arena)};
}

/* Sec. III A: E = -(1/2N) sum_k J(k) sum_a |n_a(k)|^2, where n_a marks the spins in state a. The k = 0 term
 * follows exactly from the populations; the rest needs only the q - 1 simplex coordinates. */
static double long_range_energy(const fh_energy_meter *meter, const uint8_t *spin, const uint32_t *population)
{
    const fh_model *model = meter->model;
    const fh_spin_kernels *kernels = FH_KERNELS(fh_spin_kernels, model->isa);
    double uniform = 0, modulated = 0;
    for (int state = 0; state < model->q; state++)
        uniform += fh_square((double)population[state] / model->sites);
    if (uniform == 1)
        return model->scales.ground_energy;
    for (int axis = 1; axis < model->q; axis += 2) {
        kernels->project(spin, model->sites, axis, model->q, meter->room.signal);
        fh_transform(model, meter->room);
        modulated += kernels->power(meter->room.transform, model->far.spectrum, model->far.places);
    }
    return fmax(model->scales.ground_energy,
                model->scales.ground_energy * uniform - model->far.spectrum_unit * modulated / 2);
}

double fh_energy(const fh_energy_meter *meter, const uint8_t *spin, uint32_t *population)
{
    fh_count_states(meter->model, spin, population);
    const fh_model *model = meter->model;
    const fh_spin_kernels *kernels = FH_KERNELS(fh_spin_kernels, model->isa);
    if (model->kind == FH_GRAPH)
        return -model->graph.quantum * (double)kernels->aligned_quanta(&model->graph, spin);
    return model->kind == FH_LONG_RANGE ? long_range_energy(meter, spin, population)
                                        : -(double)kernels->aligned_links(&model->nearest, spin, NULL);
}
