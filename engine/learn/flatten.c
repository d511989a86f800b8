/* The scheme behind `auto`: the accelerated weight histogram (Lidmar, 2012). The weights count as a histogram
 * of some number of sweeps that met its target, and each round's visits are added to that. The number is
 * `gain`, which the start is worth, plus as many sweeps as the most neglected bin has seen. So a wrong start
 * is forgotten at a steady rate, and a right one is refined with no sweep wasted. */
#include <gsl/gsl_statistics_double.h>

#include "base/smooth.h"
#include "ensemble/join.h"
#include "learn/division.h"
#include "learn/method.h"
#include "learn/window.h"

/* A round is a small part of what the weights rest on, so that they answer to the walk before it is trapped.
 */
static const double round_share = 1.0 / 8;

/* The drive, or the weights of an earlier window, count as two round trips. */
static void begin(fh_learner *learner)
{
    learner->gain = 2 * learner->round_trip;
    learner->stage_length = 0;
}

static double sweeps_behind_weights(const fh_learner *learner)
{
    double share[FH_MAX_BINS];
    const double least =
        FH_FEWEST_VISITS * (fh_shares(learner, share) + (double)fh_learner_replicas(learner));
    return fmax(learner->gain, least) + fh_stage_flatness(learner) * learner->stage_sweeps;
}

static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->reading_interval = (int64_t)fmax(FH_SELDOM, learner->round_trip / learner->ensemble.flat_bins);
    return round_share * sweeps_behind_weights(learner);
}

/* Where beta(E) is steep, a walker can stay in a few bins for longer than a round trip shows, and one stay
 * then spoils their weights. So learning goes on until no round has given a bin over a third of its
 * histogram. */
static void outlast_stays(fh_learner *learner, const fh_round *round)
{
    const fh_ensemble *ensemble = &learner->ensemble;
    double share[FH_MAX_BINS], coverage[FH_MAX_BINS];
    const double shares = fh_shares(learner, share);
    fh_windows_coverage(&ensemble->windows, share, ensemble->flat_bins, coverage);
    for (int k = 0; k < ensemble->flat_bins; k++)
        if (share[k] == 1)
            learner->stage_length = fmax(learner->stage_length, 2 * round->visits[k] * shares / coverage[k]);
}

/* A bin of which too little is known follows its neighbours. */
static void correct(fh_learner *learner, const fh_round *round)
{
    fh_ensemble *ensemble = &learner->ensemble;
    const int bins = ensemble->flat_bins, windows = FH_MAX(1, ensemble->windows.count);
    const double shares = fh_shares(learner, ensemble->target), behind = sweeps_behind_weights(learner);
    double histogram[FH_MAX_BINS], coverage[FH_MAX_BINS], correction[FH_MAX_BINS], visits[FH_MAX_WINDOWS];
    fh_windows_coverage(&ensemble->windows, ensemble->target, bins, coverage);
    for (int k = 0; k < bins; k++)
        histogram[k] = ensemble->target[k] > 0
                           ? behind * ensemble->target[k] * coverage[k] / shares + round->visits[k]
                           : 0;
    for (int w = 0; w < windows; w++) {
        double known = 0;
        for (int k = (int)ensemble->windows.window[w].bins.lowest;
             k < fmin(bins, ensemble->windows.window[w].bins.highest); k++)
            known += ensemble->target[k];
        visits[w] = known > 0 ? behind / windows : 0;
    }
    for (int64_t r = 0; windows > 1 && r < fh_learner_replicas(learner); r++)
        for (int k = 0; k < bins; k++)
            visits[round->observed[r]->window] +=
                ensemble->target[k] > 0 ? round->observed[r]->bin[k].visits : 0;
    fh_join(&(fh_join_problem){&ensemble->windows, bins, histogram, visits}, correction);

    for (int k = 0; k < bins; k++)
        correction[k] = histogram[k] > 0 ? log(histogram[k] / ensemble->target[k]) - correction[k] : 0;
    const double mean = gsl_stats_wmean(ensemble->target, 1, correction, 1, (size_t)bins);
    if (!fh_fill_gaps(correction, ensemble->target, bins))
        return;
    for (int k = 0; k < bins; k++)
        ensemble->entropy[k] += correction[k] - mean;
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    correct(learner, round);
    outlast_stays(learner, round);
    fh_refresh_slopes(learner);
    if (!fh_window_covered(learner))
        learner->stage_passages = 0;
    if (fh_division_lags(learner)) {
        learner->gain = sweeps_behind_weights(learner);
        fh_divide_by_cost(learner);
        fh_next_stage(learner);
    }
    /* The window is judged well before the end, so that few sweeps are spent on a wrong one. */
    const double behind = sweeps_behind_weights(learner), needed = fh_sweeps_needed(learner);
    return behind >= fmax(needed, learner->stage_length) ||
           (behind >= needed / 3 && fh_window_must_move(learner, &(fh_window){0}));
}

const fh_method fh_flatten = {begin, plan, absorb};
