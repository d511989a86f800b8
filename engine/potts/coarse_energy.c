#include "potts/coarse_energy.h"

#include <math.h>
#include <string.h>

#include "base/numeric.h"
#include "potts/spins.h"

enum { BLOCK = FH_COARSE_BLOCK };

fh_coarse_meter fh_coarse_meter_new(const fh_model *model, fh_arena *arena)
{
    const size_t room = fh_round_up(model->far->coarse.blocks, 16) + 16;
    return (fh_coarse_meter){model, FH_TAKE(arena, float, room), FH_TAKE(arena, float, room),
                             FH_TAKE(arena, float, 2 * room), FH_TAKE(arena, float, 2 * room)};
}

/* Returns the population of the state. The last block may be short, and is topped up with the mean. */
static uint32_t count_state(const fh_coarse_meter *meter, const uint8_t *spin, int state)
{
    const fh_model *model = meter->model;
    if (model->dimension == 2)
        return FH_KERNELS(fh_coarse_kernels, model->isa)
            ->count_in_tiles(spin, model->size, (uint8_t)state, meter->count);
    const uint32_t whole = model->sites / BLOCK;
    const uint32_t total =
        FH_KERNELS(fh_coarse_kernels, model->isa)->count_in_blocks(spin, whole, (uint8_t)state, meter->count);
    uint32_t rest = 0;
    for (uint32_t i = whole * BLOCK; i < model->sites; i++)
        rest += spin[i] == state;
    meter->count[whole] =
        (float)(rest + (double)(total + rest) / model->sites * (BLOCK - model->sites % BLOCK));
    return total + rest;
}

/* On the square lattice, only the nearest neighbours wrap around as they should. The others follow a helix,
 * which errs for a few pairs in each row. */
static void count_close_pairs(const fh_model *model, uint8_t *spin, uint32_t *aligned)
{
    const fh_coarse_tables *tables = &model->far->coarse;
    const fh_spin_kernels *kernels = FH_KERNELS(fh_spin_kernels, model->isa);
    if (model->dimension == 1) {
        memcpy(spin + model->sites, spin, (size_t)tables->close_pairs);
        FH_KERNELS(fh_coarse_kernels, model->isa)->count_close_pairs(spin, model->sites, aligned);
        return;
    }
    for (int n = 0; n < tables->close_pairs; n++) {
        const uint32_t offset = tables->offset[n], rest = model->sites - offset;
        /* Those along both axes have one correction, so the first can count for both. */
        aligned[n] = offset == 1             ? (uint32_t)kernels->aligned_links(&model->nearest, spin, NULL)
                     : offset == model->size ? 0
                                             : kernels->count_equal(spin, spin + offset, rest) +
                                                   kernels->count_equal(spin + rest, spin, offset);
    }
}

/* As in on_long_range.c, the uniform part is exact, and the rest comes from departures from it. */
double fh_coarse_energy(const fh_coarse_meter *meter, uint8_t *spin, uint32_t *population)
{
    const fh_model *model = meter->model;
    const fh_coarse_tables *tables = &model->far->coarse;
    population[0] = count_state(meter, spin, 0);
    double below = population[0], uniform = fh_square(below / model->sites), modulated = 0;
    memcpy(meter->below, meter->count, tables->blocks * sizeof(float));
    for (int axis = 1; axis < model->q; axis++) {
        const double here = population[axis] = count_state(meter, spin, axis);
        const float mean = (float)((below - axis * here) * BLOCK / model->sites);
        if (axis % 2 == 1 && axis + 1 == model->q)
            memset(meter->signal, 0, 2 * sizeof(float) * tables->blocks);
        FH_KERNELS(fh_coarse_kernels, model->isa)
            ->project(meter->count, meter->below, tables->blocks, axis, mean, meter->signal + (axis - 1) % 2);
        below += here;
        uniform += fh_square(here / model->sites);
        if (axis % 2 == 0 || axis + 1 == model->q) {
            fftwf_execute_dft(tables->plan, (fftwf_complex *)meter->signal,
                              (fftwf_complex *)meter->transform);
            modulated += FH_KERNELS(fh_transform_kernels, model->isa)
                             ->power(meter->transform, tables->spectrum, tables->blocks);
        }
    }
    double energy = -model->scales.total_coupling * uniform - modulated / 2;
    energy += tables->own_coupling * (1 - uniform) * model->sites / 2;
    uint32_t aligned[FH_CLOSE_PAIRS];
    count_close_pairs(model, spin, aligned);
    for (int n = 0; n < tables->close_pairs; n++)
        energy -= tables->correction[n] * (aligned[n] - uniform * model->sites);
    return energy;
}
