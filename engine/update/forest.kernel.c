#include "update/forest.h"
#include "base/simd.h"

static void find_runs(const uint64_t *bond, size_t slots, uint32_t *parent)
{
    const fh_words up_to_lane = (((fh_words){0} + 2) << fh_lane_numbers()) - 1;
    uint32_t run_start = 0;
    for (uint32_t first = 0; first < slots; first += 64) {
        const uint64_t all_breaks = ~bond[first / 64];
#pragma GCC unroll 8
        for (uint32_t n = 0; n < 64; n += FH_LANES) {
            const uint32_t site = first + n, breaks = (uint32_t)(all_breaks >> n) & fh_bits_within(FH_LANES);
            /* The last break at or before each lane is the exponent of those up to it, read as a float. */
            const fh_integers earlier = (fh_integers)(up_to_lane & breaks);
            const fh_words last_break = ((fh_words) __builtin_convertvector(earlier, fh_floats) >> 23) - 127;
            fh_store(parent + site, fh_select(earlier == 0, (fh_words){0} + run_start, site + last_break));
            run_start = breaks ? site + 31 - (uint32_t)__builtin_clz(breaks | 1) : run_start;
        }
    }
}

/* A bond that joins the same two runs as the one before adds nothing to the clusters. */
static inline uint64_t needed_bonds(const fh_forest *forest, size_t span, size_t site)
{
    const fh_nearest *nearest = &forest->model->nearest;
    const uint64_t *along = forest->bond, bonds = along[(span * nearest->span_slots + site) / 64];
    if (span == nearest->spans)
        return bonds;
    const size_t there = site + 64 - nearest->back[span];
    const uint64_t *word = along - 1 + there / 64;
    return bonds &
           ~(bonds << 1 & along[site / 64] & (word[0] >> there % 64 | word[1] << 1 << (63 - there % 64)));
}

static void list_bonds(fh_forest *forest, size_t span, size_t first, size_t end)
{
    const fh_nearest *nearest = &forest->model->nearest;
    const bool seams = span == nearest->spans;
    const uint32_t *here = seams ? nearest->seam_from : forest->parent,
                   *there = seams ? nearest->seam_to : forest->parent - nearest->back[span];
    uint32_t *from = forest->edges.from, *to = forest->edges.to;
    size_t count = forest->edges.count;
    for (size_t site = first; site < end; site += 64) {
        const uint64_t needed = needed_bonds(forest, span, site);
#pragma GCC unroll 8
        for (size_t n = 0; n < 64; n += FH_LANES) {
            const unsigned picked = (unsigned)(needed >> n) & fh_bits_within(FH_LANES);
            fh_store_picked(from + count, fh_load(here + site + n), picked);
            fh_store_picked(to + count, fh_load(there + site + n), picked);
            count += fh_bit_count(picked);
        }
    }
    forest->edges.count = count;
}

/* Union-find in passes, with no unpredictable branch. Both ends of each edge climb two steps, and the higher
 * is linked to the lower. If it was no root, the link that it had goes back on the list, now between two
 * lower sites, so the passes come to an end. */
static void merge(uint32_t *restrict parent, fh_edges *edges, size_t left)
{
    uint32_t *restrict low = edges->from, *restrict high = edges->to, *restrict former = edges->spare;
    size_t count = edges->count;
    while (count > left) {
#pragma GCC unroll 4
        for (size_t n = 0; n < count; n++) {
            low[n] = parent[fh_scalar(parent[low[n]])];
            high[n] = parent[fh_scalar(parent[high[n]])];
        }
        size_t apart = 0;
        fh_store(high + count, fh_load(low + count)); /* so that the lanes past the end pick nothing */
        for (size_t n = 0; n < count; n += FH_LANES) {
            const fh_words a = fh_load(low + n), b = fh_load(high + n), lesser = fh_lesser(a, b);
            const unsigned bits = fh_bits_true(a != b);
            fh_store_picked(low + apart, lesser, bits);
            fh_store_picked(high + apart, a ^ b ^ lesser, bits);
            apart += fh_bit_count(bits);
        }
#pragma GCC unroll 4
        for (size_t n = 0; n < apart; n++) {
            const size_t site = high[n];
            former[n] = parent[site];
            parent[site] = (uint32_t)fh_scalar(low[n]);
        }
        count = 0;
        fh_store(former + apart, fh_load(low + apart));
        for (size_t n = 0; n < apart; n += FH_LANES) {
            const fh_words lost = fh_load(former + n), linked = fh_load(low + n);
            const unsigned bits = fh_bits_true((lost != linked) & (lost != fh_load(high + n)));
            fh_store_picked(low + count, linked, bits);
            fh_store_picked(high + count, lost, bits);
            count += fh_bit_count(bits);
        }
    }
    edges->count = count;
}

static void draw(const uint32_t *restrict word, size_t count, uint32_t q, size_t states_in_word,
                 uint8_t *restrict state)
{
    for (size_t n = 0; states_in_word == 1 && n < count; n++)
        state[n] = (uint8_t)((uint64_t)word[n] * q >> 32);
    for (size_t n = 0; states_in_word == 4 && n < count; n += sizeof(fh_bytes)) {
        fh_words rest = fh_load(word + n / 4), states = {0};
        for (int digit = 0; digit < 4; digit++, rest *= q)
            states |= fh_scaled(rest, q) << 8 * digit;
        fh_store(state + n, states);
    }
}

/* Every site takes the state of its parent, which is final by then. */
static void spread(const uint32_t *restrict parent, size_t sites, uint8_t *restrict state)
{
#pragma GCC unroll 8
    for (size_t i = 0; i < sites; i++)
        state[i] = state[parent[i]];
}

/* Steps of the golden ratio spread the sites over any lattice. Five links lead to most roots, with no branch.
 */
static uint32_t vote(const uint32_t *parent, uint32_t sites, uint32_t first)
{
    enum { VOTERS = 32 };
    const uint32_t step = (uint32_t)(0.618034 * sites);
    uint32_t ancestor[VOTERS], votes[VOTERS] = {0}, best = 0;
    for (uint32_t n = 0, site = first; n < VOTERS; n++, site = FH_MIN(site + step, site + step - sites))
        ancestor[n] = (uint32_t)fh_scalar(parent[parent[parent[parent[parent[site]]]]]);
    for (size_t n = 0; n < VOTERS; n += FH_LANES) {
        fh_words count = {0};
        for (size_t other = 0; other < VOTERS; other++)
            count -= (fh_words)(fh_load(ancestor + n) == ancestor[other]);
        fh_store(votes + n, count * VOTERS + (uint32_t)n + fh_lane_numbers());
    }
    for (size_t n = 0; n < VOTERS; n++)
        best = FH_MAX(best, votes[n]);
    return ancestor[best % VOTERS];
}

FH_KERNEL_TABLE(fh_forest_kernels) = {.vote = vote,
                                      .find_runs = find_runs,
                                      .list_bonds = list_bonds,
                                      .merge = merge,
                                      .draw = draw,
                                      .spread = spread};
