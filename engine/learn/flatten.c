/* The scheme behind `auto`: the accelerated weight histogram (Lidmar, 2012). The weights count as a histogram
 * of some number of sweeps that met its target, and each round's visits are added to that. The number is what
 * the start is worth, plus as many sweeps as the most neglected bin has seen. So a wrong start is forgotten
 * at a steady rate, and a right one is refined with no sweep wasted. */
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "base/smooth.h"
#include "ensemble/join.h"
#include "learn/census.h"
#include "learn/division.h"
#include "learn/slopes.h"
#include "learn/window.h"

typedef struct {
    double start_worth; /* in sweeps */

    /* The rest is stored as one array. It is from the last time that the walk had been everywhere. */
    double worth, passages, visits[FH_MAX_BINS];
} progress;

/* A round is a small part of what the weights rest on, so they answer to the walk before it is trapped. */
static const double round_share = 1.0 / 8;

/* The drive, or the weights of an earlier window, count as two round trips. */
static void begin(fh_learner *learner)
{
    *(progress *)learner->own = (progress){.start_worth = 2 * learner->found->round_trip};
}

/* Early visits to a bin may have left its weight so low that it gets no more, and a window may be full but
 * never crossed. So the number grows only this many times before the walk must have been everywhere anew. */
static double sweeps_behind_weights(const fh_learner *learner)
{
    const progress *own = learner->own;
    double share[FH_MAX_BINS];
    const double growth = 3,
                 start = fmax(own->start_worth, FH_FEWEST_VISITS * (fh_shares(learner, share) +
                                                                    (double)fh_learning_replicas(learner)));
    return fmin(start + fh_stage_flatness(learner) * learner->stage.sweeps, growth * fmax(start, own->worth));
}

static void note_covering(fh_learner *learner)
{
    progress *own = learner->own;
    double share[FH_MAX_BINS];
    fh_shares(learner, share);
    bool anew = learner->stage.passages > own->passages;
    for (int k = 0; k < learner->state->bins.flat; k++)
        anew &= share[k] < 1 || learner->stage.visits[k] > own->visits[k];
    if (!anew)
        return;
    own->worth = sweeps_behind_weights(learner);
    own->passages = learner->stage.passages;
    memcpy(own->visits, learner->stage.visits, sizeof own->visits);
}

static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->reading_interval =
        (int64_t)fmax(FH_SELDOM, learner->found->round_trip / learner->state->bins.flat);
    return round_share * sweeps_behind_weights(learner);
}

/* Visits may come as one long stay, which says little of a bin's weight. So they count only up to this many
 * times what that rests on: for a rare bin always, and for any once too few rounds are left to undo it. */
static double most_in_round(double target, bool late)
{
    return late ? 1 : target < 1 ? 4 : INFINITY;
}

/* A bin of which too little is known follows its neighbours. */
static void correct(fh_learner *learner, const fh_round *round)
{
    fh_state *state = learner->state;
    fh_ensemble *ensemble = &learner->found->ensemble;
    const int bins = state->bins.flat;
    const double *target = ensemble->target, shares = fh_shares(learner, ensemble->target),
                 behind = sweeps_behind_weights(learner);
    const bool late = behind >= fh_sweeps_needed(learner) / 4;
    double histogram[FH_MAX_BINS] = {0}, coverage[FH_MAX_BINS], correction[FH_MAX_BINS],
           visits[FH_MAX_WINDOWS] = {0};
    fh_windows_coverage(ensemble, target, bins, coverage);
    for (int k = 0; k < bins; k++) {
        if (target[k] == 0)
            continue;
        histogram[k] = behind * target[k] * coverage[k] / shares;
        histogram[k] += fmin(round->visits[k], most_in_round(target[k], late) * histogram[k]);
        for (int w = 0; w < ensemble->states; w++)
            visits[w] = fh_inside(ensemble->part[w].bins, k + 0.5) ? behind / ensemble->states : visits[w];
    }
    for (int64_t r = 0; r < fh_learning_replicas(learner); r++)
        for (int k = 0; k < bins; k++)
            visits[round->observed[r]->window] += target[k] > 0 ? round->observed[r]->bin[k].visits : 0;
    fh_join join = fh_join_of(ensemble, histogram, visits);
    fh_join_solve(&join, correction);

    for (int k = 0; k < bins; k++)
        correction[k] = histogram[k] > 0 ? log(histogram[k] / target[k]) - correction[k] : 0;
    const double mean = gsl_stats_wmean(target, 1, correction, 1, (size_t)bins);
    if (!fh_fill_gaps(correction, target, bins))
        return;
    for (int k = 0; k < bins; k++)
        state->entropy[k] += correction[k] - mean;
    /* Where spins can tilt, a steep g(E) has no teeth. A wall there would be from one walker's long stay. */
    for (int k = bins - 1; k > 0 && learner->scales->spin.modes > 0; k--)
        if (state->slope[k] * state->bins.width > 0.5)
            state->entropy[k - 1] = fmin(state->entropy[k - 1], state->entropy[k]);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    progress *own = learner->own;
    correct(learner, round);

    fh_refresh_slopes(learner);
    fh_extend_entropy(learner->state, learner->found->ensemble.target, -1);
    if (!fh_window_covered(learner))
        learner->stage.passages = 0;
    note_covering(learner);
    if (fh_division_lags(learner)) {
        *own = (progress){.start_worth = sweeps_behind_weights(learner)};
        fh_divide_by_cost(learner);
        fh_next_stage(learner);
    }
    /* The window is judged well before the end, so that few sweeps are spent on a wrong one. */
    const double behind = sweeps_behind_weights(learner), needed = fh_sweeps_needed(learner);
    return behind >= needed || (behind >= needed / 3 && fh_window_must_move(learner, &(fh_window){0}));
}

static void transfer(fh_file *file, const fh_learner *learner)
{
    progress *own = learner->own;
    fh_file_real(file, "learner/gain", &own->start_worth);
    if (fh_file_holds(file, "learner/covering", true))
        fh_file_array(file, "learner/covering", FH_DOUBLE, &own->worth, FH_SHAPE(2 + FH_MAX_BINS), NULL);
}

const fh_scheme fh_flatten_scheme = {sizeof(progress), begin, plan, absorb, transfer};
