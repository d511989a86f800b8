/* Equilibrates a canonical run, and lays its bins. Walkers start ordered and disordered by turns. Stages
 * double in length until the mean energies of all walkers, in this stage and the last, agree to within the
 * width of the distribution. A lone walker plays both parts: it starts anew at every other stage, from the
 * other end, and only the stages between are compared. */
#include <string.h>

#include "learn/method.h"

/* `memory` holds the span of the last stage's means, how often they have agreed, then two sums for each
 * walker. */
enum { LOWEST_MEAN, HIGHEST_MEAN, AGREED, SUMS };

static void begin(fh_learner *learner)
{
    learner->stage_length = 8 * (double)learner->options.walkers;
    learner->memory[LOWEST_MEAN] = 0;
    learner->memory[HIGHEST_MEAN] = -learner->scales.ground_energy;
}

static bool starts_anew(const fh_learner *learner)
{
    return learner->options.walkers == 1 && learner->stage % 2 == 0;
}

static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->dynamics.update = FH_CLUSTER;
    if (starts_anew(learner) && learner->stage_sweeps == 0)
        protocol->restart = learner->stage % 4 == 0 ? FH_RESTART_COLD : FH_RESTART_HOT;
    return learner->stage_length - learner->stage_sweeps;
}

/* The end bins take in what lies beyond, so nothing is cut off; the bins only serve reweighting. */
static void lay_bins(fh_learner *learner, fh_window means, double deviation)
{
    fh_ensemble *ensemble = &learner->ensemble;
    const fh_scales *scales = &learner->scales;
    const fh_window window = ensemble->window;
    const double deviations = 7, flips = 3 * scales->spin.flip,
                 margin = deviations * deviation + flips * scales->site_coupling;
    const fh_window range = {fmax(window.lowest, scales->ground_energy + means.lowest - margin),
                             fmin(window.highest, scales->ground_energy + means.highest + margin)};
    fh_ensemble_lay_bins(ensemble, scales, range, (int)learner->options.bins, false);
    ensemble->window = window;
    fh_ensemble_make_canonical(ensemble, 1 / learner->options.temperature);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    const int64_t walkers = learner->options.walkers;
    double *sum = learner->memory + SUMS;
    for (int64_t w = 0; w < walkers; w++) {
        sum[2 * w] += round->observed[w]->energy;
        sum[2 * w + 1] += round->observed[w]->energy_squared;
    }
    if (learner->stage_sweeps < learner->stage_length)
        return false;
    fh_window means = {INFINITY, -INFINITY};
    double variance = 0;
    for (int64_t w = 0; w < walkers; w++) {
        const double count = learner->stage_sweeps / (double)walkers, mean = sum[2 * w] / count;
        means = (fh_window){fmin(means.lowest, mean), fmax(means.highest, mean)};
        variance += fmax(0, sum[2 * w + 1] / count - mean * mean) / (double)walkers;
    }
    const double spread =
        fmax(means.highest, learner->memory[HIGHEST_MEAN]) - fmin(means.lowest, learner->memory[LOWEST_MEAN]);
    const double seconds = learner->sweeps * (1e-9 * fh_sweep_work(&learner->scales));
    lay_bins(learner, means, sqrt(variance));
    if (!starts_anew(learner)) {
        learner->memory[LOWEST_MEAN] = means.lowest;
        learner->memory[HIGHEST_MEAN] = means.highest;
    }
    memset(sum, 0, 2 * (size_t)walkers * sizeof *sum);
    /* Means first agree once a stage is some 16 tau long. Until then tau is known only to be longer. */
    const bool agree =
        !starts_anew(learner) && spread <= sqrt(variance) + 1e-6 * learner->scales.typical_coupling;
    if (learner->memory[AGREED] == 0)
        learner->round_trip = (agree ? 2 : 16) * learner->stage_length / (double)walkers;
    learner->memory[AGREED] += agree;
    learner->stage_length *= 2;
    fh_next_stage(learner);
    return agree && seconds >= FH_CHEAP_SECONDS;
}

const fh_method fh_pilot = {begin, plan, absorb};
