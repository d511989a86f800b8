/* From rows as they were given to sorted edges, checked against what their file declares. */
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/arena.h"
#include "base/numeric.h"
#include "model/couplings.h"

enum { DIGIT_BITS = 13, DIGITS = 1 << DIGIT_BITS };
_Static_assert(FH_MAX_ID < DIGITS * DIGITS, "a site has two digits");

static size_t digit_of(const fh_row *row, int pass)
{
    return (pass < 2 ? row->edge.j : row->edge.i) >> (pass % 2 * DIGIT_BITS) & (DIGITS - 1);
}

/* A radix sort takes linear time, and keeps the rows of a pair in the order of their lines. */
static bool sort_by_pair(fh_rows *rows, fh_status *status)
{
    fh_arena scratch = {0};
    fh_row *spare = FH_TAKE(&scratch, fh_row, rows->count);
    const bool ok = fh_arena_check(&scratch, status);
    for (int pass = 0; ok && pass < 4; pass++) {
        fh_row *from = pass % 2 ? spare : rows->row, *to = pass % 2 ? rows->row : spare;
        uint32_t start[DIGITS + 1] = {0};
        for (size_t n = 0; n < rows->count; n++)
            start[digit_of(&from[n], pass) + 1]++;
        for (size_t digit = 1; digit < DIGITS; digit++)
            start[digit] += start[digit - 1];
        for (size_t n = 0; n < rows->count; n++)
            to[start[digit_of(&from[n], pass)]++] = from[n];
    }
    fh_arena_free(&scratch);
    return ok;
}

static bool refuse_pair(const fh_rows *rows, const fh_row *row, const char *fault, fh_status *status)
{
    char pair[32] = "";
    if (!rows->named)
        snprintf(pair, sizeof pair, " %u %u", row->edge.i, row->edge.j);
    return FH_FAIL(status, FH_BAD_INPUT, "%s, %s %u: the pair%s %s", rows->source, rows->unit, row->line,
                   pair, fault);
}

static bool must_be_mirrored(const fh_rows *rows)
{
    bool triangle[2] = {false, false};
    if (rows->declared.pairs_listed == FH_BOTH_WAYS_OR_TRIANGLE)
        for (const fh_row *row = rows->row; row < rows->row + rows->count; row++)
            triangle[row->reversed] |= row->edge.strength != 0;
    return rows->declared.pairs_listed == FH_BOTH_WAYS || (triangle[0] && triangle[1]);
}

/* Of values that differ by rounding the least is kept, so that the order of the rows does not matter. */
static bool merge_pairs(fh_rows *rows, fh_couplings *couplings, uint64_t *pairs, fh_status *status)
{
    const bool mirrored = must_be_mirrored(rows);
    for (const fh_row *row = rows->row, *end = row + rows->count; row < end; ++*pairs) {
        const fh_row *first = row;
        fh_edge edge = first->edge;
        bool listed[2] = {false, false};
        for (; row < end && row->edge.i == edge.i && row->edge.j == edge.j; row++) {
            if (rows->declared.repeats_add) {
                edge.strength += row > first ? row->edge.strength : 0;
                continue;
            }
            if (fabs(row->edge.strength - first->edge.strength) > 1e-12 * fabs(first->edge.strength)) {
                char fault[128];
                snprintf(fault, sizeof fault, "has J = %.15g, but %.15g in %s %u; give it one value",
                         row->edge.strength, first->edge.strength, rows->unit, first->line);
                return refuse_pair(rows, row, fault, status);
            }
            edge.strength = FH_MIN(edge.strength, row->edge.strength);
            rows->found.repeats += listed[row->reversed] && edge.strength != 0;
            listed[row->reversed] = true;
        }
        if (edge.strength != 0 && mirrored && listed[0] != listed[1])
            return refuse_pair(rows, first, "is not given the other way round too, and J must be symmetric",
                               status);
        if (edge.strength != 0)
            couplings->edge[couplings->count++] = edge;
    }
    return couplings->count > 0 || FH_FAIL(status, FH_BAD_INPUT, "%s has no coupling but 0", rows->source);
}

