/* Ways to move the spins. Each leaves the weight exp(-S) of an ensemble stationary. */
#pragma once

#include "update/axis.h"

/* It is told of each attempt of a sweep: of the bin that it is about to try, and then of the one where it
 * ended. */
typedef struct {
    void (*before)(void *context, int from, int to);
    void (*after)(void *context, int bin, double share_of_sweep);
    void *context;
} fh_watcher;

/* A workspace serves one thread, and holds nothing that `attach` cannot rebuild from the spins. So a walk
 * that is saved and resumed goes on bit for bit. */
typedef struct fh_update {
    bool uses_beta;                  /* proposes one state in a sweep, from bonds at beta(E) */
    bool any_axis;                   /* or else it walks in the energy */
    const fh_spin *only_for;         /* or NULL */
    const fh_coupling_kind *only_on; /* or NULL, with the reason */
    const char *reason;
    const char *const *refuses; /* parameters, or NULL */
    /* A sweep is about slowness + N slowness_per_site times the work of a cluster sweep. */
    double slowness, slowness_per_site;
    double bytes_per_spin; /* beyond what clusters need */
    /* The workspace lives in the arena, which the caller checks. */
    void *(*create)(const fh_model *model, fh_gauge gauge, fh_arena *arena);
    /* Takes over spins, and sets their position and order parameter. NULL if the gauge does all of that. */
    void (*attach)(void *workspace, fh_microstate *now);
    /* NULL, or the work on an ensemble that comes before any sweep in it. Such an update cannot follow
     * weights that change, so its weights are learned by clusters. */
    void (*prepare)(void *workspace, const fh_ensemble *ensemble, fh_arena *arena);
    /* One cluster update, or N attempts on single spins. Returns the share that was accepted. */
    double (*sweep)(void *workspace, const fh_state *state, fh_microstate *now);
    /* NULL, or many sweeps in one call, which is quicker. The spins are in place only at its end. */
    double (*burst)(void *workspace, const fh_state *state, fh_microstate *now, int64_t sweeps);
    /* NULL, or a sweep with a watcher, which may change S as it goes. */
    void (*watched_sweep)(void *workspace, const fh_state *state, fh_microstate *now, fh_watcher watcher);
} fh_update;

static inline double fh_update_work(const fh_update *update, const fh_scales *scales)
{
    return (update->slowness + update->slowness_per_site * scales->sites) * fh_sweep_work(scales);
}

/* beta(E) follows the many weak bonds. Where a few strong ones outweigh those, it would never break them. So
 * that share of the sweeps places its bonds at a random fraction of beta(E), which this returns. */
static inline double fh_random_heating(const fh_model *model, const fh_state *state, fh_random *random)
{
    const double share = fh_is_canonical(state) ? 0 : fmin(model->dominance, 0.5);
    if (share == 0 || fh_random_uniform(random) >= share)
        return 1;
    return pow(fh_coldest_of_all(&model->scales) * model->scales.strongest_site, -fh_random_uniform(random));
}

extern const fh_update fh_cluster_update, fh_contrary_update, fh_every_move_update;

/* The work of one move of a mixture, over that of a cluster sweep. */
double fh_move_work(const fh_update *single, const fh_scales *scales, int move);
