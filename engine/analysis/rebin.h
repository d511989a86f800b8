/* Carries the sums of a run over to other bins and weights. The map is linear, so blocks stay blocks. */
#pragma once

#include "analysis/jackknife.h"

/* The share of one old bin that goes to one new bin. */
typedef struct {
    int from, to;
    double factor;       /* of the weights, on average */
    double sum[FH_SUMS]; /* what all the data put there */
} fh_bin_share;

typedef struct {
    const fh_sample *sample;
    const fh_state *common;
    /* S of the carried sums, with the slopes of `common`. It is infinite where a window cuts a bin. */
    double entropy[FH_MAX_BINS];
    int shares;
    fh_bin_share share[4 * FH_MAX_BINS];
} fh_rebinning;

void fh_rebinning_plan(fh_rebinning *map, const fh_sample *sample, const fh_state *common);

/* Adds any of the sample's blocks, or a sum of them, to `carried`. Of the by-products only g(k) is carried,
 * and only if the sample's `byproducts` are given. */
void fh_rebin(const fh_rebinning *map, const fh_tally *block, const fh_byproducts *byproducts,
              fh_tally *carried);
