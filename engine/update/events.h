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
 * from FH_EVENT_BATCH on into their ends. One word gives the start by its high bits and the choice within the
 * column by the rest; the other gives the column. Plain loads beat the gather instructions. */
static inline void fh_draw_event_sites(const fh_forest *forest, fh_span span, const fh_alias_table *alias,
                                       size_t events)
{
    const fh_alias_table table = *alias;
    const uint32_t size = forest->model->size, sites = forest->model->sites;
    uint32_t *restrict start = forest->word, *restrict end = forest->word + FH_EVENT_BATCH;
    const bool in_registers = FH_LANES == 16 && table.columns == FH_SMALL_TABLE;
#pragma GCC unroll 4
    for (size_t n = 0; !in_registers && n < events; n++) {
        const size_t column = end[n] & (table.columns - 1);
        end[n] =
            table
                .item[column + (table.columns & -fh_scalar(start[n] * span.count < table.threshold[column]))];
    }
    for (size_t n = 0; n < events; n += FH_LANES) {
        const fh_words place = fh_load(start + n), i = span.first + fh_scaled(place, span.count);
        fh_words step = fh_load(end + n);
        if (in_registers)
            step = fh_select(place * span.count < fh_look_up(table.threshold, step),
                             fh_look_up(table.item + FH_SMALL_TABLE, step), fh_look_up(table.item, step));
        fh_store(start + n, i);
        fh_store(end + n, fh_shifted(i, step, size, sites));
    }
}
