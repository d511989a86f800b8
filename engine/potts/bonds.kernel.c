#include "potts/bonds.h"
#include "model/graph.h"
#include "update/events.h"

/* Zero where the two spins are aligned. The lanes past the end count as not aligned. */
static inline void compare_ends(const uint8_t *spin, const uint32_t *from, const uint32_t *to, size_t count,
                                uint32_t *restrict differ)
{
#pragma GCC unroll 4
    for (size_t n = 0; n < count; n++)
        differ[n] = (uint32_t)fh_scalar(spin[from[n]] ^ spin[to[n]]);
    for (size_t n = 0; n < FH_SUMMED_LANES; n += FH_LANES)
        fh_store(differ + count + n, (fh_words){0} + 1);
}

static uint32_t scatter(fh_forest *forest, const uint8_t *spin, fh_span span, const fh_alias_table *alias,
                        size_t events)
{
    fh_draw_event_sites(forest, span, alias, events);
    const uint32_t *restrict word = forest->word;
    uint32_t *restrict from = forest->edges.from + forest->edges.count, *restrict to = forest->edges.to +
                                                                                       forest->edges.count;
    size_t aligned = 0;
    uint32_t *restrict differ = forest->edges.spare;
    compare_ends(spin, word, word + FH_EVENT_BATCH, events, differ);
    for (size_t n = 0; n < events; n += FH_LANES) {
        const unsigned bits = fh_bits_true(fh_load(differ + n) == 0);
        fh_store_picked(from + aligned, fh_load(word + n), bits);
        fh_store_picked(to + aligned, fh_load(word + FH_EVENT_BATCH + n), bits);
        aligned += fh_bit_count(bits);
    }
    forest->edges.count += aligned;
    return (uint32_t)aligned;
}

static double first_events(fh_forest *forest, const uint8_t *spin, fh_span span, float beta)
{
    const fh_graph *graph = forest->model->graph;
    const uint32_t *from = graph->from + span.first, *to = graph->to + span.first, *wait = forest->word;
    const float *strength = graph->relative + span.first;
    fh_edges edges = forest->edges;
    fh_sum_of_lanes rest = {0};
    compare_ends(spin, from, to, span.count, edges.spare);
    for (uint32_t first = 0; first < span.count; first += FH_SUMMED_LANES)
        for (uint32_t v = 0, n = first; n < first + FH_SUMMED_LANES; v++, n += FH_LANES) {
            const fh_words i = fh_load(from + n), j = fh_load(to + n);
            const fh_floats left = beta * (fh_floats)fh_load(strength + n) - (fh_floats)fh_load(wait + n);
            const fh_integers bonded = (left > 0) & (fh_load(edges.spare + n) == 0);
            rest.part[v] += (fh_floats)((fh_integers)left & bonded);
            const unsigned bits = fh_bits_true(bonded);
            fh_store_picked(edges.from + edges.count, i, bits);
            fh_store_picked(edges.to + edges.count, j, bits);
            edges.count += fh_bit_count(bits);
        }
    forest->edges.count = edges.count;
    return fh_total_of_lanes(&rest);
}

FH_KERNEL_TABLE(fh_bond_kernels) = {.scatter = scatter, .first_events = first_events};
