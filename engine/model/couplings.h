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

/* One block of plain data. Edges are sorted, with i < j, sites from 0, and strengths above 0. */
typedef struct {
    uint64_t sites, count;
    fh_edge edge[];
} fh_couplings;

static inline size_t fh_couplings_bytes(uint64_t count)
{
    return sizeof(fh_couplings) + count * sizeof(fh_edge);
}

bool fh_couplings_valid(const fh_couplings *couplings);

/* Rows as they were given. Messages say "`source`, `unit` 7", such as "graph.txt, line 7". */
typedef struct {
    const char *source, *unit;
    struct fh_row *row;
    size_t count, room;
} fh_rows;

bool fh_rows_add(fh_rows *rows, double i, double j, double strength, size_t line, fh_status *status);

/* Sites count from 0 if any row has that, and otherwise from 1. A pair may repeat, either way round, with
 * the same strength. The caller frees the result. */
fh_couplings *fh_rows_finish(fh_rows *rows, fh_status *status);
void fh_rows_free(fh_rows *rows);

/* Adds the rows of a text file; docs/models.md says what it may look like. */
bool fh_rows_read(fh_rows *rows, const char *path, fh_status *status);
