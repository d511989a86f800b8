#include "update/single_long_range.h"

#include <string.h>

#include "model/spins.h"

enum { SPLIT_PAYS_FROM = 256, SPARE = 32 };

/* Moves the far couplings to 16 bits, unless they are too strong to keep the energy good to about 1e-6. Each
 * rounding error is carried into the next coupling, and the last one into the nearest. */
static bool split_couplings(fh_kept_fields *work)
{
    const uint32_t size = work->model->size;
    int64_t sum = 0;
    for (uint32_t d = FH_NEAR_SITES + 1; d < size - FH_NEAR_SITES; d++)
        sum += work->near_coupling[d];
    while (sum >> work->far_shift > UINT16_MAX - 2)
        work->far_shift++;
    if (sum > work->total_field / 4)
        return false;
    int64_t carried = 0;
    for (uint32_t d = size / 2; d > FH_NEAR_SITES; d--) {
        const int64_t sites = 2 * d == size ? 1 : 2, exact = sites * work->near_coupling[d] + carried;
        const int64_t whole = exact / sites >> work->far_shift;
        carried = exact - sites * (whole << work->far_shift);
        for (uint32_t copy = 0; copy <= size; copy += size) {
            work->far_coupling[copy + d] = work->far_coupling[copy + size - d] = (uint16_t)whole;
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
    const size_t stride = fh_round_up(model->sites, SPARE) + SPARE, fields = ((size_t)model->q + 1) * stride;
    const fh_kept_fields parts = {.model = model,
                                  .stride = stride,
                                  .near = FH_TAKE(arena, int32_t, fields),
                                  .far = FH_TAKE(arena, uint16_t, fields),
                                  .near_coupling = FH_TAKE(arena, int32_t, 2 * (size_t)model->sites + SPARE),
                                  .far_coupling = FH_TAKE(arena, uint16_t, 2 * (size_t)model->sites + SPARE)};
    fh_kept_fields *work = FH_TAKE(arena, fh_kept_fields, 1);
    if (arena->refused_bytes)
        return NULL;
    *work = parts;
    for (uint32_t d = 0; d < model->sites; d++) {
        const uint32_t slot = 2 * d - d % model->size;
        work->near_coupling[slot] = work->near_coupling[slot + model->size] = model->far.whole_coupling[d];
        work->total_field += work->near_coupling[slot];
    }
    work->split = model->dimension == 1 && model->size >= SPLIT_PAYS_FROM && split_couplings(work);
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

/* Adding up the fields costs about one sweep. Each spin starts in the spare state q. */
static void attach(void *context, fh_state *state)
{
    fh_kept_fields *work = context;
    const fh_model *model = work->model;
    const size_t q = (size_t)model->q;
    const uint8_t *spin = state->spin;
    memset(work->near, 0, (q + 1) * work->stride * sizeof *work->near);
    memset(work->far, 0, (q + 1) * work->stride * sizeof *work->far);
    for (uint32_t i = 0; i < model->sites; i++)
        FH_KERNELS(fh_kept_field_kernels, model->isa)->move(work, i, q, spin[i]);
    int64_t broken_twice = 0;
    for (uint32_t i = 0; i < model->sites; i++)
        broken_twice += work->total_field - fh_kept_field(work, spin[i], i);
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
