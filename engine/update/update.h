/* Ways to move the spins. Each leaves the weight exp(-S(E)) of an ensemble stationary. */
#pragma once

#include "base/random.h"
#include "ensemble/tally.h"
#include "model/model.h"

typedef struct {
    fh_random random;
    double energy, order;
    uint8_t *spin; /* from fh_spins_new */
} fh_state;

/* A workspace serves one thread, and holds nothing that `attach` cannot rebuild from the spins. So a walk
 * that is saved and resumed goes on bit for bit. */
typedef struct {
    /* The workspace lives in the arena, which the caller checks. */
    void *(*create)(const fh_model *model, fh_arena *arena);
    /* Takes over a state, and sets its energy and order parameter. */
    void (*attach)(void *workspace, fh_state *state);
    /* One cluster update, or N single-spin attempts. Returns the share that was accepted. */
    double (*sweep)(void *workspace, const fh_ensemble *ensemble, fh_state *state);
    /* NULL unless the update steers by a stand-in for the energy, which state->energy then holds.
     * Gives the true energy, with the weight that restores exp(-S(E)). */
    fh_measurement (*measure)(void *workspace, const fh_ensemble *ensemble, const fh_state *state);
} fh_update;

typedef enum { FH_CLUSTER, FH_SINGLE, FH_LITERAL, FH_STEERED } fh_update_kind;

/* In spins. */
enum { FH_STEERING_PAYS_FROM = 512 };

extern const fh_update fh_cluster_update, fh_steered_update, fh_literal_update, fh_single_nearest_update,
    fh_single_long_range_update, fh_single_graph_update;

static inline const fh_update *fh_update_for(fh_update_kind kind, const fh_model *model)
{
    if (kind == FH_SINGLE)
        return model->kind == FH_LONG_RANGE ? &fh_single_long_range_update
               : model->kind == FH_GRAPH    ? &fh_single_graph_update
                                            : &fh_single_nearest_update;
    return kind == FH_CLUSTER   ? &fh_cluster_update
           : kind == FH_STEERED ? &fh_steered_update
                                : &fh_literal_update;
}
