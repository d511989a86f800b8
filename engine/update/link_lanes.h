/* For kernels only: what the links of a batch have at their two ends, from link n on. */
#pragma once

#include "base/simd.h"
#include "model/model.h"

/* The product of the values that a row of floats has there. */
static inline fh_floats fh_link_product(const fh_link_batch *batch, size_t n, const float *row)
{
    if (batch->from)
        return (fh_floats)fh_gather(row, batch->from + n) * (fh_floats)fh_gather(row, batch->to + n);
    return (fh_floats)fh_load(row + batch->first + n) *
           (fh_floats)fh_load(row + batch->first + n - batch->back);
}

static inline fh_floats fh_link_cosine(const fh_link_batch *batch, size_t n, const float *spin, size_t sites,
                                       size_t components)
{
    fh_floats sum = fh_link_product(batch, n, spin);
    for (size_t c = 1; c < components; c++)
        sum += fh_link_product(batch, n, spin + c * sites);
    return sum;
}

/* A value times J, which counts as 1 on a lattice and is 0 where there is no link. */
static inline fh_floats fh_link_weighted(const fh_link_batch *batch, size_t n, fh_floats value)
{
    if (batch->strength)
        return value * (fh_floats)fh_load(batch->strength + n);
    const fh_words bits = (fh_words){0} + (uint32_t)(batch->present[n / 64] >> n % 64);
    return (fh_floats)((fh_words)value & -(bits >> fh_lane_numbers() & 1));
}

static inline fh_floats fh_positive_part(fh_floats value)
{
    return (fh_floats)((fh_integers)value & (value > 0));
}
