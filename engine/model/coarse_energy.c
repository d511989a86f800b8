#include "model/coarse_energy.h"

#include <math.h>
#include <string.h>

#include "base/numeric.h"
#include "model/spins.h"

enum { BLOCK = FH_COARSE_BLOCK };

static double coupling_between_blocks(const fh_model *model, uint32_t apart)
{
    return model->far
        .coupling[(uint32_t)lround((double)apart * model->sites / model->far.coarse.blocks) % model->sites];
}

/* Averaged over where its sites lie in their blocks, a pair gets the block couplings interpolated linearly.
 * That overshoots a convex J by a twelfth of its second difference. One coupling serves within a block and
 * between adjacent ones, and is chosen so that the pairs beyond one block get the right sum. */
static double fill_block_couplings(const fh_model *model, float *signal)
{
    const uint32_t blocks = model->far.coarse.blocks;
    double missing = model->scales.site_coupling;
    for (uint32_t l = 1; l <= BLOCK && l < model->sites; l++)
        missing -= 2 * model->far.coupling[l];
    for (uint32_t d = 2; d + 1 < blocks; d++) {
        const double coupling = coupling_between_blocks(model, d);
        const double bend =
            coupling_between_blocks(model, d - 1) - 2 * coupling + coupling_between_blocks(model, d + 1);
        signal[2 * (size_t)d] = (float)(coupling - bend / 12);
        missing -= signal[2 * (size_t)d] * (double)model->sites / blocks;
    }
    const double close = blocks > 4 ? missing / (BLOCK - 1) : 0;
    signal[0] = signal[2 * (size_t)(1 % blocks)] = signal[2 * (size_t)(blocks - 1)] = (float)close;
    return close;
}

bool fh_coarse_prepare(fh_model *model, int reach, fh_status *status)
{
    fh_coarse_tables *tables = &model->far.coarse;
    tables->blocks = (model->sites + BLOCK - 1) / BLOCK;
    tables->reach = FH_MIN(reach, (int)(model->sites - 1) / 2);
    tables->spectrum = FH_TAKE(&model->arena, float, fh_round_up(tables->blocks, 16));
    const fh_coarse_meter meter = fh_coarse_meter_new(model, &model->arena);
    if (!fh_arena_check(&model->arena, status))
        return false;
    if (tables->plan)
        fftwf_destroy_plan(tables->plan);
    tables->plan = fftwf_plan_dft_1d((int)tables->blocks, (fftwf_complex *)meter.signal,
                                     (fftwf_complex *)meter.transform, FFTW_FORWARD, FFTW_ESTIMATE);
    if (!tables->plan)
        return FH_FAIL(status, FH_FAILED, "FFTW could not plan a transform of %u blocks", tables->blocks);
    const double close = fill_block_couplings(model, meter.signal);
    fftwf_execute(tables->plan);
    for (size_t k = 1; k < tables->blocks; k++)
        tables->spectrum[k] = meter.transform[2 * k] / (float)tables->blocks;
    for (int l = 0; l <= tables->reach; l++)
        tables->correction[l] = model->far.coupling[l] - close;
    return true;
}

fh_coarse_meter fh_coarse_meter_new(const fh_model *model, fh_arena *arena)
{
    const size_t room = fh_round_up(model->far.coarse.blocks, 16) + 16;
    return (fh_coarse_meter){model, FH_TAKE(arena, float, room), FH_TAKE(arena, float, room),
                             FH_TAKE(arena, float, 2 * room), FH_TAKE(arena, float, 2 * room)};
}

/* Returns the population of the state. The last block may be short, and is topped up with the mean. */
static uint32_t count_state(const fh_coarse_meter *meter, const uint8_t *spin, int state)
{
    const fh_model *model = meter->model;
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

/* As in spins.c, the uniform part is exact, and the rest comes from departures from it. */
double fh_coarse_energy(const fh_coarse_meter *meter, uint8_t *spin, uint32_t *population)
{
    const fh_model *model = meter->model;
    const fh_coarse_tables *tables = &model->far.coarse;
    const fh_spin_kernels *kernels = FH_KERNELS(fh_spin_kernels, model->isa);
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
            modulated += kernels->power(meter->transform, tables->spectrum, tables->blocks);
        }
    }
    double energy = model->scales.ground_energy * uniform - modulated / 2;
    energy -=
        tables->correction[0] * (1 - uniform) * model->sites / 2; /* the blocks pair each spin with itself */
    uint32_t aligned[BLOCK];
    memcpy(spin + model->sites, spin, (size_t)tables->reach);
    FH_KERNELS(fh_coarse_kernels, model->isa)->count_close_pairs(spin, model->sites, aligned);
    for (int l = 1; l <= tables->reach; l++)
        energy -= tables->correction[l] * (aligned[l - 1] - uniform * model->sites);
    return energy;
}
