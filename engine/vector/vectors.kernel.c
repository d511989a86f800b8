#include "vector/vectors.h"
#include "update/link_lanes.h"

static double link_energy(const fh_model *model, const fh_link_batch *links, const float *spin)
{
    const fh_link_batch batch = *links;
    fh_sum_of_lanes sum = {0};
    for (size_t first = 0; first < batch.count; first += FH_SUMMED_LANES)
        for (size_t v = 0; v < FH_COUNT(sum.part); v++) {
            const size_t n = first + v * FH_LANES;
            const fh_floats c = fh_link_cosine(&batch, n, spin, model->sites, (size_t)model->q);
            sum.part[v] += fh_link_weighted(&batch, n, fh_is_nematic(model) ? 1.5F * c * c - 0.5F : c);
        }
    return fh_total_of_lanes(&sum);
}

static double sum(const float *a, const float *b, size_t count)
{
    enum { TERMS_IN_SINGLE_PRECISION = 64 * FH_SUMMED_LANES };
    double total = 0;
    for (size_t start = 0; start < count; start += TERMS_IN_SINGLE_PRECISION) {
        const uint32_t terms = (uint32_t)FH_MIN(TERMS_IN_SINGLE_PRECISION, count - start);
        fh_sum_of_lanes part = {0};
        for (uint32_t first = 0; first < terms; first += FH_SUMMED_LANES)
            for (uint32_t v = 0; v < FH_COUNT(part.part); v++) {
                const uint32_t n = first + v * FH_LANES;
                const fh_floats own = (fh_floats)fh_load(a + start + n),
                                term = b ? own * (fh_floats)fh_load(b + start + n) : own;
                part.part[v] += (fh_floats)((fh_integers)term & (n + fh_lane_numbers() < terms));
            }
        total += fh_total_of_lanes(&part);
    }
    return total;
}

FH_KERNEL_TABLE(fh_vector_kernels) = {.link_energy = link_energy, .sum = sum};
