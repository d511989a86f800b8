/* A straight band that holds S(E) near the walk. It settles most Metropolis tests without looking S up, and
 * even before the change of energy is known in full. */
#pragma once

#include "update/metropolis.h"

/* From any level between `lowest` and `highest`, a move by n levels raises S by n / levels, give or take the
 * roughness. */
typedef struct {
    int64_t lowest, highest;
    float roughness, levels;
    bool at_edge; /* such a move may leave the window */
} fh_rise_bound;

fh_rise_bound fh_rise_bound_at(const fh_metropolis *walk, int64_t level, int64_t longest_move);

static inline bool fh_surely_rejected(const fh_rise_bound *bound, int64_t change, float allowance)
{
    return change > (int64_t)((allowance + bound->roughness) * bound->levels);
}

static inline bool fh_surely_accepted(const fh_rise_bound *bound, int64_t change, float allowance)
{
    return change < (int64_t)((allowance - bound->roughness) * bound->levels) && !bound->at_edge;
}