static bool refuse_count(const fh_rows *rows, const char *what, uint64_t declared, uint64_t found,
                         fh_status *status)
{
    return FH_FAIL(status, FH_BAD_INPUT,
                   "%s, line %zu declares %" PRIu64 " %s, but the file has %" PRIu64
                   "; see that it is whole, or correct the count",
                   rows->source, rows->declared.line, declared, what, found);
}

static bool check_edge_count(fh_rows *rows, uint64_t pairs, fh_status *status)
{
    const fh_declaration *declared = &rows->declared;
    rows->found.miscounted = (declared->counts_rows || declared->counts_pairs) &&
                             !(declared->counts_rows && declared->edges == rows->count) &&
                             !(declared->counts_pairs && declared->edges == pairs);
    return !rows->found.miscounted ||
           refuse_count(rows, "edges", declared->edges, declared->counts_rows ? rows->count : pairs, status);
}

enum { UNLISTED, LISTED, COUPLED };

/* `site` comes with a zero for each id up to `highest`. It holds first their use, and then their number. */
static bool number_sites(fh_rows *rows, fh_couplings *couplings, uint32_t *site, uint32_t highest,
                         fh_status *status)
{
    const uint32_t lowest = rows->row[0].edge.i > 0, span = highest - lowest + 1;
    uint32_t ids[3] = {0};
    for (const fh_row *row = rows->row; row < rows->row + rows->count; row++)
        site[row->edge.i] = site[row->edge.j] = LISTED;
    for (const fh_edge *edge = couplings->edge; edge < couplings->edge + couplings->count; edge++)
        site[edge->i] = site[edge->j] = COUPLED;
    for (uint32_t id = lowest; id <= highest; id++)
        ids[site[id]]++;

    const uint64_t declared = rows->declared.sites, listed = span - ids[UNLISTED];
    const bool gaps = rows->declared.ids_have_gaps && (declared != span || highest > FH_MAX_SITES);
    if (declared && gaps && listed < declared && !rows->drop_isolated)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "%s, line %zu declares %" PRIu64 " sites, but only %" PRIu64
                       " are in a row; if the file is whole, --drop-isolated leaves the others out",
                       rows->source, rows->declared.line, declared, listed);
    if (declared && (gaps ? listed : span) > declared)
        return refuse_count(rows, "sites", declared, gaps ? listed : span, status);
    const uint64_t sites = declared ? declared : span;
    rows->found.isolated = sites - ids[COUPLED];
    rows->found.unlisted = declared ? 0 : ids[UNLISTED];
    couplings->sites = rows->drop_isolated ? ids[COUPLED] : sites;

    const uint32_t kept = rows->drop_isolated ? COUPLED : gaps ? LISTED : UNLISTED;
    for (uint32_t id = lowest, next = 0; id <= highest; id++)
        site[id] = site[id] >= kept ? next++ : 0;
    for (fh_edge *edge = couplings->edge; edge < couplings->edge + couplings->count; edge++)
        *edge = (fh_edge){site[edge->i], site[edge->j], edge->strength};
    return couplings->sites <= FH_MAX_SITES ||
           FH_FAIL(status, FH_BAD_INPUT, "%s has more sites than the limit of %d", rows->source,
                   FH_MAX_SITES);
}

fh_couplings *fh_rows_finish(fh_rows *rows, fh_status *status)
{
    if (rows->count == 0)
        fh_status_set(status, FH_BAD_INPUT, "%s has no rows of couplings", rows->source);
    if (rows->count == 0 || !sort_by_pair(rows, status))
        return NULL;
    uint32_t highest = 0;
    uint64_t pairs = 0;
    for (const fh_row *row = rows->row; row < rows->row + rows->count; row++)
        highest = FH_MAX(highest, row->edge.j);
    fh_couplings *couplings = calloc(1, fh_couplings_bytes(rows->count));
    uint32_t *site = calloc(highest + 1, sizeof *site);
    const bool ok = ((couplings && site) || FH_FAIL(status, FH_FAILED, "%s: out of memory", rows->source)) &&
                    merge_pairs(rows, couplings, &pairs, status) &&
                    number_sites(rows, couplings, site, highest, status) &&
                    check_edge_count(rows, pairs, status);
    free(site);
    if (ok)
        return couplings;
    free(couplings);
    return NULL;
}
