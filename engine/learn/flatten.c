/* The scheme behind `auto`: the accelerated weight histogram (Lidmar, 2012). The weights count as a histogram
 * of some number of sweeps that met its target, and each round's visits are added to that. The number is
 * what the start is worth, plus as many sweeps as the most neglected bin has seen. So a wrong start
 * is forgotten at a steady rate, and a right one is refined with no sweep wasted. */
#include <gsl/gsl_statistics_double.h>

#include "base/smooth.h"
#include "ensemble/join.h"
#include "learn/census.h"
#include "learn/division.h"
#include "learn/slopes.h"
#include "learn/window.h"

typedef struct {
    double start_worth; /* in sweeps */
    double longest_stay;
} progress;

/* A round is a small part of what the weights rest on, so that they answer to the walk before it is trapped.
 */
static const double round_share = 1.0 / 8;

/* The drive, or the weights of an earlier window, count as two round trips. */
static void begin(fh_learner *learner)
{
    progress *own = learner->own;
    own->start_worth = 2 * learner->found->round_trip;
    own->longest_stay = 0;
}

static double sweeps_behind_weights(const fh_learner *learner)
{
    const progress *own = learner->own;
    double share[FH_MAX_BINS];
    const double least =
        FH_FEWEST_VISITS * (fh_shares(learner, share) + (double)fh_learning_replicas(learner));
    return fmax(own->start_worth, least) + fh_stage_flatness(learner) * learner->stage.sweeps;
}

static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->reading_interval =
        (int64_t)fmax(FH_SELDOM, learner->found->round_trip / learner->state->bins.flat);
    return round_share * sweeps_behind_weights(learner);
}

/* Where beta(E) is steep, a walker can stay in a few bins for longer than a round trip shows, and one stay
 * then spoils their weights. So learning goes on until no round has given a bin over a third of its
 * histogram. */
static void outlast_stays(fh_learner *learner, const fh_round *round)
{
    progress *own = learner->own;
    const fh_state *state = learner->state;
    double share[FH_MAX_BINS], coverage[FH_MAX_BINS];
    const double shares = fh_shares(learner, share);
    fh_windows_coverage(&learner->found->ensemble, share, state->bins.flat, coverage);
    for (int k = 0; k < state->bins.flat; k++)
        if (share[k] == 1)
            own->longest_stay = fmax(own->longest_stay, 2 * round->visits[k] * shares / coverage[k]);
}

/* A bin of which too little is known follows its neighbours. */
static void correct(fh_learner *learner, const fh_round *round)
{
    fh_state *state = learner->state;
    fh_ensemble *ensemble = &learner->found->ensemble;
    const int bins = state->bins.flat;
    const double *target = ensemble->target, shares = fh_shares(learner, ensemble->target),
                 behind = sweeps_behind_weights(learner);
    double histogram[FH_MAX_BINS] = {0}, coverage[FH_MAX_BINS], correction[FH_MAX_BINS],
           visits[FH_MAX_WINDOWS] = {0};
    fh_windows_coverage(ensemble, target, bins, coverage);
    for (int k = 0; k < bins; k++) {
        if (target[k] == 0)
            continue;
        histogram[k] = behind * target[k] * coverage[k] / shares + round->visits[k];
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
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    progress *own = learner->own;
    correct(learner, round);
    outlast_stays(learner, round);
    fh_refresh_slopes(learner);
    if (!fh_window_covered(learner))
        learner->stage.passages = 0;
    if (fh_division_lags(learner)) {
        own->start_worth = sweeps_behind_weights(learner);
        fh_divide_by_cost(learner);
        fh_next_stage(learner);
    }
    /* The window is judged well before the end, so that few sweeps are spent on a wrong one. */
    const double behind = sweeps_behind_weights(learner), needed = fh_sweeps_needed(learner);
    return behind >= fmax(needed, own->longest_stay) ||
           (behind >= needed / 3 && fh_window_must_move(learner, &(fh_window){0}));
}

static void transfer(fh_file *file, const fh_learner *learner)
{
    progress *own = learner->own;
    fh_file_real(file, "learner/gain", &own->start_worth);
    fh_file_real(file, "learner/stage_length", &own->longest_stay);
}

const fh_scheme fh_flatten_scheme = {sizeof(progress), begin, plan, absorb, transfer};
