#include "update/mover.h"

#include <math.h>

bool fh_mover_attach(fh_mover *mover, const fh_model *model, fh_update_kind kind, fh_state *state,
                     fh_status *status)
{
    const fh_update *update = fh_update_for(kind, model);
    if (mover->update != update) {
        fh_mover_release(mover);
        mover->workspace = update->create(model, &mover->arena);
        if (!fh_arena_check(&mover->arena, status))
            return false;
        mover->update = update;
    }
    update->attach(mover->workspace, state);
    return true;
}

void fh_mover_release(fh_mover *mover)
{
    fh_arena_free(&mover->arena);
    mover->update = NULL;
}

void fh_mover_sweep_canonical(const fh_mover *mover, double beta, fh_state *state)
{
    fh_ensemble canonical; /* no initialiser: only one of its many bins is used */
    canonical.window = (fh_window){-INFINITY, INFINITY};
    canonical.origin = 0;
    canonical.width = 1;
    canonical.bins = canonical.flat_bins = 1;
    fh_ensemble_make_canonical(&canonical, beta);
    fh_mover_sweep(mover, &canonical, state);
}

bool fh_mover_enter(const fh_mover *mover, const fh_ensemble *ensemble, const fh_scales *scales,
                    fh_state *state, fh_status *status)
{
    /* The updates round energies differently, and a state on the very edge may seem to be outside. */
    const double rounding = 1e-6 * fabs(scales->ground_energy), scale = fh_beta_scale(scales);
    const fh_window window = {ensemble->window.lowest - rounding, ensemble->window.highest + rounding};
    double beta = fh_beta(ensemble, state->energy), step = 0.02;
    for (int sweeps = 0; !fh_inside(window, state->energy); sweeps++) {
        if (sweeps == 100000)
            return FH_FAIL(
                status, FH_FAILED,
                "no configuration was found with an energy per spin from %g to %g: widen the window",
                window.lowest / scales->sites, window.highest / scales->sites);
        const bool too_hot = state->energy > window.highest;
        beta = fh_clamp(beta * (too_hot ? 1 + step : 1 - step), 1e-3 * scale, 2 * fh_coldest_beta(scales, 0));
        fh_mover_sweep_canonical(mover, beta, state);
        if (too_hot != (state->energy > window.highest))
            step = fmax(step / 2, fmin(0.02, 0.2 / sqrt(scales->sites)));
    }
    return true;
}

double fh_nominal_seconds(fh_update_kind kind, const fh_scales *scales)
{
    const double partners = scales->partners;
    double nanoseconds = partners > 0 ? partners : 6 + 0.6 * scales->q;
    if (kind == FH_STEERED)
        nanoseconds = 6 + 0.1 * scales->q;
    if (kind == FH_SINGLE)
        nanoseconds = partners > 0 ? 2 * partners : 10 + 0.03 * scales->sites;
    if (kind == FH_LITERAL)
        nanoseconds = partners > 0 ? 8 * partners : 80 + 10 * scales->q;
    return 1e-9 * (200 + nanoseconds * scales->sites);
}
