#include "ensemble/tally.h"

#include <string.h>

void fh_tally_add(fh_tally *tally, fh_bins bins, fh_measurement measurement)
{
    const int bin = fh_bin_of(bins, measurement.energy);
    const double x = measurement.energy - fh_bin_centre(bins, bin), m = measurement.order,
                 w = measurement.weight;
    double *sum = tally->bin[bin];
    sum[FH_SUM_1] += w;
    sum[FH_SUM_X] += w * x;
    sum[FH_SUM_XX] += w * x * x;
    sum[FH_SUM_M] += w * m;
    sum[FH_SUM_MM] += w * m * m;
    sum[FH_SUM_MX] += w * m * x;
    sum[FH_SUM_MMX] += w * m * m * x;
    sum[FH_SUM_M4] += w * fh_square(m * m);
    sum[FH_SUM_M4X] += w * fh_square(m * m) * x;
    sum[FH_SUM_ACCEPTED] += w * measurement.accepted;
    const double rest = measurement.rest;
    if (rest == 0)
        return;
    sum[FH_SUM_REST] += w * rest;
    sum[FH_SUM_REST_X] += w * rest * x;
    sum[FH_SUM_REST_SQUARED] += w * rest * rest;
    sum[FH_SUM_REST_SQUARED_X] += w * rest * rest * x;
}

void fh_tally_add_twist(fh_tally *tally, fh_bins bins, fh_measurement measurement, fh_twist twist)
{
    double *sum = tally->bin[fh_bin_of(bins, measurement.energy)];
    sum[FH_SUM_TWISTS] += measurement.weight;
    sum[FH_SUM_STIFFNESS] += measurement.weight * twist.stiffness;
    sum[FH_SUM_CURRENT_SQUARED] += measurement.weight * twist.current_squared;
}

double *fh_histogram_of(const fh_tally *tally, int bins, double *histogram)
{
    for (int k = 0; k < bins; k++)
        histogram[k] = tally->bin[k][FH_SUM_1];
    return histogram;
}

fh_climb fh_climb_start(void)
{
    fh_climb climb;
    memset(climb.reached, FH_LEVELS, sizeof climb.reached);
    return climb;
}

void fh_climb_follow(fh_climb *climb, fh_bins bins, double energy, fh_tally *tally)
{
    const uint8_t level = (uint8_t)fh_clamp(fh_level_position(bins, energy), 0, FH_LEVELS - 1);
    /* The lower the level, the longer ago it was left, so the first to have seen this height is the last. */
    for (int from = level - 1; from >= 0 && climb->reached[from] < level; from--) {
        for (int to = FH_MAX(from, climb->reached[from]) + 1; tally && to <= level; to++)
            tally->passages[from][to]++;
        climb->reached[from] = level;
    }
    memset(climb->reached + level, level, FH_LEVELS - level);
}
