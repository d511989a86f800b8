#include "walk/sampler.h"

#include "term/axis.h"

bool fh_sampler_attach(fh_sampler *sampler, const fh_model *model, fh_dynamics dynamics, fh_microstate *now,
                       fh_status *status)
{
    const fh_update *update = fh_update_for(dynamics.update, model->spin, model->kind);
    const fh_axis *axis = model->term_scales ? &fh_term_axis : fh_axes[dynamics.axis];
    if (sampler->update != update || sampler->gauge.axis != axis) {
        fh_sampler_release(sampler);
        sampler->gauge = (fh_gauge){axis, axis->create(model, &sampler->arena)};
        sampler->workspace = update->create(model, sampler->gauge, &sampler->arena);
        if (!fh_arena_check(&sampler->arena, status))
            return false;
        sampler->update = update;
    }
    fh_sampler_take_over(sampler, now);
    return true;
}

void fh_sampler_take_over(const fh_sampler *sampler, fh_microstate *now)
{
    if (sampler->update->attach)
        sampler->update->attach(sampler->workspace, now);
    else
        fh_gauge_read(sampler->gauge, now);
    now->weight = 1;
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

void fh_sampler_sweep_canonical(const fh_sampler *sampler, double beta, fh_microstate *now)
{
    fh_state canonical; /* no initialiser: only one of its many bins is used */
    canonical.domain = (fh_window){-INFINITY, INFINITY};
    canonical.bins = (fh_bins){-0.5, 1, 1, 1}; /* so that S is beta E, in any unit */
    canonical.may_leap = false;
    memset(canonical.share, 0, sizeof canonical.share);
    canonical.blend = (fh_blend){0};
    fh_state_make_canonical(&canonical, beta);
    fh_sampler_sweep(sampler, &canonical, now);
}

/* The updates round energies differently, and a state on the very edge may seem to be outside. */
static fh_window rounded_out(fh_window window, const fh_scales *scales)
{
    const double rounding =
        fmin(1e-6 * fmax(fabs(scales->ground_energy), scales->hot_energy - scales->ground_energy),
             scales->level_spacing > 0 ? scales->level_spacing / 4 : INFINITY);
    return (fh_window){window.lowest - rounding, window.highest + rounding};
}

static bool not_found(fh_window window, const fh_scales *scales, const char *remedy, fh_status *status)
{
    return FH_FAIL(status, FH_FAILED, "no configuration was found with %s per spin from %g to %g: %s",
                   fh_walks_in_term(scales) ? "a term" : "an energy", window.lowest / scales->sites,
                   window.highest / scales->sites, remedy);
}

static bool heat_or_cool(const fh_sampler *sampler, const fh_state *state, const fh_scales *scales,
                         fh_microstate *now, fh_status *status)
{
    const fh_window window = rounded_out(state->domain, scales);
    const double scale = fh_beta_scale(scales);
    double beta = fh_beta(state, now->position), step = 0.02;
    for (int sweeps = 0; !fh_inside(window, now->position); sweeps++) {
        if (sweeps == 100000)
            return not_found(window, scales, "widen the window", status);
        const bool too_hot = now->position > window.highest;
        beta = fh_clamp(beta * (too_hot ? 1 + step : 1 - step), 1e-3 * scale, 2 * fh_coldest_of_all(scales));
        fh_sampler_sweep_canonical(sampler, beta, now);
        if (too_hot != (now->position > window.highest))
            step = fmax(step / 2, fmin(0.02, 0.2 / sqrt(scales->sites)));
    }
    return true;
}

/* Between two phases no temperature leads to a given energy, but tilted weights do. The push grows until it
 * has carried the state over any barrier, or past the window, and slackens while its moves are rejected. */
static bool push_into(const fh_sampler *sampler, const fh_state *state, fh_window window,
                      const fh_scales *scales, fh_microstate *now, fh_status *status)
{
    const double patience = 100 + 4 * sqrt(scales->sites);
    fh_state tilted = *state;
    for (int sweeps = 0, effort = 0; !fh_inside(window, now->position); sweeps++) {
        if (sweeps == 1000000)
            return not_found(window, scales, "use fewer windows", status);
        const bool too_hot = now->position > window.highest;
        const double push =
            fmin(fh_largest_push(scales) * (1 + effort / patience), 2 * fh_coldest_of_all(scales));
        fh_state_tilt(&tilted, state, too_hot ? push : -push);
        const bool moved = fh_sampler_sweep(sampler, &tilted, now) > 0;
        effort = too_hot == (now->position > window.highest) ? FH_MAX(0, effort + (moved ? 1 : -1)) : 0;
    }
    return true;
}

bool fh_sampler_enter(const fh_sampler *sampler, const fh_state *state, fh_window window,
                      const fh_scales *scales, fh_microstate *now, fh_status *status)
{
    const fh_window own = rounded_out(window, scales);
    return heat_or_cool(sampler, state, scales, now, status) &&
           (fh_inside(own, now->position) || push_into(sampler, state, own, scales, now, status));
}
