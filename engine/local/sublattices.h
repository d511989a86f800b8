/* The sites of a lattice, sorted into colours of which no two sites are neighbours, so that all the spins of
 * one colour can be moved at once. Each colour fills whole blocks of places, and ghosts pad its last one.
 *
 * On a regular lattice the neighbours of a block lie in a few runs of consecutive places. So they are fetched
 * in pieces, each of which is one vector load and a pattern that says for which lanes it counts. Only the
 * list of partners is used, so this serves every lattice, size and boundary. */
#pragma once

#include "model/model.h"

enum { FH_BYTE_BLOCK = 64, FH_FLOAT_BLOCK = 16 };

/* Blocks of bytes need equal couplings, and keep each neighbour of a site in a slot of its own, of which
 * there are four or six. Blocks of floats have one slot for all. */
typedef union {
    uint8_t unused[FH_BYTE_BLOCK];  /* 255 in the lanes for which the piece does not count, or else 0 */
    float coupling[FH_FLOAT_BLOCK]; /* J over the strongest site's scale, or 0 */
} fh_pattern;

typedef struct {
    const fh_pattern *pattern;
    uint32_t place; /* that lane 0 loads */
    bool ends_slot;
} fh_piece;

typedef struct {
    size_t width, slots, colours;
    size_t places;       /* with a block of ghosts at either end */
    size_t *first_block; /* of each colour, and the one after the last */
    uint32_t *site;      /* in each place, or the ghost */
    uint32_t *place;     /* of each site */
    uint32_t *first;     /* the first piece of each block. Every slot has one or more */
    fh_piece *piece;
    fh_pattern *pattern;
} fh_sublattices;

/* They live in the arena, which the caller checks. */
fh_sublattices fh_sublattices_new(const fh_model *model, size_t width, fh_arena *arena);
/* Its last step, once the sites have their places. */
void fh_cut_into_pieces(const fh_model *model, fh_sublattices *layout, fh_arena *arena);

/* Spins in their places are bytes, or rows of floats as in vector/vectors.h. */
void *fh_sorted_spins_new(const fh_model *model, const fh_sublattices *layout, fh_arena *arena);
void fh_sort_spins(const fh_model *model, const fh_sublattices *layout, const void *spins, void *sorted);
void fh_unsort_spins(const fh_model *model, const fh_sublattices *layout, const void *sorted, void *spins);

/* The field on each place that is not uniform, over the strongest site's scale; NULL if there is none. */
float *fh_sorted_site_fields(const fh_model *model, const fh_sublattices *layout, fh_arena *arena);
