/* The tables of a graph. */
#pragma once

#include "model/alias_table.h"
#include "model/model.h"

/* The edges come in three classes, which are bonded in different ways (potts/bonds.h). */
enum { FH_STRONG, FH_MEDIUM, FH_WEAK, FH_EDGE_CLASSES };

typedef struct fh_graph {
    size_t edges, class_start[FH_EDGE_CLASSES + 1];
    fh_edge *edge;
    fh_alias_table alias[FH_EDGE_CLASSES];
    /* The same edges, for kernels: */
    uint32_t *from, *to;
    float *relative; /* J over kernel_unit */
    int64_t *quanta; /* J over `quantum` */
    double quantum;
} fh_graph;

/* Fills in the model's scales, units and tables, with each coupling times `factor`. The edges may come in any
 * order, and a pair may repeat. */
bool fh_graph_build(fh_model *model, const fh_couplings *couplings, double factor, fh_status *status);

/* For a kind whose couplings are all the user's. */
bool fh_given_couplings_are_positive(const fh_model_spec *spec);

bool fh_graph_next_links(const fh_model *model, fh_link_batch *batch);
