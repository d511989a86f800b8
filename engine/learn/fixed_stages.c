#include "learn/fixed_stages.h"

#include "learn/census.h"
#include "learn/slopes.h"

void fh_begin_fixed_stages(fh_learner *learner)
{
    ((fh_fixed_stages *)learner->own)->length =
        fmax(FH_FEWEST_VISITS * learner->state->bins.flat, learner->found->round_trip);
}

double fh_plan_fixed_stage(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->reading_interval = fh_window_covered(learner) ? FH_SELDOM : FH_OFTEN;
    return ((fh_fixed_stages *)learner->own)->length - learner->stage.sweeps;
}

/* Stages are short while they find new bins, and then grow. Earlier ones count about as much as the last. */
bool fh_end_fixed_stage(fh_learner *learner, void (*estimate)(fh_learner *learner))
{
    fh_fixed_stages *stages = learner->own;
    const double growth = 1.3, flat_enough = 0.4;
    if (learner->stage.sweeps < stages->length)
        return false;
    const bool good =
        2 * learner->stage.sweeps >= fh_sweeps_needed(learner) && fh_stage_flatness(learner) >= flat_enough;
    estimate(learner);
    fh_refresh_slopes(learner);
    stages->length *= growth;
    if (learner->stage.discoveries > 0 && !fh_window_covered(learner)) {
        fh_begin_fixed_stages(learner);
        fh_predict_unvisited(learner);
    }
    fh_state_level_tail(learner->state);
    fh_next_stage(learner);
    return good;
}
