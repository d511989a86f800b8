/* Berg's recursion (J. Stat. Phys. 82, 323). Each stage samples with fixed weights, and corrects the step
 * of S between neighbouring bins by the ratio of their visits. The correction counts in proportion to
 * H H'/(H + H'), against the sum of that over all stages (`evidence`). */
#include "learn/fixed_stages.h"

typedef struct {
    fh_fixed_stages stages;
    double evidence[FH_MAX_BINS];
} progress;

static void begin(fh_learner *learner)
{
    *(progress *)learner->own = (progress){0};
    fh_begin_fixed_stages(learner);
}

/* Evidence belongs to the edges between bins, and a step has that of its weakest. If a new bin in a gap had
 * none, the step into it would count in full and the step out of it hardly, which tilts S. */
static double add_evidence(progress *own, int below, int above, double weight)
{
    double least = INFINITY;
    for (int k = below + 1; k <= above; k++)
        least = fmin(least, own->evidence[k] += weight);
    return least;
}

static void recur(fh_learner *learner)
{
    progress *own = learner->own;
    double visits[FH_MAX_BINS], shift = 0;
    /* A bin that has been proposed often and always refused counts as visited once. */
    for (int k = 0; k < learner->state->bins.flat; k++)
        visits[k] = fmax(learner->stage.visits[k],
                         learner->proposals[k] >= FH_FEWEST_VISITS && learner->found->first_visit[k] == 0);
    for (int k = 0, below = -1; k < learner->state->bins.flat; k++) {
        if (visits[k] > 0) {
            if (below >= 0) {
                const double weight = visits[k] * visits[below] / (visits[k] + visits[below]);
                shift += weight / add_evidence(own, below, k, weight) * log(visits[k] / visits[below]);
            }
            below = k;
        }
        learner->state->entropy[k] += shift;
    }
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    (void)round;
    return fh_end_fixed_stage(learner, recur);
}

static void transfer(fh_file *file, const fh_learner *learner)
{
    progress *own = learner->own;
    fh_file_real(file, "learner/stage_length", &own->stages.length);
    fh_file_array(file, "learner/memory", FH_DOUBLE, own->evidence, FH_SHAPE(FH_MAX_BINS), NULL);
}

const fh_scheme fh_berg_scheme = {sizeof(progress), begin, fh_plan_fixed_stage, absorb, transfer};
