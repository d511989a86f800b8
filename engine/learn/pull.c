/* A first S(X) for a walk in a term, in place of the drive. A spring pulls each walker slowly from end to
 * end, and its mean force is the slope of ln g. That needs no guess, however steep the slope is. Friction
 * adds to the force one way what it takes the other. */
#include "learn/slopes.h"

static double sweeps_of_passage(const fh_scales *scales)
{
    return 200 + 24 * pow(scales->sites, 0.75);
}

/* The spring holds a walker to a bin or two. Against the steepest slope it stretches by the window's length
 * at most. */
static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    const fh_scales *scales = learner->scales;
    const fh_bins bins = learner->state->bins;
    const double length = bins.count * bins.width, width = fmax(1.5 * bins.width, scales->site_coupling);
    *protocol = (fh_protocol){
        .dynamics = {.update = FH_CLUSTER},
        .turning_points = {fh_bin_edge(bins, 1), fmin(scales->hot_energy, fh_bin_edge(bins, bins.count - 1))},
        .spring = {fmax(1 / fh_square(width), scales->term.offset / length),
                   length / sweeps_of_passage(scales)}};
    return sweeps_of_passage(scales) / 4 * (double)fh_learning_replicas(learner);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    (void)round;
    const double passages = fmax(8, 2 * (double)fh_learning_replicas(learner)), patience = 8;
    fh_slopes_from_readings(learner);
    fh_state_integrate(learner->state);
    learner->found->round_trip = sweeps_of_passage(learner->scales) / 4;
    return learner->stage.passages >= passages ||
           learner->stage.sweeps >= patience * passages * sweeps_of_passage(learner->scales);
}

const fh_scheme fh_pull_scheme = {.plan = plan, .absorb = absorb};
