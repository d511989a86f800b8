#include "model/couplings.h"

#include <math.h>
#include <stdlib.h>

#include "base/numeric.h"

struct fh_row {
    fh_edge edge;
    size_t line;
};

bool fh_couplings_valid(const fh_couplings *couplings)
{
    bool valid = couplings->count > 0 && couplings->sites <= FH_MAX_SITES;
    for (const fh_edge *edge = couplings->edge; edge < couplings->edge + couplings->count; edge++)
        valid &=
            edge->i < edge->j && edge->j < couplings->sites && edge->strength > 0 && isfinite(edge->strength);
    return valid;
}

static const char *fault_of(double i, double j, double strength)
{
    if (!(i >= 0 && j >= 0 && i == floor(i) && j == floor(j)))
        return "sites must be whole numbers, counted from 0 or 1";
    if (i > FH_MAX_SITES || j > FH_MAX_SITES)
        return "a site is above the limit of 16777216";
    if (i == j)
        return "a site is coupled to itself";
    if (!isfinite(strength))
        return "J is not finite";
    if (strength > 1e30 || (strength > 0 && strength < 1e-300))
        return "J must be 0, or between 1e-300 and 1e30";
    return strength < 0 ? "J is negative, and clusters need ferromagnetic couplings" : NULL;
}

bool fh_rows_add(fh_rows *rows, double i, double j, double strength, size_t line, fh_status *status)
{
    const char *fault =
        rows->count == FH_MAX_EDGES ? "the limit is 100000000 rows" : fault_of(i, j, strength);
    if (fault)
        return FH_FAIL(status, FH_BAD_INPUT, "%s, %s %zu (%.10g %.10g %g): %s", rows->source, rows->unit,
                       line, i, j, strength, fault);
    if (rows->count == rows->room) {
        struct fh_row *larger = realloc(rows->row, (2 * rows->room + 1024) * sizeof *larger);
        if (!larger)
            return FH_FAIL(status, FH_FAILED, "%s: out of memory at %s %zu", rows->source, rows->unit, line);
        rows->row = larger;
        rows->room = 2 * rows->room + 1024;
    }
    rows->row[rows->count++] = (struct fh_row){{(uint32_t)fmin(i, j), (uint32_t)fmax(i, j), strength}, line};
    return true;
}

static int by_pair(const void *a, const void *b)
{
    const struct fh_row *first = a, *second = b;
    if (first->edge.i != second->edge.i)
        return first->edge.i < second->edge.i ? -1 : 1;
    if (first->edge.j != second->edge.j)
        return first->edge.j < second->edge.j ? -1 : 1;
    return (first->line > second->line) - (first->line < second->line);
}

static bool gather_edges(const fh_rows *rows, fh_couplings *couplings, fh_status *status)
{
    const uint32_t first_site = rows->row[0].edge.i > 0;
    for (const struct fh_row *row = rows->row; row < rows->row + rows->count; row++) {
        const fh_edge edge = row->edge;
        const bool repeat = row > rows->row && edge.i == row[-1].edge.i && edge.j == row[-1].edge.j;
        if (repeat && edge.strength != row[-1].edge.strength)
            return FH_FAIL(status, FH_BAD_INPUT,
                           "%s, %s %zu: the pair %u %u has J = %.17g, but %.17g in %s %zu", rows->source,
                           rows->unit, row->line, edge.i, edge.j, edge.strength, row[-1].edge.strength,
                           rows->unit, row[-1].line);
        couplings->sites = FH_MAX(couplings->sites, edge.j - first_site + 1);
        if (!repeat && edge.strength > 0)
            couplings->edge[couplings->count++] =
                (fh_edge){edge.i - first_site, edge.j - first_site, edge.strength};
    }
    if (couplings->sites > FH_MAX_SITES)
        return FH_FAIL(status, FH_BAD_INPUT, "%s has more sites than the limit of %d", rows->source,
                       FH_MAX_SITES);
    return couplings->count > 0 || FH_FAIL(status, FH_BAD_INPUT, "%s has no coupling above 0", rows->source);
}

fh_couplings *fh_rows_finish(fh_rows *rows, fh_status *status)
{
    if (rows->count == 0) {
        fh_status_set(status, FH_BAD_INPUT, "%s has no rows of the form i j J", rows->source);
        return NULL;
    }
    qsort(rows->row, rows->count, sizeof *rows->row, by_pair);
    fh_couplings *couplings = calloc(1, fh_couplings_bytes(rows->count));
    if (couplings ? gather_edges(rows, couplings, status)
                  : FH_FAIL(status, FH_FAILED, "%s: out of memory", rows->source))
        return couplings;
    free(couplings);
    return NULL;
}

void fh_rows_free(fh_rows *rows)
{
    free(rows->row);
    rows->row = NULL;
    rows->count = rows->room = 0;
}
