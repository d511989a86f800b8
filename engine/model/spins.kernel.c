#include <math.h>

#include "base/numeric.h"
#include "base/simd.h"
#include "model/spins.h"

/* Counts a[i] == b[i * step]; with step 0, b is one vector that serves for all. */
static inline uint32_t count_matches(const uint8_t *a, const uint8_t *b, size_t step, size_t count)
{
    uint32_t total = 0;
    size_t i = 0;
    for (; i + sizeof(fh_bytes) <= count; i += sizeof(fh_bytes))
        total += fh_equal_in_vector(a + i, b + i * step);
    for (; i < count; i += FH_LANES)
        total += fh_bit_count(fh_bits_equal(a + i, b + i * step) & fh_bits_within(count - i));
    return total;
}

static uint32_t count_state(const uint8_t *spin, size_t count, uint8_t state)
{
    uint8_t repeated[sizeof(fh_bytes)];
    memset(repeated, state, sizeof repeated);
    return count_matches(spin, repeated, 0, count);
}

static uint32_t count_equal(const uint8_t *a, const uint8_t *b, size_t count)
{
    return count_matches(a, b, 1, count);
}

/* Helmert's basis: axis a is (1, ..., 1, -a, 0, ..., 0)/sqrt(a (a + 1)), with a ones. */
static void project(const uint8_t *restrict spin, size_t count, int axis, int q, float *restrict signal)
{
    const int next = axis + 1;
    const float unit = (float)(1 / sqrt(axis * (axis + 1.0)));
    const float next_unit = next < q ? (float)(1 / sqrt(next * (next + 1.0))) : 0;
    for (size_t i = 0; i < count; i++) {
        const int state = spin[i];
        signal[2 * i] = unit * (float)((state < axis) - (-(state == axis) & axis));
        signal[2 * i + 1] = next_unit * (float)((state < next) - (-(state == next) & next));
    }
}

/* Sixteen running sums whatever the vector width, so that the rounding is the same for all. */
static double power(const float *restrict transform, const float *restrict weight, size_t count)
{
    enum { SUMS = 16, TERMS_IN_SINGLE_PRECISION = 16 * SUMS };
    double total[SUMS] = {0};
    for (size_t start = 0; start < count; start += TERMS_IN_SINGLE_PRECISION) {
        const size_t terms = FH_MIN(TERMS_IN_SINGLE_PRECISION, fh_round_up(count - start, SUMS));
        float term[TERMS_IN_SINGLE_PRECISION], sum[SUMS] = {0};
        const float *z = transform + 2 * start;
        for (size_t k = 0; k < terms; k++)
            term[k] = weight[start + k] * (z[2 * k] * z[2 * k] + z[2 * k + 1] * z[2 * k + 1]);
        for (size_t lane = 0; lane < SUMS; lane += FH_LANES) {
            fh_floats part = {0};
            for (size_t k = lane; k < terms; k += SUMS)
                part += (fh_floats)fh_load(term + k);
            fh_store(sum + lane, (fh_words)part);
        }
        for (int lane = 0; lane < SUMS; lane++)
            total[lane] += sum[lane];
    }
    for (int half = SUMS / 2; half > 0; half /= 2)
        for (int lane = 0; lane < half; lane++)
            total[lane] += total[lane + half];
    return total[0];
}

FH_KERNEL_TABLE(fh_spin_kernels) = {
    .count_state = count_state, .count_equal = count_equal, .project = project, .power = power};
