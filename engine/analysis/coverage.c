#include "analysis/coverage.h"

/* A window that cuts a Gaussian at 3e-4 of its height lowers the variance by 5e-4. Where nothing is cut, the
 * data end at the rarest sweep, and all is well if one more would carry little weight, even `gain` times as
 * much. */
static bool end_is_negligible(const fh_sample *sample, const double *probability, int bin, bool cut,
                              double gain)
{
    double highest = 0, mean_weight = 0;
    for (int k = 0; k < sample->state->bins.count; k++) {
        highest = fmax(highest, probability[k]);
        mean_weight += fh_square(probability[k]) / fmax(1, sample->total.bin[k][FH_SUM_1]);
    }
    const double visits = fmax(1, sample->total.bin[bin][FH_SUM_1]);
    return cut ? probability[bin] < 3e-4 * highest
               : gain * probability[bin] / visits < fh_clamp(3 * mean_weight, 5e-4, 0.01);
}

/* The next level may lie a whole spin flip beyond the last that was seen. Reweighting raises it by this
 * factor more. Data that span a typical flip have seen such ones, and can miss only what a stronger adds. */
static double gain_across_a_gap(const fh_sample *sample, const fh_line *const end[2], int side, double beta)
{
    const fh_scales *scales = sample->scales;
    const double room = side == 0 ? end[0]->energy - (scales->ground_energy - scales->room_below)
                                  : fh_highest_energy(scales) - end[1]->energy,
                 seen =
                     end[1]->energy - end[0]->energy > 2 * scales->site_coupling ? scales->site_coupling : 0,
                 gap = scales->spin.flip * fmin(room, scales->strongest_site - seen);
    return exp(fmax(0, (2 * side - 1) * (sample->state->slope[end[side]->bin] - beta) * gap));
}

/* The weights may have kept the walk out of the next bin. Reweighting raises it by this factor more. */
static double gain_behind_a_wall(const fh_state *state, const fh_line *end, int side)
{
    const int next = end->bin + 2 * side - 1;
    return next < 0 || next >= state->bins.count
               ? 1
               : exp(fmax(0, fh_entropy_in_bin(state, next, end->energy) -
                                 fh_entropy_in_bin(state, end->bin, end->energy)));
}

double fh_cut_at(const fh_sample *sample, double beta)
{
    const fh_state *state = sample->state;
    const fh_scales *scales = sample->scales;
    double probability[FH_MAX_BINS];
    fh_canonical_bins(&sample->spectrum, beta, state->bins.count, probability);
    const fh_line *end[2] = {&sample->spectrum.line[0], &sample->spectrum.line[sample->spectrum.count - 1]};
    const double limit[2] = {state->domain.lowest, state->domain.highest};
    const bool canonical = fh_is_canonical(state);
    const bool from_ground = isinf(limit[0]) && end[0]->bin == 0 &&
                             state->bins.origin < scales->ground_energy - scales->room_below;
    for (int side = from_ground ? 1 : 0; side < 2; side++) {
        /* A multicanonical walk that stopped short of infinite temperature is as good as cut off. */
        const bool cut =
            isfinite(limit[side]) || (!canonical && (side == 0 || end[1]->energy < scales->hot_energy));
        if (!end_is_negligible(sample, probability, end[side]->bin, cut,
                               canonical ? gain_across_a_gap(sample, end, side, beta)
                                         : gain_behind_a_wall(state, end[side], side)))
            return end[side]->energy;
    }
    return NAN;
}
