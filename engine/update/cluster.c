/* The paper's method (Sec. II): Swendsen-Wang clusters at beta(E), accepted by Eq. (1).
 *
 * Eq. (1) stays exact when any function F of the spins takes the place of E in it and in the bonds. The walk
 * then samples exp(-alpha(F) - beta(F) E). The steered update takes the coarse energy for F, and needs the
 * full FFT only to measure. */
#include <math.h>
#include <string.h>

#include "model/coarse_energy.h"
#include "model/spins.h"
#include "update/bonds.h"
#include "update/update.h"

typedef struct {
    const fh_model *model;
    fh_bonds bonds;
    fh_energy_meter meter;
    fh_coarse_meter coarse; /* only when steered */
    uint8_t *trial;
    uint32_t population[FH_MAX_STATES];
} workspace;

static void *create(const fh_model *model, fh_arena *arena)
{
    workspace *work = FH_TAKE(arena, workspace, 1);
    if (work)
        *work = (workspace){.model = model,
                            .bonds = fh_bonds_new(model, arena),
                            .meter = fh_energy_meter_new(model, arena),
                            .trial = fh_spins_new(model, arena)};
    return work;
}

static void *create_steered(const fh_model *model, fh_arena *arena)
{
    workspace *work = create(model, arena);
    if (work)
        work->coarse = fh_coarse_meter_new(model, arena);
    return work;
}

static double steering_energy(workspace *work, uint8_t *spin)
{
    return work->coarse.model ? fh_coarse_energy(&work->coarse, spin, work->population)
                              : fh_energy(&work->meter, spin, work->population);
}

static void attach(void *context, fh_state *state)
{
    workspace *work = context;
    state->energy = steering_energy(work, state->spin);
    state->order = fh_order_parameter(work->model, work->population);
}

static double sweep(void *context, const fh_ensemble *ensemble, fh_state *state)
{
    workspace *work = context;
    const double before = state->energy, beta_before = fh_beta(ensemble, before);
    const fh_bond_count count = fh_bonds_place(&work->bonds, state->spin, beta_before, &state->random);
    fh_bonds_colour(&work->bonds, work->trial, &state->random);

    const double after = steering_energy(work, work->trial);
    if (!fh_inside(ensemble->window, after))
        return 0;
    const double beta_after = fh_beta(ensemble, after);
    const double alpha_before = fh_entropy(ensemble, before) - beta_before * before;
    const double alpha_after = fh_entropy(ensemble, after) - beta_after * after;
    const double log_acceptance =
        alpha_before - alpha_after + fh_bonds_log_ratio(&work->bonds, count, beta_before, beta_after);
    if (!(fh_random_uniform(&state->random) < exp(log_acceptance)))
        return 0;

    memcpy(state->spin, work->trial, work->model->sites);
    state->energy = after;
    state->order = fh_order_parameter(work->model, work->population);
    return 1;
}

static fh_measurement measure(void *context, const fh_ensemble *ensemble, const fh_state *state)
{
    workspace *work = context;
    const double coarse = state->energy, energy = fh_energy(&work->meter, state->spin, work->population);
    const double log_weight = fh_entropy(ensemble, coarse) + fh_beta(ensemble, coarse) * (energy - coarse) -
                              fh_entropy(ensemble, energy);
    return (fh_measurement){.energy = energy,
                            .order = state->order,
                            .weight = fh_inside(ensemble->window, energy) ? exp(log_weight) : 0};
}

const fh_update fh_cluster_update = {.create = create, .attach = attach, .sweep = sweep};
const fh_update fh_steered_update = {
    .create = create_steered, .attach = attach, .sweep = sweep, .measure = measure};
