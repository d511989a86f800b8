/* Couplings that a user brings: the edges of a graph, or J for each displacement on a lattice, which is
 * the same as the edges of site 0. */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/status.h"

enum { FH_MAX_SITES = 1 << 24, FH_MAX_EDGES = 100000000 };

typedef struct {
    uint32_t i, j;
    double strength;
} fh_edge;

/* One block of plain data. Edges are sorted, with i < j, sites from 0, and no strength 0. */
typedef struct {
    uint64_t sites, count;
    fh_edge edge[];
} fh_couplings;

static inline size_t fh_couplings_bytes(uint64_t count)
{
    return sizeof(fh_couplings) + count * sizeof(fh_edge);
}

bool fh_couplings_valid(const fh_couplings *couplings);
bool fh_couplings_equal(const fh_couplings *a, const fh_couplings *b);

/* The parts that no edge joins, a lone site being one. 0 if memory runs out. */
uint64_t fh_couplings_pieces(const fh_couplings *couplings);

/* The same. It also appends up to 2N cuts: the sums of |J| that hold a site, or a strongly bound group, to
 * the rest. */
uint64_t fh_couplings_cuts(const fh_couplings *couplings, double *cut, size_t *cuts);

/* The sum of J over the pairs. */
double fh_couplings_total(const fh_couplings *couplings);

/* What a file's format and header say of its rows. All zeros say nothing. */
typedef struct {
    size_t line; /* of the counts */
    uint64_t sites, edges;
    bool counts_rows, counts_pairs; /* what `edges` may be the number of */
    bool from_one;
    bool repeats_add;   /* each row of a pair is an edge of its own */
    bool ids_have_gaps; /* `sites` may count only the numbers that occur */
    enum { FH_EITHER_WAY, FH_BOTH_WAYS, FH_BOTH_WAYS_OR_TRIANGLE } pairs_listed;
} fh_declaration;

typedef struct {
    fh_edge edge;
    uint32_t line;
    bool reversed; /* it was given with i > j */
} fh_row;

/* Rows as they were given. Messages say "`source`, `unit` 7", such as "graph.txt, line 7". */
typedef struct {
    const char *source, *unit;
    bool drop_isolated, drop_loops;
    bool named; /* the numbers of the sites are ours, and would mean nothing in a message */
    fh_declaration declared;
    fh_row *row;
    size_t count, room;
    struct {
        size_t isolated; /* sites with no edge, whether dropped or not */
        size_t unlisted; /* those of them that neither a row nor a header speaks of */
        size_t repeats;  /* rows that give a pair again, the same way round */
        bool miscounted; /* the declared number of edges was the only fault */
    } found;
} fh_rows;

/* Where gaps in the numbering may be closed, sites can go this far. */
enum { FH_MAX_ID = 2 * FH_MAX_SITES };

static inline bool fh_rows_may_renumber(const fh_rows *rows)
{
    return rows->declared.ids_have_gaps || (rows->drop_isolated && !rows->declared.sites);
}

bool fh_rows_add(fh_rows *rows, double i, double j, double strength, size_t line, fh_status *status);

/* Sites count from 0 if any row has that, and otherwise from 1. A pair may repeat, either way round, with
 * the same strength but for rounding. The caller frees the result. */
fh_couplings *fh_rows_finish(fh_rows *rows, fh_status *status);
void fh_rows_free(fh_rows *rows);
