/* One walker's workspaces, made when they are first needed. */
#pragma once

#include "update/update.h"

typedef struct {
    const fh_update *update;
    void *workspace;
    fh_arena arena;
} fh_mover;

/* Makes the mover ready to sweep this state with this update. A mover starts out zeroed. */
bool fh_mover_attach(fh_mover *mover, const fh_model *model, fh_update_kind kind, fh_state *state,
                     fh_status *status);
void fh_mover_release(fh_mover *mover);

static inline double fh_mover_sweep(const fh_mover *mover, const fh_ensemble *ensemble, fh_state *state)
{
    return mover->update->sweep(mover->workspace, ensemble, state);
}

/* One sweep with the weight exp(-beta E) and no window. */
void fh_mover_sweep_canonical(const fh_mover *mover, double beta, fh_state *state);

/* Heats or cools a state until it is inside the window. */
bool fh_mover_enter(const fh_mover *mover, const fh_ensemble *ensemble, const fh_scales *scales,
                    fh_state *state, fh_status *status);

/* A rough time for one sweep, the same on every machine. It sizes pieces of work. */
double fh_nominal_seconds(fh_update_kind kind, const fh_scales *scales);
