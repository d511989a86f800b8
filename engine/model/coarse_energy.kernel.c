#include <math.h>

#include "base/simd.h"
#include "model/coarse_energy.h"

static uint32_t count_in_blocks(const uint8_t *spin, size_t blocks, uint8_t state, float *count)
{
    uint8_t repeated[FH_COARSE_BLOCK];
    memset(repeated, state, sizeof repeated);
    uint32_t total = 0;
    for (size_t block = 0; block < blocks; block++) {
        const unsigned matches = fh_equal_among_sixteen(spin + FH_COARSE_BLOCK * block, repeated);
        count[block] = (float)(int)matches;
        total += matches;
    }
    return total;
}

static void project(const float *restrict count, float *restrict below, size_t blocks, int axis, float mean,
                    float *restrict signal)
{
    const float unit = (float)(1 / sqrt(axis * (axis + 1.0)));
    for (size_t block = 0; block < blocks; block++) {
        signal[2 * block] = unit * (below[block] - (float)axis * count[block] - mean);
        below[block] += count[block];
    }
}

static void count_close_pairs(const uint8_t *spin, size_t sites, uint32_t *aligned)
{
    uint32_t total[FH_COARSE_BLOCK] = {0};
    size_t i = 0;
    for (; i + sizeof(fh_bytes) <= sites; i += sizeof(fh_bytes))
#pragma GCC unroll 16
        for (size_t l = 1; l <= FH_COARSE_BLOCK; l++)
            total[l - 1] += fh_equal_in_vector(spin + i, spin + i + l);
    for (; i < sites; i += FH_LANES)
        for (size_t l = 1; l <= FH_COARSE_BLOCK; l++)
            total[l - 1] += fh_bit_count(fh_bits_equal(spin + i, spin + i + l) & fh_bits_within(sites - i));
    memcpy(aligned, total, sizeof total);
}

FH_KERNEL_TABLE(fh_coarse_kernels) = {
    .count_in_blocks = count_in_blocks, .project = project, .count_close_pairs = count_close_pairs};
