#include "ensemble/state.h"

#include <gsl/gsl_statistics_double.h>

#include "base/smooth.h"

void fh_state_make_canonical(fh_state *state, double beta)
{
    state->temperature = 1 / beta;
    for (int k = 0; k < state->bins.count; k++) {
        state->entropy[k] = beta * k * state->bins.width;
        state->slope[k] = state->beta[k] = beta;
    }
}

void fh_state_scale_beta(fh_state *state, double factor)
{
    for (int k = 0; k < state->bins.count; k++)
        state->beta[k] *= factor;
}

void fh_state_tilt(fh_state *tilted, const fh_state *state, double push)
{
    for (int k = 0; k < state->bins.count; k++) {
        tilted->entropy[k] = state->entropy[k] + push * k * state->bins.width;
        tilted->slope[k] = state->slope[k] + push;
        tilted->beta[k] = fmax(state->beta[k] + push, state->beta[k] / 2);
    }
}

void fh_state_set_slopes(fh_state *state, const fh_scales *scales, const double *slope)
{
    /* Near infinite temperature dS/dE falls so steeply that a beta(E) that followed it would be rejected at
     * almost every step. A constant one that is a standard deviation or two too cold does better, and the
     * more so the more bonds there are. */
    const double deviations =
        fmax(0.5, 0.35 * log(scales->total_coupling * scales->spin.hot_cost / scales->hot_deviation));
    const double hottest = fmin(deviations / scales->hot_deviation, 0.6 * fh_beta_scale(scales));
    const double steepest =
        scales->sites * scales->spin.entropy / state->bins.width; /* all of it in one bin */
    for (int k = 0; k < state->bins.count; k++) {
        /* A walk must be able to leave a bin by its top, or its readings there would only confirm its
         * weights. */
        const double coldest = fh_coldest_beta(scales, fh_bin_edge(state->bins, k + 1));
        state->slope[k] =
            k < state->bins.flat ? fh_clamp(slope[k], -hottest, fmin(2 * coldest, steepest)) : 0;
        state->beta[k] = fh_clamp(state->slope[k], hottest, coldest);
    }
    fh_state_level_tail(state);
}

void fh_state_integrate(fh_state *state)
{
    state->entropy[0] = 0;
    for (int k = 1; k < state->bins.count; k++)
        state->entropy[k] =
            state->entropy[k - 1] + (state->slope[k - 1] + state->slope[k]) / 2 * state->bins.width;
    fh_state_level_tail(state);
}

void fh_state_differentiate(fh_state *state, const fh_scales *scales)
{
    /* Near the ground state S has teeth one spin flip apart, which the spline must not follow. */
    const double knot_spacing = fmax(10, 3 * scales->site_coupling / state->bins.width);
    /* Where spins can tilt it goes as the logarithm of the excitation, which no spline could follow. */
    const double power = fmax(0, scales->spin.modes * (scales->sites - 1) / 2 - 1);
    double rest[FH_MAX_BINS], slope[FH_MAX_BINS];
    for (int k = 0; k < state->bins.flat; k++)
        rest[k] = state->entropy[k] - power * log(fh_excitation(state->bins, scales, k));
    if (!fh_spline_slopes(rest, state->bins.flat, knot_spacing, slope))
        return;
    for (int k = 0; k < state->bins.flat; k++)
        slope[k] = slope[k] / state->bins.width + power / fh_excitation(state->bins, scales, k);
    fh_state_set_slopes(state, scales, slope);
}

void fh_state_level_tail(fh_state *state)
{
    /* ln g is highest near the tail. A cold bin in which a walker was stuck may have any S. */
    const int middle = state->bins.flat / 2;
    const double highest = gsl_stats_max(state->entropy + middle, 1, (size_t)(state->bins.flat - middle));
    for (int k = state->bins.flat; k < state->bins.count; k++)
        state->entropy[k] = highest;
}
