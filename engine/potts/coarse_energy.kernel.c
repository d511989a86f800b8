#include <math.h>

#include "base/simd.h"
#include "potts/coarse_energy.h"

/* Each word of the result is the sum of that word's bytes. */
static inline fh_words sum_of_bytes(fh_bytes bytes)
{
    return (fh_words)bytes * 0x01010101U >> 24;
}

static inline fh_bytes matches(const uint8_t *spin, uint8_t state)
{
    return (fh_bytes)((fh_bytes)fh_load(spin) == state) & 1;
}

static uint32_t count_in_blocks(const uint8_t *spin, size_t blocks, uint8_t state, float *restrict count)
{
    enum { BATCH = 64 };
    uint8_t repeated[64];
    memset(repeated, state, sizeof repeated);
    uint32_t total = 0;
    for (size_t first = 0; first < blocks; first += BATCH) {
        const size_t batch = FH_MIN(BATCH, blocks - first);
        uint16_t bits[BATCH];
        for (size_t n = 0; n < batch; n += 4)
            memcpy(bits + n, &(uint64_t){fh_equal_among_64(spin + FH_COARSE_BLOCK * (first + n), repeated)},
                   8);
        for (size_t n = 0; n < batch; n++) { /* a count of bits that the compiler can vectorise */
            uint32_t sum = bits[n] - (bits[n] >> 1 & 0x5555U);
            sum = (sum & 0x3333) + (sum >> 2 & 0x3333);
            sum = (sum + (sum >> 4)) & 0x0f0f;
            sum = (sum + (sum >> 8)) & 31;
            count[first + n] = (float)(int32_t)sum;
            total += sum;
        }
    }
    return total;
}

static uint32_t count_in_tiles(const uint8_t *spin, size_t size, uint8_t state, float *count)
{
    const size_t side = size / FH_COARSE_TILE;
    fh_words totals = {0};
    for (size_t row = 0; row < side; row++, spin += FH_COARSE_TILE * size)
        for (size_t x = 0; x < side; x += FH_LANES) {
            fh_bytes column = {0};
            for (size_t y = 0; y < FH_COARSE_TILE; y++)
                column += matches(spin + y * size + FH_COARSE_TILE * x, state);
            const fh_words sum = sum_of_bytes(column) & (fh_words)(fh_lane_numbers() < (uint32_t)(side - x));
            fh_store(count + row * side + x, (fh_words) __builtin_convertvector((fh_integers)sum, fh_floats));
            totals += sum;
        }
    uint32_t total = 0;
    for (int lane = 0; lane < FH_LANES; lane++)
        total += totals[lane];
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

/* Matches are added up in bytes, and four of those must still fit in one. */
static void count_close_pairs(const uint8_t *spin, size_t sites, uint32_t *aligned)
{
    enum { LAGS = 8, MOST_VECTORS = 63 };
    uint32_t total[FH_CLOSE_PAIRS] = {0};
    size_t i = 0;
    while (i + sizeof(fh_bytes) <= sites) {
        const size_t end = i + FH_MIN(MOST_VECTORS, (sites - i) / sizeof(fh_bytes)) * sizeof(fh_bytes);
        for (size_t first = 0; first < FH_CLOSE_PAIRS; first += LAGS) {
            fh_bytes sum[LAGS] = {{0}};
            for (const uint8_t *here = spin + i; here < spin + end; here += sizeof(fh_bytes)) {
#pragma GCC unroll 8
                for (size_t l = 0; l < LAGS; l++)
                    sum[l] -= (fh_bytes)((fh_bytes)fh_load(here) == (fh_bytes)fh_load(here + first + l + 1));
            }
#pragma GCC unroll 8
            for (size_t l = 0; l < LAGS; l++)
                for (int lane = 0; lane < FH_LANES; lane++)
                    total[first + l] += sum_of_bytes(sum[l])[lane];
        }
        i = end;
    }
    for (; i < sites; i += FH_LANES)
        for (size_t l = 1; l <= FH_CLOSE_PAIRS; l++)
            total[l - 1] += fh_bit_count(fh_bits_equal(spin + i, spin + i + l) & fh_bits_within(sites - i));
    memcpy(aligned, total, sizeof total);
}

FH_KERNEL_TABLE(fh_coarse_kernels) = {.count_in_blocks = count_in_blocks,
                                      .count_in_tiles = count_in_tiles,
                                      .project = project,
                                      .count_close_pairs = count_close_pairs};
