/* Adding each site to its cluster would wait for the last to be stored. So the sites are taken in stretches
 * that lie in one cluster, and the sum over a stretch is a difference of running sums. */
#include "term/census.h"
#include "base/simd.h"

enum { BLOCK = 64 };

/* A bit for each site of a block after which the cluster changes. */
static inline uint64_t ends_of_stretches(const uint32_t *root, size_t length)
{
    uint64_t ends = 0;
    for (size_t n = 0; n < BLOCK; n += FH_LANES)
        ends |= (uint64_t)fh_bits_true(fh_load(root + n) != fh_load(root + n + 1)) << n;
    return (ends | UINT64_C(1) << (length - 1)) & UINT64_MAX >> (BLOCK - length);
}

static inline void run_through(const float *value, size_t length, double *before)
{
    double sum = before[0] = 0;
#pragma GCC unroll 8
    for (size_t n = 0; n < length; n++)
        before[n + 1] = sum += value[n];
}

static void add_up(fh_census *census, double per_cost)
{
    const fh_offer offer = census->offer;
    const size_t sites = census->meter.model->sites;
    uint32_t *restrict root = offer.forest->parent, *restrict roots = census->root, count = 0;
#pragma GCC unroll 8
    for (size_t i = 0; i < sites; i++)
        root[i] = root[root[i]];
    for (size_t first = 0; first < sites; first += BLOCK) {
        const size_t length = FH_MIN(BLOCK, sites - first);
        const float *step = census->step + first;
        double steps[BLOCK + 1], costs[BLOCK + 1];
        if (!offer.alike)
            run_through(step, length, steps);
        if (offer.cost)
            run_through(offer.cost + first, length, costs);
        size_t start = 0;
        for (uint64_t ends = ends_of_stretches(root + first, length); ends; ends &= ends - 1) {
            const size_t end = (size_t)__builtin_ctzll(ends) + 1;
            const uint32_t own = roots[count] = root[first + start];
            count += own == first + start;
            census->flip[own].step +=
                offer.alike ? (double)step[start] * (int)(end - start) : steps[end] - steps[start];
            if (offer.cost)
                census->flip[own].cost += per_cost * (costs[end] - costs[start]);
            start = end;
        }
    }
    census->count = count;
}

FH_KERNEL_TABLE(fh_census_kernels) = {.add_up = add_up};
