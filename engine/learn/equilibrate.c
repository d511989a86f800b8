/* The two steps that only equilibrate the walkers: the pilot of a canonical run, and the warm-up. */
#include <string.h>

#include "ensemble/ladder.h"
#include "learn/scheme.h"

/* The pilot also lays the bins. Walkers start ordered and disordered by turns. Stages
 * double in length until the mean energies of all walkers, in this stage and the last, agree to within the
 * width of the distribution. A lone walker plays both parts: it starts anew at every other stage, from the
 * other end, and only the stages between are compared. */
typedef struct {
    double stage_length;
    /* The rest is stored as one array. */
    fh_window means; /* of the last stage */
    double agreements;
    double sum[FH_MAX_BINS - 3]; /* of E and E^2 for each walker */
} progress;

static void begin(fh_learner *learner)
{
    *(progress *)learner->own =
        (progress){8 * (double)learner->options->walkers,
                   .means = {0, fmax(0, learner->scales->hot_energy) - learner->scales->ground_energy}};
}

static bool starts_anew(const fh_learner *learner)
{
    return learner->options->walkers == 1 && learner->stage.number % 2 == 0;
}

static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    const progress *own = learner->own;
    protocol->dynamics.update = learner->quickest;
    if (starts_anew(learner) && learner->stage.sweeps == 0)
        protocol->restart = learner->stage.number % 4 == 0 ? FH_RESTART_COLD : FH_RESTART_HOT;
    return own->stage_length - learner->stage.sweeps;
}

/* The end bins take in what lies beyond, so nothing is cut off; the bins only serve reweighting. */
static void lay_bins(fh_learner *learner, fh_window means, double deviation)
{
    fh_state *state = learner->state;
    const fh_scales *scales = learner->scales;
    const fh_window window = state->domain;
    const double deviations = 7, flips = 3 * scales->spin.flip,
                 margin = deviations * deviation + flips * scales->site_coupling;
    const fh_window range = {fmax(window.lowest, scales->ground_energy + means.lowest - margin),
                             fmin(window.highest, scales->ground_energy + means.highest + margin)};
    fh_ensemble_lay_bins(&learner->found->ensemble, scales, range, (int)learner->options->bins, false);
    state->domain = window;
    fh_state_make_canonical(state, 1 / learner->temperature);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    progress *own = learner->own;
    const int64_t walkers = learner->options->walkers;
    double *sum = own->sum;
    for (int64_t w = 0; w < walkers; w++) {
        sum[2 * w] += round->observed[w]->energy;
        sum[2 * w + 1] += round->observed[w]->energy_squared;
    }
    if (learner->stage.sweeps < own->stage_length)
        return false;
    fh_window means = {INFINITY, -INFINITY};
    double variance = 0;
    for (int64_t w = 0; w < walkers; w++) {
        const double count = learner->stage.sweeps / (double)walkers, mean = sum[2 * w] / count;
        means = (fh_window){fmin(means.lowest, mean), fmax(means.highest, mean)};
        variance += fmax(0, sum[2 * w + 1] / count - mean * mean) / (double)walkers;
    }
    const double spread = fmax(means.highest, own->means.highest) - fmin(means.lowest, own->means.lowest);

    lay_bins(learner, means, sqrt(variance));
    own->means = starts_anew(learner) ? own->means : means;
    memset(sum, 0, 2 * (size_t)walkers * sizeof *sum);
    /* Means first agree once a stage is some 16 tau long. Until then tau is known only to be longer. */
    const bool agree =
        !starts_anew(learner) && spread <= sqrt(variance) + 1e-6 * learner->scales->typical_coupling;
    if (own->agreements == 0)
        learner->found->round_trip = (agree ? 2 : 16) * own->stage_length / (double)walkers;
    own->agreements += agree;
    own->stage_length *= 2;
    fh_next_stage(learner);
    /* The shares of a mixed update take some hundreds of sweeps, which a huge system may not afford. */
    const double cheap = FH_CHEAP_WORK / fh_sweep_work(learner->scales),
                 for_blend = learner->quickest == FH_MIXED ? fmin(500, 200 * cheap) : 0;
    return agree && learner->found->sweeps >= fmax(cheap, for_blend);
}

static void transfer(fh_file *file, const fh_learner *learner)
{
    progress *own = learner->own;
    fh_file_real(file, "learner/stage_length", &own->stage_length);
    fh_file_array(file, "learner/memory", FH_DOUBLE, &own->means, FH_SHAPE(FH_MAX_BINS), NULL);
}

const fh_scheme fh_pilot_scheme = {sizeof(progress), begin, plan, absorb, transfer};

/* The warm-up's private state is its length. */
static double plan_warm_up(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->dynamics.update = learner->quickest;
    const double length = *(const double *)learner->own, trades = 64; /* each of which ends a round */
    return fmin(length - learner->stage.sweeps,
                fh_is_ladder(&learner->found->ensemble) ? length / trades : length);
}

static bool absorb_warm_up(fh_learner *learner, const fh_round *round)
{
    (void)round;
    return learner->stage.sweeps >= *(const double *)learner->own;
}

static void transfer_warm_up(fh_file *file, const fh_learner *learner)
{
    fh_file_real(file, "learner/stage_length", learner->own);
}

const fh_scheme fh_warm_up_scheme = {sizeof(double), NULL, plan_warm_up, absorb_warm_up, transfer_warm_up};
