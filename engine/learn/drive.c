/* A first S(E), as the integral of the beta(E) that is read from a walk that is pushed up and down in energy.
 * A pushed configuration is a little too hot or too cold, but over whole round trips that cancels. The push
 * is halved at each stage, until diffusion does as well. What remains is an error of order 1 in S(E). */
#include "learn/slopes.h"
#include "learn/survey.h"
#include "learn/window.h"

typedef struct {
    double push;
    double patience; /* the sweeps after which a stage counts as stuck */
} progress;

/* A passage takes some sqrt(N) sweeps at first, and then doubles. A stage this many times slower is stuck. */
static const double first_patience = 1000, later_patience = 30;

static void begin(fh_learner *learner)
{
    progress *own = learner->own;
    own->push = fh_largest_push(learner->scales);
    own->patience = first_patience * sqrt(learner->scales->sites);
}

/* Each stage is twice as slow as the last, and takes about as many readings. */
static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    const progress *own = learner->own;
    *protocol = (fh_protocol){.dynamics = {.update = FH_CLUSTER},
                              .turning_points = fh_turning_points(learner->state->domain, learner->scales),
                              .push = own->push,
                              .reading_interval =
                                  (int64_t)fmin(exp2((double)learner->stage.number + 1), FH_SELDOM / 2.0)};
    return fmax(FH_FEWEST_VISITS * (double)fh_learning_replicas(learner), learner->stage.sweeps / 16);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    progress *own = learner->own;
    const double weakest_tilt = 12; /* of S, from end to end of a window */
    fh_slopes_from_readings(learner);
    fh_state_integrate(learner->state);
    const bool stuck = learner->stage.sweeps >= own->patience;
    if (!stuck && !fh_pushed_enough(learner, round->protocol, learner->stage.sweeps, learner->stage.passages))
        return false;
    const double length = fh_window_share(learner->options->windows) *
                          fh_window_length(learner->state->domain, learner->scales);
    const bool last = stuck || learner->stage.passages == 0 || own->push * length < weakest_tilt;
    learner->found->round_trip =
        learner->stage.passages > 0 ? 2 * learner->stage.sweeps / learner->stage.passages : 0;
    own->patience = fmax(own->patience, later_patience * learner->stage.sweeps);
    own->push /= 2;
    if (!fh_window_is_fixed(learner))
        fh_window_move(learner, fh_window_needed(learner, last ? FH_DEPTH : FH_ROUGH_DEPTH));
    for (int k = 0; k < learner->state->bins.count;
         k++) { /* the bias of a reading goes as the push squared */
        learner->total[k].information /= 4;
        learner->total[k].beta /= 4;
    }
    fh_next_stage(learner);
    return last;
}

static void transfer(fh_file *file, const fh_learner *learner)
{
    progress *own = learner->own;
    fh_file_real(file, "learner/gain", &own->push);
    fh_file_real(file, "learner/stage_length", &own->patience);
}

const fh_scheme fh_drive_scheme = {sizeof(progress), begin, plan, absorb, transfer};
