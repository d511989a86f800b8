#include "model/long_range.h"
#include "base/simd.h"

static double power(const float *restrict transform, const float *restrict weight, size_t count)
{
    enum { TERMS_IN_SINGLE_PRECISION = 32 * FH_SUMMED_LANES };
    double total = 0;
    for (size_t start = 0; start < count; start += TERMS_IN_SINGLE_PRECISION) {
        const size_t terms = FH_MIN(TERMS_IN_SINGLE_PRECISION, fh_round_up(count - start, FH_SUMMED_LANES));
        float term[TERMS_IN_SINGLE_PRECISION];
        const float *z = transform + 2 * start;
        for (size_t k = 0; k < terms; k++)
            term[k] = weight[start + k] * (z[2 * k] * z[2 * k] + z[2 * k + 1] * z[2 * k + 1]);
        fh_sum_of_lanes sum = {0};
        for (size_t k = 0; k < terms; k += FH_SUMMED_LANES)
            for (size_t v = 0; v < FH_COUNT(sum.part); v++)
                sum.part[v] += (fh_floats)fh_load(term + k + v * FH_LANES);
        total += fh_total_of_lanes(&sum);
    }
    return total;
}

static void add_multiple(float *restrict total, const float *restrict term, float factor, size_t count)
{
    for (size_t n = 0; n < count; n++)
        total[n] += factor * term[n];
}

FH_KERNEL_TABLE(fh_transform_kernels) = {.power = power, .add_multiple = add_multiple};
