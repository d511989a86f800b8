#include "ensemble/target.h"

#include "base/smooth.h"

#define TARGET(name, constant, word) [constant] = &fh_##name##_target,
const fh_target *const fh_targets[FH_TARGETS] = {FH_EACH_TARGET(TARGET)};

static void aim_flat(const fh_learned *learned, double *log_histogram)
{
    for (int k = 0; k < learned->ensemble->whole.bins.flat; k++)
        log_histogram[k] = 0;
}

const fh_target fh_flat_target = {.aim = aim_flat}, fh_tempering_target = {aim_flat, .tempers = true};

void fh_ensemble_reshape(fh_ensemble *ensemble, const fh_target *target, const fh_learned *learned)
{
    const int bins = ensemble->whole.bins.flat;
    double log_histogram[FH_MAX_BINS], rise[FH_MAX_BINS], weight[FH_MAX_BINS], slope[FH_MAX_BINS] = {0};
    target->aim(learned, log_histogram);
    for (int k = 0; k < bins; k++) {
        const int below = FH_MAX(k - 1, 0), above = FH_MIN(k + 1, bins - 1);
        rise[k] = (log_histogram[above] - log_histogram[below]) / FH_MAX(1, above - below);
        weight[k] = 1;
    }
    fh_smooth_locally(rise, weight, bins, 1, fh_smoothing_width(ensemble->whole.bins, learned->scales),
                      slope);
    for (int k = 0; k < bins; k++) {
        ensemble->whole.entropy[k] -= log_histogram[k];
        ensemble->target[k] *= exp(log_histogram[k]);
        slope[k] = ensemble->whole.slope[k] - slope[k] / ensemble->whole.bins.width;
    }
    fh_state_set_slopes(&ensemble->whole, learned->scales, slope);
}
