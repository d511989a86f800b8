/* One walker's update and axis, with their workspaces, which are made when they are first needed. */
#pragma once

#include "walk/members.h"

/* How a walker moves, as plain data. */
typedef struct {
    fh_update_kind update;
    fh_axis_kind axis;
} fh_dynamics;

typedef struct {
    const fh_update *update;
    fh_gauge gauge;
    void *workspace;
    fh_arena arena;
} fh_sampler;

/* Makes the sampler ready to sweep these spins in this way. A sampler starts out zeroed. */
bool fh_sampler_attach(fh_sampler *sampler, const fh_model *model, fh_dynamics dynamics, fh_microstate *now,
                       fh_status *status);
/* Call when the spins have been changed from outside. */
void fh_sampler_take_over(const fh_sampler *sampler, fh_microstate *now);
/* Call before sweeps in an ensemble that is not canonical, if the update may need it. */
bool fh_sampler_prepare(fh_sampler *sampler, const fh_ensemble *ensemble, fh_status *status);
void fh_sampler_release(fh_sampler *sampler);

static inline double fh_sampler_sweep(const fh_sampler *sampler, const fh_state *state, fh_microstate *now)
{
    return sampler->update->sweep(sampler->workspace, state, now);
}

/* One sweep with the weight exp(-beta E) and no window. */
void fh_sampler_sweep_canonical(const fh_sampler *sampler, double beta, fh_microstate *now);

/* Heats or cools the spins until they are inside the state's domain, and then pushes them into a window of
 * that. */
bool fh_sampler_enter(const fh_sampler *sampler, const fh_state *state, fh_window window,
                      const fh_scales *scales, fh_microstate *now, fh_status *status);
