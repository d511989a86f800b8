/* Each sweep is a cluster update, or a burst of local sweeps that costs about twice as much. Local sweeps
 * move the energy further for their work, and clusters move what is large. local/blend.c finds the shares. */
#include "local/blend.h"
#include "local/heat_bath.h"
#include "local/rules.h"

typedef struct {
    const fh_update *local, *clusters;
    void *for_local, *for_clusters;
    int64_t burst;
} workspace;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    const fh_update *local = fh_heat_bath_for(model->spin, model->kind),
                    *clusters = fh_best_clusters_for(model->spin);
    void *for_local = local->create(model, gauge, arena);
    const double burst = for_local ? FH_WORK_OF_BURST / fh_heat_bath_work(for_local) : 0;
    return FH_KEEP(arena, workspace, local, clusters, for_local, clusters->create(model, gauge, arena),
                   (int64_t)fmax(1, round(burst)));
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    const workspace *work = context;
    const fh_blend blend = state->blend;
    const double share = blend.clusters > 0 ? blend.local / (blend.local + blend.clusters) : 0.5;
    now->local = fh_random_uniform(&now->random) < share;
    return now->local ? work->local->burst(work->for_local, state, now, work->burst)
                      : work->clusters->sweep(work->for_clusters, state, now);
}

const fh_update fh_mixed_update = {
    .uses_beta = true, .slowness = 1.5, .bytes_per_spin = 140, .create = create, .sweep = sweep};
