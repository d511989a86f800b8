#include "update/single_long_range.h"

#include <string.h>

#include "model/spins.h"

enum { SPLIT_PAYS_FROM = 512, SPARE = 64, NO_SPIN = UINT8_MAX };

/* Moves the far couplings to bytes, unless they are too strong to keep the energy good to about 1e-6. Each
 * rounding error is carried into the next coupling, and the last one into the nearest. */
static bool split_couplings(fh_kept_fields *work)
{
    const uint32_t size = work->model->size;
    int64_t sum = 0, strongest = 0;
    for (uint32_t d = FH_NEAR_SITES + 1; d < size - FH_NEAR_SITES; d++) {
        sum += work->near_coupling[d];
        strongest = FH_MAX(strongest, work->near_coupling[d]);
    }
    work->far_unit = 1 + FH_MAX(sum / INT16_MAX, strongest / (UINT8_MAX - 1));
    if (work->far_unit > work->total_field / 4 / INT16_MAX)
        return false;
    int64_t carried = 0;
    for (uint32_t d = size / 2; d > FH_NEAR_SITES; d--) {
        const int64_t sites = 2 * d == size ? 1 : 2, exact = sites * work->near_coupling[d] + carried;
        const int64_t whole = exact / sites / work->far_unit;
        carried = exact - sites * whole * work->far_unit;
        work->far_total += exact - carried;
        for (uint32_t copy = 0; copy <= size; copy += size) {
            work->far_coupling[copy + d] = work->far_coupling[copy + size - d] = (uint8_t)whole;
            work->near_coupling[copy + d] = work->near_coupling[copy + size - d] = 0;
        }
    }
    for (uint32_t copy = 0; copy <= size; copy += size) {
        work->near_coupling[copy + FH_NEAR_SITES] += (int32_t)(carried / 2);
        work->near_coupling[copy + size - FH_NEAR_SITES] += (int32_t)(carried / 2);
    }
    work->total_field -= carried % 2;
    return true;
}

static void *create(const fh_model *model, fh_arena *arena)
{
    /* The extra cache line keeps the rows of different states from sharing cache sets. */
    const size_t stride = fh_round_up(model->sites, 32) + 16, fields = ((size_t)model->q + 1) * stride;
    const fh_kept_fields parts = {.model = model,
                                  .stride = stride,
                                  .near = FH_TAKE(arena, int32_t, fields),
                                  .spin = FH_TAKE(arena, uint8_t, model->sites + SPARE),
                                  .near_coupling = FH_TAKE(arena, int32_t, 2 * (size_t)model->sites + SPARE),
                                  .far_coupling = FH_TAKE(arena, uint8_t, 2 * (size_t)model->sites + SPARE)};
    fh_kept_fields *work = FH_TAKE(arena, fh_kept_fields, 1);
    if (arena->refused_bytes)
        return NULL;
    *work = parts;
    for (uint32_t d = 0; d < model->sites; d++) {
        const uint32_t slot = 2 * d - d % model->size;
        work->near_coupling[slot] = work->near_coupling[slot + model->size] = model->far.whole_coupling[d];
        work->total_field += work->near_coupling[slot];
    }
    work->split = model->dimension == 1 && model->size >= SPLIT_PAYS_FROM && model->q < NO_SPIN &&
                  split_couplings(work);
    return work;
}

static void describe(const fh_kept_fields *work, fh_state *state)
{
    const fh_model *model = work->model;
    uint32_t population[FH_MAX_STATES];
    fh_count_states(model, state->spin, population);
    state->energy = model->scales.ground_energy + (double)work->excitation * model->field_unit;
    state->order = fh_order_parameter(model, population);
}

/* Adding up the fields costs about one sweep. Each spin starts in the spare state q, which then has no field.
 */
static void attach(void *context, fh_state *state)
{
    fh_kept_fields *work = context;
    const fh_model *model = work->model;
    const size_t q = (size_t)model->q;
    const uint8_t *spin = state->spin;
    memset(work->near, 0, (q + 1) * work->stride * sizeof *work->near);
    memset(work->spin, NO_SPIN, model->sites + SPARE);
    const fh_kept_field_kernels *kernels = FH_KERNELS(fh_kept_field_kernels, model->isa);
    for (uint32_t i = 0; i < model->sites; i++)
        kernels->move(work, i, q, spin[i]);
    memset(work->near + q * work->stride, 0, work->stride * sizeof *work->near);
    int64_t broken_twice = 0;
    for (uint32_t i = 0; i < model->sites; i++)
        broken_twice += work->total_field - kernels->difference(work, i, spin[i], (unsigned)q);
    work->excitation = broken_twice / 2;
    describe(work, state);
}

static double sweep(void *context, const fh_ensemble *ensemble, fh_state *state)
{
    fh_kept_fields *work = context;
    const fh_model *model = work->model;
    fh_metropolis walk =
        fh_metropolis_at(ensemble, model->scales.ground_energy, model->field_unit, (double)work->excitation);
    uint32_t accepted = 0;
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = FH_MIN(FH_ATTEMPT_BATCH, model->sites - done);
        FH_KERNELS(fh_single_kernels, model->isa)->draw(model, &state->random, &work->attempts, count);
        accepted += FH_KERNELS(fh_kept_field_kernels, model->isa)->attempt(work, &walk, state->spin, count);
    }
    describe(work, state);
    return (double)accepted / model->sites;
}

const fh_single_sweeper fh_single_long_range = {create, attach, sweep};
