#include "potts/spins.h"

#include <string.h>

enum { MARGIN = 128, STATES_COUNTED_BY_VECTOR = 24 };

void *fh_spins_new(const fh_model *model, fh_arena *arena)
{
    uint8_t *room = FH_TAKE(arena, uint8_t, model->sites + 2 * MARGIN);
    if (!room)
        return NULL;
    room[MARGIN + fh_ghost_site(model)] = FH_MAX_STATES;
    return room + MARGIN;
}

size_t fh_spin_bytes(int q)
{
    (void)q;
    return sizeof(uint8_t);
}

bool fh_spins_valid(int q, const void *spins, size_t count)
{
    const uint8_t *spin = spins;
    for (size_t i = 0; i < count; i++)
        if (spin[i] >= q)
            return false;
    return true;
}

void fh_spins_randomise(const fh_model *model, void *spins, fh_random *random)
{
    uint8_t *spin = spins;
    for (uint32_t i = 0; i < model->sites; i++)
        spin[i] = (uint8_t)fh_random_below(random, (uint32_t)model->q);
}

void fh_spins_align(const fh_model *model, void *spins)
{
    memset(spins, 0, model->sites);
}

double fh_spin_hue(const fh_model *model, const void *spins, size_t site)
{
    return (double)((const uint8_t *)spins)[site] / model->q;
}

double fh_order_parameter(const fh_model *model, const uint32_t *population)
{
    uint32_t largest = 0;
    for (int state = 0; state < model->q; state++)
        largest = FH_MAX(largest, population[state]);
    return ((double)model->q * largest / model->sites - 1) / (model->q - 1);
}

void fh_count_below(const fh_model *model, const uint8_t *spin, int states, uint32_t *population)
{
    if (states > STATES_COUNTED_BY_VECTOR) {
        memset(population, 0, (size_t)states * sizeof *population);
        for (uint32_t i = 0; i < model->sites; i++)
            population[spin[i]]++;
        return;
    }
    population[0] = model->sites;
    for (int state = 1; state < states; state++) {
        population[state] =
            FH_KERNELS(fh_spin_kernels, model->isa)->count_state(spin, model->sites, (uint8_t)state);
        population[0] -= population[state];
    }
}

void fh_count_states(const fh_model *model, const uint8_t *spin, uint32_t *population)
{
    fh_count_below(model, spin, model->q, population);
}

double fh_order_of(const fh_model *model, const uint8_t *spin)
{
    uint32_t population[FH_MAX_STATES];
    fh_count_states(model, spin, population);
    return fh_order_parameter(model, population);
}
