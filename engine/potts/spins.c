#include "potts/spins.h"

#include <string.h>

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

double fh_order_of(const fh_model *model, const uint8_t *spin)
{
    uint32_t population[FH_MAX_STATES];
    fh_count_states(model, spin, population);
    return fh_order_parameter(model, population);
}
