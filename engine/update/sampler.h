/* One walker's update and coordinate, with their workspaces, which are made when they are first needed. */
#pragma once

#include "update/update.h"

/* How a walker moves, as plain data. */
typedef struct {
    fh_update_kind update;
    fh_coordinate_kind coordinate;
} fh_dynamics;

typedef struct {
    const fh_spin *spin;
    const fh_update *update;
    fh_gauge gauge;
    void *workspace;
    fh_arena arena;
} fh_sampler;

/* Makes the sampler ready to sweep this state in this way. A sampler starts out zeroed. */
bool fh_sampler_attach(fh_sampler *sampler, const fh_model *model, fh_dynamics dynamics, fh_state *state,
                       fh_status *status);
/* Call before sweeps in an ensemble that is not canonical, if the update may need it. */
bool fh_sampler_prepare(fh_sampler *sampler, const fh_ensemble *ensemble, fh_status *status);
void fh_sampler_release(fh_sampler *sampler);

static inline double fh_sampler_sweep(const fh_sampler *sampler, const fh_ensemble *ensemble, fh_state *state)
{
    return sampler->update->sweep(sampler->workspace, ensemble, state);
}

/* One sweep with the weight exp(-beta E) and no window. */
void fh_sampler_sweep_canonical(const fh_sampler *sampler, double beta, fh_state *state);

/* Heats or cools a state until it is inside the ensemble's energies, and then pushes it into one of its
 * windows. */
bool fh_sampler_enter(const fh_sampler *sampler, const fh_ensemble *ensemble, int64_t window,
                      const fh_scales *scales, fh_state *state, fh_status *status);

/* A rough time for one sweep, the same on every machine. It sizes pieces of work. */
double fh_nominal_seconds(fh_dynamics dynamics, const fh_scales *scales);
/* The same for clusters that walk in the energy. */
double fh_cluster_seconds(const fh_scales *scales);
