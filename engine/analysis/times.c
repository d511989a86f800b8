#include "analysis/times.h"

#include <math.h>

double fh_round_trips(const fh_tally *tally, const fh_ensemble *ensemble, fh_window ends)
{
    if (!(ends.lowest < ends.highest))
        return 0;
    /* Level a ends at position a + 1, and level b starts at position b. */
    const double a = fh_clamp(fh_level_position(ensemble, ends.lowest) - 1, 0, FH_LEVELS - 2);
    const double b = fh_clamp(fh_level_position(ensemble, ends.highest), a + 1, FH_LEVELS - 1);
    /* For a diffusing walk the time of a round trip, not their number, is linear in the end points. */
    double time = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int from = (int)a + corner % 2, to = (int)b + corner / 2;
        const double share = (1 - fabs(a - from)) * (1 - fabs(b - to));
        if (share > 0)
            time += share / tally->passages[FH_MIN(from, to - 1)][to];
    }
    return 1 / time;
}

fh_estimate fh_effective_time(const fh_sample *sample, double energy_error, double variance)
{
    const double time = fh_square(energy_error) * sample->total.sweeps / (2 * variance);
    return (fh_estimate){time, time * sqrt(2 / (double)(fh_sample_blocks(sample) - 1))};
}
