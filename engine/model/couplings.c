#include "model/couplings.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool fh_couplings_valid(const fh_couplings *couplings)
{
    bool valid = couplings->count > 0 && couplings->sites <= FH_MAX_SITES;
    for (const fh_edge *edge = couplings->edge; edge < couplings->edge + couplings->count; edge++)
        valid &= edge->i < edge->j && edge->j < couplings->sites && edge->strength != 0 &&
                 isfinite(edge->strength);
    return valid;
}

bool fh_couplings_equal(const fh_couplings *a, const fh_couplings *b)
{
    return a->count == b->count && memcmp(a, b, fh_couplings_bytes(a->count)) == 0;
}

double fh_couplings_total(const fh_couplings *couplings)
{
    long double total = 0;
    for (size_t e = 0; e < couplings->count; e++)
        total += couplings->edge[e].strength;
    return (double)total;
}

static uint32_t root_of(uint32_t *parent, uint32_t site)
{
    while (parent[site] != site)
        site = parent[site] = parent[parent[site]];
    return site;
}

/* Each piece joins the one that it is most strongly linked to, until no edge is left between any (Boruvka,
 * 1926). */
uint64_t fh_couplings_cuts(const fh_couplings *couplings, double *cut, size_t *cuts)
{
    struct piece {
        double cut;
        const fh_edge *strongest;
    } *piece = calloc(couplings->sites, sizeof *piece);
    uint32_t *parent = calloc(couplings->sites, sizeof *parent);
    uint64_t pieces = piece && parent ? couplings->sites : 0;
    for (uint32_t site = 0; site < pieces; site++)
        parent[site] = site;
    for (uint64_t before = 0; pieces != before;) {
        before = pieces;
        for (const fh_edge *edge = couplings->edge; edge < couplings->edge + couplings->count; edge++) {
            struct piece *end[2] = {piece + root_of(parent, edge->i), piece + root_of(parent, edge->j)};
            for (int n = 0; n < 2 && end[0] != end[1]; n++)
                *end[n] = (struct piece){end[n]->cut + fabs(edge->strength),
                                         end[n]->strongest &&
                                                 fabs(end[n]->strongest->strength) >= fabs(edge->strength)
                                             ? end[n]->strongest
                                             : edge};
        }
        for (struct piece *own = piece; own < piece + couplings->sites; *own++ = (struct piece){0}) {
            if (!own->strongest)
                continue;
            const uint32_t first = root_of(parent, own->strongest->i),
                           second = root_of(parent, own->strongest->j);
            pieces -= first != second;
            parent[first] = second;
            if (cut)
                cut[(*cuts)++] = own->cut;
        }
    }
    free(piece);
    free(parent);
    return pieces;
}

uint64_t fh_couplings_pieces(const fh_couplings *couplings)
{
    return fh_couplings_cuts(couplings, NULL, NULL);
}

static const char *fault_of_sites(const fh_rows *rows, double i, double j)
{
    if (!(i >= 0 && j >= 0 && isfinite(i + j) && i == floor(i) && j == floor(j)))
        return "sites must be whole numbers, counted from 0 or 1";
    if (rows->declared.from_one && (i == 0 || j == 0))
        return "this format counts sites from 1";
    const double highest = i > j ? i : j;
    if (fh_rows_may_renumber(rows))
        return highest > FH_MAX_ID ? "a site is above the limit of 33554432" : NULL;
    if (rows->declared.sites && highest > (double)rows->declared.sites)
        return "a site is above the number of sites in the header";
    return highest > FH_MAX_SITES ? "a site is above the limit of 16777216; if the numbering has gaps, "
                                    "--drop-isolated closes them"
                                  : NULL;
}

static const char *fault_of(const fh_rows *rows, double i, double j, double strength)
{
    const char *fault =
        rows->count == FH_MAX_EDGES ? "the limit is 100000000 rows" : fault_of_sites(rows, i, j);
    if (fault)
        return fault;
    if (i == j && strength != 0)
        return "a site is coupled to itself, which only shifts the energy; --drop-loops leaves such rows out";
    if (!isfinite(strength))
        return "J is not finite";
    return fabs(strength) > 1e30 || (strength != 0 && fabs(strength) < 1e-300)
               ? "J must be 0, or between 1e-300 and 1e30 in size"
               : NULL;
}

bool fh_rows_add(fh_rows *rows, double i, double j, double strength, size_t line, fh_status *status)
{
    strength = i == j && rows->drop_loops ? 0 : strength;
    const char *fault = fault_of(rows, i, j, strength);
    if (fault) {
        char values[80] = "";
        if (!rows->named)
            snprintf(values, sizeof values, " (%.10g %.10g %g)", i, j, strength);
        return FH_FAIL(status, FH_BAD_INPUT, "%s, %s %zu%s: %s", rows->source, rows->unit, line, values,
                       fault);
    }
    if (rows->count == rows->room) {
        fh_row *larger = realloc(rows->row, (2 * rows->room + 1024) * sizeof *larger);
        if (!larger)
            return FH_FAIL(status, FH_FAILED, "%s: out of memory at %s %zu", rows->source, rows->unit, line);
        rows->row = larger;
        rows->room = 2 * rows->room + 1024;
    }
    const fh_edge edge = {(uint32_t)(i < j ? i : j), (uint32_t)(i < j ? j : i), strength};
    rows->row[rows->count++] = (fh_row){edge, (uint32_t)line, i > j};
    return true;
}

void fh_rows_free(fh_rows *rows)
{
    free(rows->row);
    rows->row = NULL;
    rows->count = rows->room = 0;
}
