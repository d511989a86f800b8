#include "update/sampler.h"

#include <math.h>

#include "ensemble/windows.h"

bool fh_sampler_attach(fh_sampler *sampler, const fh_model *model, fh_dynamics dynamics, fh_state *state,
                       fh_status *status)
{
    const fh_update *update = fh_updates[dynamics.update];
    const fh_coordinate *coordinate = fh_coordinates[dynamics.coordinate];
    if (sampler->update != update || sampler->gauge.coordinate != coordinate) {
        fh_sampler_release(sampler);
        sampler->gauge = (fh_gauge){
            coordinate, update->any_coordinate ? coordinate->create(model, &sampler->arena) : NULL};
        sampler->workspace = update->create(model, sampler->gauge, &sampler->arena);
        if (!fh_arena_check(&sampler->arena, status))
            return false;
        sampler->spin = fh_spins[model->spin];
        sampler->update = update;
    }
    update->attach(sampler->workspace, state);
    state->weight = 1;
    return true;
}

bool fh_sampler_prepare(fh_sampler *sampler, const fh_ensemble *ensemble, fh_status *status)
{
    if (sampler->update->prepare)
        sampler->update->prepare(sampler->workspace, ensemble, &sampler->arena);
    return fh_arena_check(&sampler->arena, status);
}

void fh_sampler_release(fh_sampler *sampler)
{
    fh_arena_free(&sampler->arena);
    sampler->update = NULL;
}

void fh_sampler_sweep_canonical(const fh_sampler *sampler, double beta, fh_state *state)
{
    fh_ensemble canonical; /* no initialiser: only one of its many bins is used */
    canonical.window = (fh_window){-INFINITY, INFINITY};
    canonical.origin = -0.5; /* so that S is beta E, in any unit */
    canonical.width = 1;
    canonical.bins = canonical.flat_bins = 1;
    fh_ensemble_make_canonical(&canonical, beta);
    fh_sampler_sweep(sampler, &canonical, state);
}

/* The updates round energies differently, and a state on the very edge may seem to be outside. */
static fh_window rounded_out(fh_window window, const fh_scales *scales)
{
    const double rounding = fmin(1e-6 * fabs(scales->ground_energy),
                                 scales->level_spacing > 0 ? scales->level_spacing / 4 : INFINITY);
    return (fh_window){window.lowest - rounding, window.highest + rounding};
}

static bool not_found(fh_window window, const fh_scales *scales, const char *remedy, fh_status *status)
{
    return FH_FAIL(status, FH_FAILED, "no configuration was found with an energy per spin from %g to %g: %s",
                   window.lowest / scales->sites, window.highest / scales->sites, remedy);
}

static bool heat_or_cool(const fh_sampler *sampler, const fh_ensemble *ensemble, const fh_scales *scales,
                         fh_state *state, fh_status *status)
{
    const fh_window window = rounded_out(ensemble->window, scales);
    const double scale = fh_beta_scale(scales);
    double beta = fh_beta(ensemble, state->energy), step = 0.02;
    for (int sweeps = 0; !fh_inside(window, state->energy); sweeps++) {
        if (sweeps == 100000)
            return not_found(window, scales, "widen the window", status);
        const bool too_hot = state->energy > window.highest;
        beta = fh_clamp(beta * (too_hot ? 1 + step : 1 - step), 1e-3 * scale, 2 * fh_coldest_beta(scales, 0));
        fh_sampler_sweep_canonical(sampler, beta, state);
        if (too_hot != (state->energy > window.highest))
            step = fmax(step / 2, fmin(0.02, 0.2 / sqrt(scales->sites)));
    }
    return true;
}

/* Between two phases no temperature leads to a given energy, but tilted weights do. The push grows until it
 * has carried the state over any barrier, or past the window, and slackens while its moves are rejected. */
static bool push_into(const fh_sampler *sampler, const fh_ensemble *ensemble, fh_window window,
                      const fh_scales *scales, fh_state *state, fh_status *status)
{
    const double patience = 100 + 4 * sqrt(scales->sites);
    fh_ensemble tilted = *ensemble;
    for (int sweeps = 0, effort = 0; !fh_inside(window, state->energy); sweeps++) {
        if (sweeps == 1000000)
            return not_found(window, scales, "use fewer windows", status);
        const bool too_hot = state->energy > window.highest;
        const double push =
            fmin(fh_largest_push(scales) * (1 + effort / patience), 2 * fh_coldest_beta(scales, 0));
        fh_ensemble_tilt(&tilted, ensemble, too_hot ? push : -push);
        const bool moved = fh_sampler_sweep(sampler, &tilted, state) > 0;
        effort = too_hot == (state->energy > window.highest) ? FH_MAX(0, effort + (moved ? 1 : -1)) : 0;
    }
    return true;
}

bool fh_sampler_enter(const fh_sampler *sampler, const fh_ensemble *ensemble, int64_t window,
                      const fh_scales *scales, fh_state *state, fh_status *status)
{
    const fh_window own = rounded_out(fh_window_of(ensemble, window), scales);
    return heat_or_cool(sampler, ensemble, scales, state, status) &&
           (fh_inside(own, state->energy) || push_into(sampler, ensemble, own, scales, state, status));
}

double fh_nominal_seconds(fh_dynamics dynamics, const fh_scales *scales)
{
    const double overhead = fh_is_continuous(scales) ? 1200 : 200,
                 per_spin =
                     fh_updates[dynamics.update]->nanoseconds(scales, fh_coordinates[dynamics.coordinate]);
    return 1e-9 * (overhead + per_spin * scales->sites);
}

double fh_cluster_seconds(const fh_scales *scales)
{
    return fh_nominal_seconds((fh_dynamics){FH_CLUSTER, FH_BY_ENERGY}, scales);
}
