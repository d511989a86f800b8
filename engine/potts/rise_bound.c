#include "potts/rise_bound.h"

#include <math.h>

enum { MOVES_TO_THE_END = 3 }; /* a longer band is made less often, but is rougher */
static const double ROUNDING = 1e-4, LEAST_RISE = 1e-3, USELESS = 1e5;

/* The height of the band around a line of this slope. S is linear within a bin, so only the ends count. */
static double roughness_between(const fh_state *state, double low, double high, double slope)
{
    double least = INFINITY, most = -INFINITY;
    const int first = fh_bin_of(state->bins, low), last = fh_bin_of(state->bins, high);
    for (int bin = first; bin <= last; bin++) {
        const double edge = state->bins.origin + bin * state->bins.width,
                     ends[2] = {bin == first ? low : edge, bin == last ? high : edge + state->bins.width};
        for (int end = 0; end < 2; end++) {
            const double above = fh_entropy_in_bin(state, bin, ends[end]) - slope * (ends[end] - low);
            least = FH_MIN(least, above);
            most = FH_MAX(most, above);
        }
    }
    return most - least;
}

fh_rise_bound fh_rise_bound_at(const fh_metropolis *walk, int64_t level, int64_t longest_move)
{
    const fh_state *state = walk->state;
    const int64_t lowest = level - MOVES_TO_THE_END * longest_move,
                  highest = level + MOVES_TO_THE_END * longest_move;
    const double low = walk->zero + walk->unit * (double)FH_MAX(0, lowest - longest_move),
                 high = walk->zero + walk->unit * (double)(highest + longest_move);
    const double slope = fmax(fh_entropy(state, high) - fh_entropy(state, low), LEAST_RISE) / (high - low),
                 roughness = roughness_between(state, low, high, slope) + ROUNDING;
    if (!(roughness < USELESS)) /* its products must fit 64 bits */
        return (fh_rise_bound){lowest, highest, (float)USELESS, (float)USELESS, true};
    return (fh_rise_bound){lowest, highest, (float)roughness, (float)(1 / (slope * walk->unit)),
                           !fh_inside(state->domain, low) || !fh_inside(state->domain, high)};
}
