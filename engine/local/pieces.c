/* The loads that fetch the neighbours of each block of local/sublattices.h. */
#include <stdlib.h>
#include <string.h>

#include "local/sublattices.h"

/* The lanes of one block whose neighbours one load would fetch. */
typedef struct {
    uint32_t place;
    uint64_t lanes;
    float coupling[FH_FLOAT_BLOCK];
    uint64_t in_slot[FH_MAX_NEIGHBOURS];
} run;

static size_t find_runs(const fh_model *model, const fh_sublattices *layout, size_t block, run *found)
{
    size_t count = 0;
    for (uint32_t lane = 0; lane < layout->width; lane++) {
        const uint32_t site = layout->site[block * layout->width + lane];
        const fh_partners own =
            site < model->sites ? fh_partners_of(&model->partners, site) : (fh_partners){0};
        for (size_t n = 0; n < own.degree; n++) {
            if (own.site[n] >= model->sites)
                continue;
            const uint32_t place = layout->place[own.site[n]] - lane;
            run *same = found;
            while (same < found + count && (same->place != place || same->lanes >> lane & 1))
                same++;
            if (same == found + count)
                found[count++] = (run){.place = place};
            same->lanes |= UINT64_C(1) << lane;
            same->coupling[lane % FH_FLOAT_BLOCK] =
                (float)(fh_partner_coupling(model, &own, n) / model->scales.strongest_site);
        }
    }
    return count;
}

static int by_falling_length(const void *first, const void *second)
{
    const run *a = first, *b = second;
    const int longer = __builtin_popcountll(b->lanes) - __builtin_popcountll(a->lanes);
    return longer != 0            ? longer
           : a->place != b->place ? (a->place > b->place) * 2 - 1
                                  : (a->lanes > b->lanes) - (a->lanes < b->lanes);
}

/* A run stays in one piece if a slot has room for it. */
static void fill_slots(run *runs, size_t count, size_t slots)
{
    uint64_t taken[FH_MAX_NEIGHBOURS] = {0};
    qsort(runs, count, sizeof *runs, by_falling_length);
    for (run *own = runs; own < runs + count; own++) {
        size_t roomy = 0;
        while (roomy + 1 < slots && own->lanes & taken[roomy])
            roomy++;
        for (uint64_t left = own->lanes, slot = roomy; left; slot = (slot + 1) % slots) {
            own->in_slot[slot] = slots > 1 ? left & ~taken[slot] : left;
            taken[slot] |= left;
            left &= ~own->in_slot[slot];
        }
    }
}

/* Blocks share their patterns, which then stay in the cache. */
static const fh_pattern *pattern_of(const fh_sublattices *layout, const run *own, size_t slot,
                                    uint32_t *patterns)
{
    enum { SEARCHED = 128 };
    fh_pattern *next = layout->pattern + *patterns;
    memcpy(next->coupling, own->coupling, sizeof own->coupling);
    for (size_t lane = 0; layout->width == FH_BYTE_BLOCK && lane < FH_BYTE_BLOCK; lane++)
        next->unused[lane] = own->in_slot[slot] >> lane & 1 ? 0 : 255;
    for (uint32_t n = *patterns; n-- > 0 && n + SEARCHED >= *patterns;)
        if (memcmp(layout->pattern[n].unused, next->unused, sizeof next->unused) == 0)
            return layout->pattern + n;
    ++*patterns;
    return next;
}

/* Returns their number. Until there is room for them, they are only counted. */
static uint32_t list_pieces(const fh_model *model, const fh_sublattices *layout, run *runs)
{
    uint32_t pieces = 0, patterns = 0;
    for (size_t block = 0; block * layout->width < layout->places; block++) {
        const size_t count = find_runs(model, layout, block, runs);
        fill_slots(runs, count, layout->slots);
        layout->first[block] = pieces;
        runs[count] = (run){0}; /* for a slot that would be empty */
        for (size_t slot = 0; slot < layout->slots; slot++) {
            const uint32_t before = pieces;
            for (const run *own = runs; own < runs + count + (pieces == before); own++) {
                const bool used = own->in_slot[slot] || own == runs + count;
                if (used && layout->piece)
                    layout->piece[pieces] =
                        (fh_piece){pattern_of(layout, own, slot, &patterns), own->place, false};
                pieces += used;
            }
            if (layout->piece)
                layout->piece[pieces - 1].ends_slot = true;
        }
    }
    return pieces;
}

void fh_cut_into_pieces(const fh_model *model, fh_sublattices *layout, fh_arena *arena)
{
    size_t degree = 0;
    for (size_t i = 0; i < model->sites; i++)
        degree = FH_MAX(degree, fh_partners_of(&model->partners, i).degree);
    run *runs = FH_TAKE(arena, run, layout->width * degree + 1);
    layout->first = FH_TAKE(arena, uint32_t, layout->places / layout->width);
    if (!runs || !layout->first)
        return;
    const size_t pieces = list_pieces(model, layout, runs);
    layout->piece = FH_TAKE(arena, fh_piece, pieces);
    layout->pattern = FH_TAKE(arena, fh_pattern, pieces);
    if (layout->piece && layout->pattern)
        list_pieces(model, layout, runs);
}
