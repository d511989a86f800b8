/* Items to draw in proportion to their couplings, by Walker's alias method: a column gives its own item
 * below the threshold, and its alias otherwise. Items are displacements on a lattice, or edges of a graph. */
#pragma once

#include <stdint.h>

#include "base/arena.h"

/* A lattice's first table is a plain one, and its second fits in the cache. */
enum { FH_ALIAS_TABLES = 3, FH_PLAIN_BITS = 11, FH_MEDIUM_TABLE = 1024 };

typedef struct {
    uint32_t columns;    /* a power of two, or 0 */
    uint32_t *threshold; /* NULL in a plain table, whose columns have one item each */
    uint32_t *item;      /* the columns' aliases, then their own */
    double coupling;     /* the sum over the items */
} fh_alias_table;

typedef struct {
    uint32_t item;
    double coupling;
} fh_candidate;

bool fh_alias_table_build(fh_alias_table *alias, const fh_candidate *candidate, size_t count, fh_arena *arena,
                          fh_status *status);

/* Makes a plain table of as much as can be cut into equal columns, and takes that from the candidates. They
 * must be sorted, with the strongest first. */
bool fh_plain_table_build(fh_alias_table *plain, fh_candidate *candidate, size_t count, fh_arena *arena,
                          fh_status *status);
