/* Clusters where they may fail: each sweep is one of the model's cluster moves, or a sweep of single spins.
 * Each leaves the weights stationary, and so does a choice among them that ignores the spins.
 * update/mixture.c finds the shares. */
#include "update/update.h"

typedef struct {
    const fh_model *model;
    const fh_update *single, *clusters;
    void *for_single, *for_clusters;
} workspace;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    const fh_update *single = model->spin->single[model->kind->index];
    const fh_update *clusters = gauge.axis->clusters ? gauge.axis->clusters : &fh_cluster_update;
    return FH_KEEP(arena, workspace, model, single, clusters, single->create(model, gauge, arena),
                   clusters->create(model, gauge, arena));
}

double fh_move_work(const fh_update *single, const fh_scales *scales, int move)
{
    return move == FH_SINGLE_MOVE ? fh_update_work(single, scales) / fh_sweep_work(scales) : 1;
}

static int draw_move(const workspace *work, const fh_state *state, fh_random *random)
{
    const int last = work->model->cluster_moves;
    double up_to[FH_MOVES] = {0}, sum = 0; /* the shares are equal until every move has one */
    for (int move = 0; move <= last; move++)
        up_to[move] = sum += (state->share[last] > 0 ? state->share[move] : 1) /
                             fh_move_work(work->single, &work->model->scales, move);
    int move = 0;
    for (const double drawn = sum * fh_random_uniform(random); move < last && drawn > up_to[move];)
        move++;
    return move;
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    const workspace *work = context;
    now->move = draw_move(work, state, &now->random);
    return now->move == FH_SINGLE_MOVE ? work->single->sweep(work->for_single, state, now)
                                       : work->clusters->sweep(work->for_clusters, state, now);
}

const fh_update fh_every_move_update = {.uses_beta = true, .slowness = 2, .create = create, .sweep = sweep};
