#include "potts/single_long_range.h"

#include <string.h>

#include "model/lattice.h"
#include "model/long_range.h"
#include "potts/spins.h"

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

/* To multiples of field_unit. Each rounding error is carried into the next coupling, so that a tail of tiny
 * ones keeps its sum. */
static void round_couplings(fh_kept_fields *work)
{
    const fh_model *model = work->model;
    double carried = 0;
    for (uint32_t d = 1; d < model->sites; d++) {
        const uint32_t opposite = fh_site_opposite(model, d), slot = 2 * d - d % model->size;
        double whole = work->near_coupling[2 * opposite - opposite % model->size];
        if (opposite >= d && model->far->coupling[d] > 0) {
            const double exact = model->far->coupling[d] / model->field_unit + carried;
            whole = fmax(0, round(exact));
            carried = exact - whole;
        }
        work->total_field += work->near_coupling[slot] = work->near_coupling[slot + model->size] =
            (int32_t)whole;
    }
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    (void)gauge;
    /* The extra cache line keeps the rows of different states from sharing cache sets. */
    const size_t stride = fh_round_up(model->sites, 32) + 16, twice = 2 * (size_t)model->sites + SPARE;
    fh_kept_fields *work = FH_KEEP(arena, fh_kept_fields, model, stride,
                                   .near = FH_TAKE(arena, int32_t, ((size_t)model->q + 1) * stride),
                                   .spin = FH_TAKE(arena, uint8_t, model->sites + SPARE),
                                   .near_coupling = FH_TAKE(arena, int32_t, twice),
                                   .far_coupling = FH_TAKE(arena, uint8_t, twice));
    if (!work)
        return NULL;
    round_couplings(work);
    work->split = model->dimension == 1 && model->size >= SPLIT_PAYS_FROM && model->q < NO_SPIN &&
                  split_couplings(work);
    return work;
}

static double energy_at(const fh_model *model, int64_t excitation)
{
    return (double)excitation * model->field_unit - model->scales.total_coupling;
}

static void describe(const fh_kept_fields *work, fh_microstate *now)
{
    now->position = energy_at(work->model, work->excitation);
    now->order = fh_order_of(work->model, now->spin);
}

/* Adding up the fields costs about one sweep. Each spin starts in the spare state q, which has no field. */
static void attach(void *context, fh_microstate *now)
{
    fh_kept_fields *work = context;
    const fh_model *model = work->model;
    const size_t q = (size_t)model->q;
    const uint8_t *spin = now->spin;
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
    describe(work, now);
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    fh_kept_fields *work = context;
    const fh_model *model = work->model;
    fh_metropolis walk =
        fh_metropolis_at(state, energy_at(model, 0), model->field_unit, (double)work->excitation);
    uint32_t accepted = 0;
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = fh_draw_attempts(model, &now->random, &work->attempts, done, 0);
        accepted += FH_KERNELS(fh_kept_field_kernels, model->isa)->attempt(work, &walk, now->spin, count);
    }
    describe(work, now);
    return (double)accepted / model->sites;
}

static void watched_sweep(void *context, const fh_state *state, fh_microstate *now, fh_watcher watcher)
{
    fh_kept_fields *work = context;
    const fh_model *model = work->model;
    const fh_kept_field_kernels *kernels = FH_KERNELS(fh_kept_field_kernels, model->isa);
    const double attempt_in_sweeps = 1.0 / model->sites;
    uint8_t *spin = now->spin;
    int bin = fh_bin_of(state->bins, now->position);
    for (uint32_t done = 0; done < model->sites; done++) {
        const uint32_t n = done % FH_ATTEMPT_BATCH;
        if (n == 0)
            fh_draw_attempts(model, &now->random, &work->attempts, done, 0);
        const uint32_t site = work->attempts.site[n];
        const unsigned from = spin[site], to = fh_turned(from, work->attempts.turn[n], (unsigned)model->q);
        const int64_t excitation = work->excitation + kernels->difference(work, site, from, to);
        const double energy = energy_at(model, excitation);
        const int next = fh_bin_of(state->bins, energy);
        watcher.before(watcher.context, bin, next);
        const double rise =
            fh_entropy_in_bin(state, next, energy) - fh_entropy_in_bin(state, bin, now->position);
        if (rise <= work->attempts.allowance[n] && fh_inside(state->domain, energy)) {
            kernels->move(work, site, from, to);
            spin[site] = (uint8_t)to;
            work->excitation = excitation;
            now->position = energy;
            bin = next;
        }
        watcher.after(watcher.context, bin, (done + 1) * attempt_in_sweeps);
    }
}

const fh_update fh_single_long_range = {.slowness = 1.2,
                                        .slowness_per_site = 0.004,
                                        .bytes_per_spin = 15,
                                        .create = create,
                                        .attach = attach,
                                        .sweep = sweep,
                                        .watched_sweep = watched_sweep};
