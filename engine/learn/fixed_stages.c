#include "learn/fixed_stages.h"

#include "learn/census.h"
#include "learn/slopes.h"

static double first_length(const fh_learner *learner)
{
    return fmax(FH_FEWEST_VISITS * learner->state->bins.flat, learner->found->round_trip);
}

void fh_begin_fixed_stages(fh_learner *learner)
{
    ((fh_fixed_stages *)learner->own)->length = first_length(learner);
}

/* Neither estimate moves S in the bins that a stage misses against those that it visits. So a wall between
 * them stays, however long the stages get. */
static bool is_walled_in(const fh_learner *learner)
{
    const double long_stage = 8;
    return learner->stage.sweeps >= long_stage * first_length(learner) && learner->stage.discoveries == 0 &&
           (!fh_window_covered(learner) || learner->stage.passages < (double)learner->options->walkers + 2);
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
    const double length = 2 * learner->stage.sweeps / fh_sweeps_needed(learner),
                 flatness = fh_stage_flatness(learner);
    /* An estimate can settle on weights that are not flat. The histogram of a long stage then mends them. */
    const bool settled = length >= 4 && flatness > 0 && flatness < flat_enough,
               good = settled || (length >= 1 && flatness >= flat_enough);
    const bool by_histogram = settled || (!good && is_walled_in(learner));
    if (!by_histogram)
        estimate(learner);
    for (int k = 0; by_histogram && k < learner->state->bins.flat; k++)
        learner->state->entropy[k] += log(fmax(1, learner->stage.visits[k]));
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
