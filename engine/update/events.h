/* For kernels only: the two sites of Poisson events on a lattice with long-range couplings. */
#pragma once

#include "base/simd.h"
#include "update/forest.h"

static inline fh_words fh_remainders(fh_words numbers, uint32_t divisor)
{
    const fh_words rest = numbers - fh_scaled(numbers, UINT32_MAX / divisor) * divisor;
    return fh_lesser(rest, rest - divisor);
}

/* fh_site_shifted: add the indices, and undo the carry out of each axis. */
static inline fh_words fh_shifted(fh_words site, fh_words displacement, uint32_t size, uint32_t sites)
{
    fh_words carries = {0};
    for (uint32_t period = size; period < sites; period *= size)
        carries += (fh_words)(fh_remainders(site, period) + fh_remainders(displacement, period) - carries >=
                              period) &
                   period;
    const fh_words beyond = site + displacement - carries;
    return fh_lesser(beyond, beyond - sites);
}

/* Turns the forest's words into the sites of events: the first `events` words into their starts, and as many
 * from FH_EVENT_BATCH on into their ends. The high bits of the first word give the start. Its other bits give
 * the choice within the second word's column, or the column if there is no second word. Plain loads beat the
 * gather instructions. */
static inline void fh_draw_event_sites(const fh_forest *forest, fh_span span, const fh_alias_table *alias,
                                       size_t events)
{
    const fh_alias_table table = *alias;
    const uint32_t size = forest->model->size, sites = forest->model->sites;
    uint32_t *start = forest->word, *end = forest->word + FH_EVENT_BATCH;
    if (table.threshold) {
#pragma GCC unroll 4
        for (size_t n = 0; n < events; n++) {
            const size_t column = end[n] & (table.columns - 1);
            end[n] = table.item[column + (table.columns &
                                          -fh_scalar(start[n] * span.count < table.threshold[column]))];
        }
    } else {
        const uint32_t *column = fh_words_in_event(span, &table) == 1 ? start : end;
        for (size_t n = 0; n < events; n += FH_LANES)
            fh_store(end + n, fh_load(column + n) & ((1U << FH_PLAIN_BITS) - 1));
#pragma GCC unroll 8
        for (size_t n = 0; n < events; n++)
            end[n] = (uint32_t)fh_scalar(table.item[end[n]]);
    }
    for (size_t n = 0; n < events; n += FH_LANES) {
        const fh_words i = span.first + fh_scaled(fh_load(start + n), span.count);
        fh_store(start + n, i);
        fh_store(end + n, fh_shifted(i, fh_load(end + n), size, sites));
    }
}

/* Keeps some of the events whose sites have been drawn, from number n on, as edges. `word` has a random one
 * for each event, and `chance` the probability to keep each of these. */
static inline void fh_keep_events(const fh_forest *forest, const void *word, size_t n, size_t events,
                                  fh_floats chance, fh_edges *edges)
{
    const fh_integers drawn = (fh_integers)(fh_load((const uint32_t *)word + n) >> 8);
    const unsigned bits =
        fh_bits_true((__builtin_convertvector(drawn, fh_floats) + 0.5F) * 0x1p-24F < chance) &
        fh_bits_within(events - n);
    fh_store_picked(edges->from + edges->count, fh_load(forest->word + n), bits);
    fh_store_picked(edges->to + edges->count, fh_load(forest->word + FH_EVENT_BATCH + n), bits);
    edges->count += fh_bit_count(bits);
}
