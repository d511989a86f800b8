/* Ways to move the spins. Each leaves the weight exp(-S) of an ensemble stationary. */
#pragma once

#include "update/coordinate.h"

/* A workspace serves one thread, and holds nothing that `attach` cannot rebuild from the spins. So a walk
 * that is saved and resumed goes on bit for bit. */
typedef struct {
    bool uses_beta;      /* proposes one state in a sweep, from bonds at beta(E) */
    bool any_coordinate; /* or else it walks in the energy, which it keeps by itself */
    bool any_spin;       /* or else only Potts spins */
    /* Why it cannot serve a model, or NULL if it can. It may itself be NULL, for an update that serves all.
     */
    const char *(*refusal)(const fh_model_spec *model);
    /* A rough cost of a sweep for each spin, the same on every machine. */
    double (*nanoseconds)(const fh_scales *scales, const fh_coordinate *coordinate);
    double (*bytes_per_spin)(const fh_model_spec *model);
    /* The workspace lives in the arena, which the caller checks. The gauge is for `any_coordinate`. */
    void *(*create)(const fh_model *model, fh_gauge gauge, fh_arena *arena);
    /* Takes over a state, and sets its energy and order parameter. */
    void (*attach)(void *workspace, fh_state *state);
    /* NULL, or the work on an ensemble that comes before any sweep in it. Such an update cannot follow
     * weights that change, so its weights are learned by clusters. */
    void (*prepare)(void *workspace, const fh_ensemble *ensemble, fh_arena *arena);
    /* One cluster update, or N single-spin attempts. Returns the share that was accepted. */
    double (*sweep)(void *workspace, const fh_ensemble *ensemble, fh_state *state);
} fh_update;

/* beta(E) follows the many weak bonds. Where a few strong ones outweigh those, it would never break them. So
 * that share of the sweeps places its bonds at a random fraction of beta(E), which this returns. */
static inline double fh_random_heating(const fh_model *model, const fh_ensemble *ensemble, fh_random *random)
{
    const double share = ensemble->canonical ? 0 : fmin(model->graph.dominance, 0.5);
    if (share == 0 || fh_random_uniform(random) >= share)
        return 1;
    return pow(fh_coldest_beta(&model->scales, 0) * model->scales.strongest_site, -fh_random_uniform(random));
}

/* Every update: its name for users, and its constant. The first is the default. */
#define FH_EACH_UPDATE(X)                                                                                    \
    X(cluster, FH_CLUSTER)                                                                                   \
    X(single, FH_SINGLE) X(literal, FH_LITERAL) X(multibond, FH_MULTIBOND) X(demon, FH_DEMON)

#define FH_DECLARE_UPDATE(name, constant) extern const fh_update fh_##name##_update;
FH_EACH_UPDATE(FH_DECLARE_UPDATE)

typedef enum { FH_EACH_UPDATE(FH_CONSTANT_OF) FH_UPDATES } fh_update_kind;
extern const fh_update *const fh_updates[FH_UPDATES];

static inline const char *fh_update_refusal(fh_update_kind update, const fh_model_spec *model)
{
    if (model->spin != FH_POTTS && !fh_updates[update]->any_spin)
        return "it is for Potts spins; cluster and single serve all";
    return fh_updates[update]->refusal ? fh_updates[update]->refusal(model) : NULL;
}
