#include "learn/window.h"

#include <math.h>
#include <string.h>

#include "base/smooth.h"
#include "ensemble/spectrum.h"
#include "learn/division.h"

bool fh_window_is_given(const fh_learner *learner)
{
    return !isnan(learner->options->window.lowest) || fh_walks_in_term(learner->scales);
}

bool fh_window_is_fixed(const fh_learner *learner)
{
    return fh_window_is_given(learner) || fh_is_tiny(learner->scales);
}

/* While S is the integral of beta(E) it is a smooth density. Afterwards only visited bins hold states. */
static void build_spectrum(const fh_learner *learner, fh_spectrum *spectrum)
{
    const fh_state *state = learner->state;
    double visits[FH_MAX_BINS], order[FH_MAX_BINS], spread[FH_MAX_BINS];
    for (int k = 0; k < state->bins.count; k++) {
        const fh_bin_observations *total = &learner->total[k];
        visits[k] = total->visits;
        order[k] = visits[k] > 0 ? total->order / visits[k] : 0;
        spread[k] = visits[k] > 0 ? total->order_squared / visits[k] - fh_square(order[k]) : 0;
    }
    fh_fill_gaps(order, visits, state->bins.count);
    fh_fill_gaps(spread, visits, state->bins.count);
    spectrum->sites = learner->scales->sites;
    spectrum->fixed_beta = 0; /* a walk in a term keeps its window */
    spectrum->count = 0;
    for (int k = 0; k < state->bins.flat; k++)
        if (learner->step != FH_SCHEME || learner->found->first_visit[k] > 0)
            spectrum->line[spectrum->count++] =
                (fh_line){fh_bin_centre(state->bins, k), fh_learned_entropy(&learner->found->ensemble, k),
                          order[k], spread[k] + fh_square(order[k]), .bin = k};
}

/* How far past an edge ln P falls by `missing` more, given its rate of fall there. */
static double overhang(const fh_state *state, double missing, double rate)
{
    return fh_clamp(missing / fmax(rate, 1e-300), 2 * state->bins.width,
                    state->bins.flat * state->bins.width / 4);
}

/* How fast ln P falls past the first line (-1) or the last (1). The slope there rests on few readings, which
 * may be far from equilibrium. But S is concave outside the phases, so it falls at least as fast as its
 * chord. */
static double rate_of_fall(const fh_state *state, const fh_spectrum *spectrum, double beta, int side)
{
    enum { CHORDS = 32 };
    const fh_line *edge = &spectrum->line[side < 0 ? 0 : spectrum->count - 1],
                  *inner = edge - (ptrdiff_t)side * (spectrum->count / CHORDS);
    const double slope = state->slope[edge->bin],
                 chord = inner == edge
                             ? slope
                             : (edge->log_weight - inner->log_weight) / (edge->energy - inner->energy);
    return fmax(side * (beta - slope), side * (beta - chord));
}

static fh_window range_at(const fh_state *state, const fh_spectrum *spectrum, double beta, double depth)
{
    double top = -INFINITY;
    for (int n = 0; n < spectrum->count; n++)
        top = fmax(top, spectrum->line[n].log_weight - beta * spectrum->line[n].energy);
    fh_window range = {INFINITY, -INFINITY};
    for (int n = 0; n < spectrum->count; n++) {
        const fh_line *line = &spectrum->line[n];
        const double missing = line->log_weight - beta * line->energy - (top - depth);
        if (missing < 0)
            continue;
        const double below = n == 0 ? overhang(state, missing, rate_of_fall(state, spectrum, beta, -1)) : 0;
        const double above =
            n == spectrum->count - 1 ? overhang(state, missing, rate_of_fall(state, spectrum, beta, 1)) : 0;
        range.lowest = fmin(range.lowest, line->energy - state->bins.width - below);
        range.highest = fmax(range.highest, line->energy + state->bins.width + above);
    }
    return range;
}

