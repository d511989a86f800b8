#include <math.h>

#include "base/numeric.h"
#include "base/simd.h"
#include "potts/spins.h"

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

static inline uint64_t keep(const fh_nearest *nearest, uint64_t *chosen, size_t word, uint64_t aligned)
{
    aligned &= nearest->present[word];
    return fh_bit_count(chosen ? chosen[word] &= aligned : aligned);
}

static uint64_t aligned_links(const fh_nearest *nearest, const uint8_t *spin, uint64_t *chosen)
{
    const fh_nearest own = *nearest; /* which no store can change */
    uint64_t total = 0;
    for (size_t span = 0; span < own.spans; span++) {
        const size_t first = span * own.span_slots / 64, back = own.back[span];
        for (size_t word = 0; chosen && word < back / 64; word++)
            chosen[first + word] = 0;
        for (size_t word = back / 64; word < own.span_slots / 64; word++)
            total += keep(&own, chosen, first + word,
                          fh_equal_among_64(spin + 64 * word, spin + 64 * word - back));
    }
    for (size_t done = 0; done < own.seams; done += 64) {
        uint64_t aligned = 0;
        for (size_t n = FH_MIN(done + 64, own.seams); n-- > done;)
            aligned = 2 * aligned + (spin[own.seam_from[n]] == spin[own.seam_to[n]]);
        total += keep(&own, chosen, (fh_first_seam_slot(&own) + done) / 64, aligned);
    }
    return total;
}

static int64_t aligned_quanta(const fh_graph *graph, const uint8_t *spin)
{
    int64_t sum = 0;
#pragma GCC unroll 4
    for (size_t e = 0; e < graph->edges; e++)
        sum += graph->quanta[e] & -(int64_t)(spin[graph->from[e]] == spin[graph->to[e]]);
    return sum;
}

static void replace(uint8_t *spin, size_t count, uint8_t state, uint8_t by)
{
    for (size_t i = 0; i < count; i++)
        spin[i] = spin[i] == state ? by : spin[i];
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

FH_KERNEL_TABLE(fh_spin_kernels) = {.count_state = count_state,
                                    .count_equal = count_equal,
                                    .aligned_links = aligned_links,
                                    .aligned_quanta = aligned_quanta,
                                    .replace = replace,
                                    .project = project};
