/* Single-spin updates for nearest-neighbour couplings. */
#include "model/spins.h"
#include "update/single.h"

typedef struct {
    const fh_model *model;
    fh_energy_meter meter;
    fh_attempts attempts;
} workspace;

static void *create(const fh_model *model, fh_arena *arena)
{
    workspace *work = FH_TAKE(arena, workspace, 1);
    if (work)
        *work = (workspace){.model = model, .meter = fh_energy_meter_new(model, arena)};
    return work;
}

static void attach(void *context, fh_state *state)
{
    const workspace *work = context;
    uint32_t population[FH_MAX_STATES];
    state->energy = fh_energy(&work->meter, state->spin, population);
    state->order = fh_order_parameter(work->model, population);
}

/* Inlined for each degree, so that the loop over the neighbours unrolls. */
__attribute__((always_inline)) static inline uint32_t attempt_all(workspace *work, const fh_ensemble *ensemble,
                                                                  fh_state *state, size_t degree)
{
    const fh_model *model = work->model;
    const fh_attempts *attempts = &work->attempts;
    const uint32_t *neighbour = model->neighbour;
    const unsigned q = (unsigned)model->q;
    uint8_t *spin = state->spin;
    double energy = state->energy;
    fh_entropy_piece piece = fh_piece_at(ensemble, energy);
    uint32_t accepted = 0;
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = FH_MIN(FH_ATTEMPT_BATCH, model->sites - done);
        FH_KERNELS(fh_single_kernels, model->isa)->draw(model, &state->random, &work->attempts, count);
        for (size_t n = 0; n < count; n++) {
            const uint32_t site = attempts->site[n];
            __builtin_prefetch(neighbour + degree * attempts->site[(n + 8) % FH_ATTEMPT_BATCH]);
            const unsigned from = spin[site], to = fh_turned(from, attempts->turn[n], q);
            int change = 0;
            for (size_t k = 0; k < degree; k++) {
                const unsigned other = spin[neighbour[degree * site + k]];
                change += (other == from) - (other == to);
            }
            if (fh_accepts(ensemble, &piece, energy, change, attempts->allowance[n])) {
                spin[site] = (uint8_t)to;
                energy += change;
                accepted++;
            }
        }
    }
    state->energy = energy;
    return accepted;
}

static double sweep(void *context, const fh_ensemble *ensemble, fh_state *state)
{
    workspace *work = context;
    const fh_model *model = work->model;
    const uint32_t accepted = model->dimension == 1   ? attempt_all(work, ensemble, state, 2)
                              : model->dimension == 2 ? attempt_all(work, ensemble, state, 4)
                                                      : attempt_all(work, ensemble, state, 6);
    uint32_t population[FH_MAX_STATES];
    fh_count_states(model, state->spin, population);
    state->order = fh_order_parameter(model, population);
    return (double)accepted / model->sites;
}

const fh_update fh_single_nearest_update = {.create = create, .attach = attach, .sweep = sweep};
