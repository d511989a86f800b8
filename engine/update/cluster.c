/* The paper's method (Sec. II): Swendsen-Wang clusters at beta(E), accepted by Eq. (1). */
#include <math.h>
#include <string.h>

#include "update/update.h"

typedef struct {
    const fh_model *model;
    const fh_spin *spin;
    fh_gauge gauge;
    void *clusters, *flipped;
} workspace;

static double nanoseconds(const fh_scales *scales, const fh_coordinate *coordinate)
{
    return coordinate->nanoseconds(scales);
}

static double bytes_per_spin(const fh_model_spec *model)
{
    const double transforms = fh_model_kind_of(model) != FH_LONG_RANGE ? 0
                              : model->spin == FH_POTTS                ? 16
                                                                       : 36;
    return 3 * (double)fh_spins[model->spin]->bytes(fh_model_q(model)) + (model->spin == FH_POTTS ? 5 : 10) +
           transforms;
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    const fh_spin *spin = fh_spins[model->spin];
    workspace *work = FH_TAKE(arena, workspace, 1);
    if (work)
        *work = (workspace){model, spin, gauge, spin->new_clusters(model, arena),
                            spin->new_ground_state(model, arena)};
    return work;
}

static void attach(void *context, fh_state *state)
{
    const workspace *work = context;
    const fh_macrostate now = work->gauge.coordinate->value(work->gauge.meter, state->spin);
    state->energy = now.energy;
    state->order = now.order;
}

static double sweep(void *context, const fh_ensemble *ensemble, fh_state *state)
{
    const workspace *work = context;
    const double heating = fh_random_heating(work->model, ensemble, &state->random);
    const fh_move_end before = {state->energy, heating * fh_beta(ensemble, state->energy)};
    work->spin->flip_clusters(work->clusters, state->spin, before.beta, work->flipped, &state->random);

    const fh_macrostate proposal = work->gauge.coordinate->value(work->gauge.meter, work->flipped);
    state->proposal = proposal.energy;
    if (!fh_inside(ensemble->window, proposal.energy))
        return 0;
    const fh_move_end after = {proposal.energy, heating * fh_beta(ensemble, proposal.energy)};
    const double log_acceptance = fh_entropy(ensemble, before.energy) - fh_entropy(ensemble, after.energy) +
                                  work->spin->log_proposal_ratio(work->clusters, before, after);
    if (!(fh_random_uniform(&state->random) < exp(log_acceptance)))
        return 0;

    memcpy(state->spin, work->flipped, fh_configuration_bytes(work->model));
    state->energy = proposal.energy;
    state->order = proposal.order;
    return 1;
}

const fh_update fh_cluster_update = {.uses_beta = true,
                                     .any_coordinate = true,
                                     .any_spin = true,
                                     .nanoseconds = nanoseconds,
                                     .bytes_per_spin = bytes_per_spin,
                                     .create = create,
                                     .attach = attach,
                                     .sweep = sweep};
