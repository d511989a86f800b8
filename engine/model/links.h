/* The links between nearest neighbours, or the edges of a graph, a batch at a time. */
#pragma once

#include "model/model.h"

enum { FH_LINK_BATCH = 1024 };

/* Link n of the batch joins from[n] and to[n], or if those are NULL the sites first + n and first + n - back.
 */
typedef struct {
    size_t count; /* a multiple of 64 */
    size_t first, back;
    const uint32_t *from, *to;
    size_t slot;             /* of the first link; on a graph, its number */
    const uint64_t *present; /* on a lattice */
    const float *strength;   /* on a graph; it is 0 past the last edge */
} fh_link_batch;

/* Moves on to the next batch, if there is one. Start from one that is zeroed. */
bool fh_next_links(const fh_model *model, fh_link_batch *batch);
