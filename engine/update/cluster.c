/* The paper's method (Sec. II): Swendsen-Wang clusters at beta(E), accepted by Eq. (1). */
#include <math.h>
#include <string.h>

#include "update/update.h"

typedef struct {
    const fh_model *model;
    const fh_spin *spin;
    fh_gauge gauge;
    void *clusters, *flipped;
    bool contrary;
} workspace;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    const fh_spin *spin = model->spin;
    return FH_KEEP(arena, workspace, model, spin, gauge, spin->new_clusters(model, arena),
                   spin->new_aligned(model, arena), .contrary = false);
}

static void *create_contrary(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    workspace *work = create(model, gauge, arena);
    if (work)
        work->contrary = true;
    return work;
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    const workspace *work = context;
    const double heating = fh_random_heating(work->model, state, &now->random);
    const fh_move_end before = {now->position, heating * fh_beta(state, now->position)};
    if (work->spin->general && work->spin->general->choose_move)
        work->spin->general->choose_move(work->clusters, now->move - 1, &now->random);
    (work->contrary ? work->spin->flip_contrary : work->spin->flip_clusters)(
        work->clusters, now->spin, before.beta, work->flipped, &now->random);

    const fh_macrostate proposal = work->gauge.axis->value(work->gauge.meter, work->flipped);
    now->proposal = proposal.energy;
    if (!fh_inside(state->domain, proposal.energy))
        return 0;
    const fh_move_end after = {proposal.energy, heating * fh_beta(state, proposal.energy)};
    const double log_acceptance = fh_entropy(state, before.energy) - fh_entropy(state, after.energy) +
                                  work->spin->log_proposal_ratio(work->clusters, before, after);
    if (!(fh_random_uniform(&now->random) < exp(log_acceptance)))
        return 0;

    memcpy(now->spin, work->flipped, fh_configuration_bytes(work->model));
    now->position = proposal.energy;
    now->order = proposal.order;
    return 1;
}

const fh_update fh_cluster_update = {
    .uses_beta = true, .any_axis = true, .slowness = 1, .create = create, .sweep = sweep};
const fh_update fh_contrary_update = {
    .uses_beta = true, .any_axis = true, .slowness = 1, .create = create_contrary, .sweep = sweep};