fh_window fh_window_needed(const fh_learner *learner, double depth)
{
    const fh_scales *scales = learner->scales;
    fh_spectrum spectrum;
    fh_peak peak[FH_RESPONSES];
    build_spectrum(learner, &spectrum);
    fh_find_peaks(&spectrum, scales, peak);
    if (isnan(peak[FH_CV].beta))
        return learner->state->domain;
    const fh_window cover = learner->options->cover;
    const double beta[] = {peak[FH_CV].beta, peak[FH_CHI].beta, peak[FH_BINDER].beta,
                           cover.lowest > 0 ? 1 / cover.lowest : NAN,
                           cover.highest > 0 ? 1 / cover.highest : NAN};
    fh_window window = {INFINITY, -INFINITY};
    for (size_t n = 0; n < FH_COUNT(beta); n++)
        if (!isnan(beta[n])) {
            const fh_window range = range_at(learner->state, &spectrum, beta[n], depth);
            window = (fh_window){fmin(window.lowest, range.lowest), fmax(window.highest, range.highest)};
        }
    const double close_flips = 4;
    if (window.lowest < fh_lowest_energy(scales) + close_flips * scales->spin.flip * scales->site_coupling)
        window.lowest = -INFINITY;
    if (window.highest > scales->hot_energy + scales->hot_deviation)
        window.highest = INFINITY;
    return fh_lowest_energy(scales) > scales->ground_energy ? fh_reachable(window, scales) : window;
}

double fh_window_length(fh_window window, const fh_scales *scales)
{
    return fmin(window.highest, scales->hot_energy + scales->hot_deviation) -
           fmax(fh_reachable(window, scales).lowest, scales->ground_energy);
}

static void lay_bins(fh_learner *learner, fh_window window)
{
    const bool final = learner->step != FH_SURVEY;
    if (learner->step != FH_PILOT)
        window = fh_reachable(window, learner->scales);
    fh_ensemble_lay_bins(&learner->found->ensemble, learner->scales, window,
                         final ? (int)learner->options->bins : 0, final && fh_window_is_given(learner));
    fh_state *state = learner->state;
    if (!fh_window_is_given(learner) && state->domain.highest < learner->scales->hot_energy)
        state->domain.highest = fh_bin_edge(state->bins, state->bins.count); /* fills the last bin */
    memset(learner->found->first_visit, 0, sizeof learner->found->first_visit);
    memset(learner->stage.visits, 0, sizeof learner->stage.visits);
    memset(learner->total, 0, sizeof learner->total);
}

void fh_window_open(fh_learner *learner, fh_window window)
{
    double level[FH_MAX_BINS];
    lay_bins(learner, window);
    for (int k = 0; k < learner->state->bins.count; k++)
        level[k] = learner->scales->term.offset;
    fh_state_set_slopes(learner->state, learner->scales, level);
    fh_state_integrate(learner->state);
}

void fh_window_move(fh_learner *learner, fh_window window)
{
    const fh_ensemble before = learner->found->ensemble;
    const fh_bins old = before.whole.bins;
    fh_bin_observations old_total[FH_MAX_BINS];
    memcpy(old_total, learner->total, sizeof old_total);
    lay_bins(learner, window);
    fh_state *state = learner->state;
    fh_state_resample(state, learner->scales, &before, 1);
    if (learner->step == FH_SCHEME)
        fh_divide_like(learner, &before);
    const double share = state->bins.width / old.width;
    for (int k = 0; k < state->bins.count; k++) {
        const double energy = fh_bin_centre(state->bins, k);
        if (energy < old.origin || energy > fh_bin_edge(old, old.count))
            continue;
        const fh_bin_observations *was = &old_total[fh_bin_of(old, energy)];
        learner->total[k] =
            (fh_bin_observations){share * was->visits, share * was->order, share * was->order_squared,
                                  share * was->information, share * was->information * state->slope[k]};
    }
}

bool fh_window_must_move(const fh_learner *learner, fh_window *next)
{
    const double most_moves = 12, wasteful = 1.25; /* times the length that is needed */
    if (fh_window_is_fixed(learner) || (double)learner->moves >= most_moves)
        return false;
    const fh_window now = learner->state->domain, least = fh_window_needed(learner, FH_LEAST_DEPTH);
    *next = fh_window_needed(learner, FH_DEPTH);
    if (learner->moves > 0)
        *next = (fh_window){fmin(next->lowest, now.lowest), fmax(next->highest, now.highest)};
    const double slack = learner->state->bins.width;
    return least.lowest < now.lowest - slack || least.highest > now.highest + slack ||
           fh_window_length(now, learner->scales) > wasteful * fh_window_length(*next, learner->scales);
}
