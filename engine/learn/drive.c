/* A first S(E), as the integral of the beta(E) that is read from a walk that is pushed up and down in energy.
 * A pushed configuration is a little too hot or too cold, but over whole round trips that cancels. The push
 * is halved at each stage, until diffusion does as well. What remains is an error of order 1 in S(E). */
#include "learn/method.h"
#include "learn/window.h"

/* A passage takes some sqrt(N) sweeps at first, and then doubles. A stage this many times slower is stuck. */
static const double first_patience = 1000, later_patience = 30;

/* Readings mean little within a few flips of the ground state, and no push gets past infinite temperature. */
fh_window fh_turning_points(fh_window window, const fh_scales *scales)
{
    const double margin = FH_TURNING_MARGIN * fh_window_length(window, scales), flips = 1.5;
    return (fh_window){fmax(fh_reachable(window, scales).lowest + margin,
                            scales->ground_energy + fmax(margin, flips * scales->site_coupling)),
                       fmin(window.highest - margin, scales->hot_energy - scales->hot_deviation)};
}

/* Each walker should go both ways, and small lattices can afford to do so many times. */
bool fh_pushed_enough(const fh_learner *learner, const fh_protocol *protocol, double sweeps, double passages)
{
    const double fewest_passages = fmax(8, 2 * (double)learner->options.walkers);
    return (passages >= fewest_passages ||
            protocol->turning_points.highest <= protocol->turning_points.lowest) &&
           sweeps * (1e-9 * fh_sweep_work(&learner->scales)) >= FH_CHEAP_SECONDS;
}

static void begin(fh_learner *learner)
{
    learner->gain = fh_largest_push(&learner->scales);
    learner->stage_length = first_patience * sqrt(learner->scales.sites);
}

/* Each stage is twice as slow as the last, and takes about as many readings. */
static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    *protocol =
        (fh_protocol){.dynamics = {.update = FH_CLUSTER},
                      .turning_points = fh_turning_points(learner->ensemble.window, &learner->scales),
                      .push = learner->gain,
                      .reading_interval = (int64_t)fmin(exp2((double)learner->stage + 1), FH_SELDOM / 2.0)};
    return fmax(FH_FEWEST_VISITS * (double)fh_learner_replicas(learner), learner->stage_sweeps / 16);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    const double weakest_tilt = 12; /* of S, from end to end of a window */
    fh_slopes_from_readings(learner);
    fh_ensemble_integrate(&learner->ensemble);
    const bool stuck = learner->stage_sweeps >= learner->stage_length;
    if (!stuck && !fh_pushed_enough(learner, round->protocol, learner->stage_sweeps, learner->stage_passages))
        return false;
    const double length = fh_window_share(learner->options.windows) *
                          fh_window_length(learner->ensemble.window, &learner->scales);
    const bool last = stuck || learner->stage_passages == 0 || learner->gain * length < weakest_tilt;
    learner->round_trip =
        learner->stage_passages > 0 ? 2 * learner->stage_sweeps / learner->stage_passages : 0;
    learner->stage_length = fmax(learner->stage_length, later_patience * learner->stage_sweeps);
    learner->gain /= 2;
    if (!fh_window_is_fixed(learner))
        fh_window_move(learner, fh_window_needed(learner, last ? FH_DEPTH : FH_ROUGH_DEPTH));
    for (int k = 0; k < learner->ensemble.bins; k++) { /* the bias of a reading goes as the push squared */
        learner->total[k].information /= 4;
        learner->total[k].beta /= 4;
    }
    fh_next_stage(learner);
    return last;
}

const fh_method fh_drive = {begin, plan, absorb};
