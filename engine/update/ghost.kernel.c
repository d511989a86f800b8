#include "update/ghost.h"
#include "update/link_lanes.h"

static void first_events(const float *cost, const float *wait, size_t count, float beta, uint64_t *bond,
                         fh_event_sums *sums)
{
    fh_sum_of_lanes total = {0}, later = {0};
    for (size_t word = 0; word < count / 64; word++) {
        uint64_t bits = 0;
#pragma GCC unroll 16
        for (size_t lane = 0; lane < 64; lane += FH_LANES) {
            const size_t n = 64 * word + lane, v = lane / FH_LANES % FH_COUNT(total.part);
            const fh_floats u = fh_positive_part((fh_floats)fh_load(cost + n)),
                            left = beta * u - (fh_floats)fh_load(wait + n);
            total.part[v] += u;
            later.part[v] += fh_positive_part(left);
            bits |= (uint64_t)fh_bits_true(left > 0) << lane;
        }
        bond[word] = bits;
        sums->bonds += fh_bit_count(bits);
    }
    sums->cost += fh_total_of_lanes(&total);
    sums->later_events += fh_total_of_lanes(&later);
}

FH_KERNEL_TABLE(fh_event_kernels) = {.first_events = first_events};
