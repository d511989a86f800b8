/* The layout of the transition matrix, which counts the possible single-spin moves from bin to bin. It keeps
 * 2 reach + 1 entries for each bin. The one to the bin itself counts the configurations seen there. */
#pragma once

#include "ensemble/bins.h"

/* Room for any window. */
enum { FH_MATRIX_ROOM = FH_MAX_BINS * (2 * FH_MAX_BINS + 1) };

/* No move crosses more bins than this. */
static inline int fh_matrix_reach(fh_bins bins, const fh_scales *scales)
{
    return (int)FH_MIN(bins.count - 1, scales->strongest_site / bins.width + 1);
}

static inline size_t fh_matrix_size(fh_bins bins, const fh_scales *scales)
{
    return (size_t)bins.count * (2 * (size_t)fh_matrix_reach(bins, scales) + 1);
}

static inline size_t fh_matrix_index(int reach, int from, int to)
{
    const int index = from * (2 * reach + 1) + reach + to - from;
    return (size_t)index;
}
