/* Configurations of vector and nematic spins, and what is measured on them. Component c of spin i is the
 * float at c N + i, and model->q counts the components. */
#pragma once

#include "model/links.h"
#include "model/long_range.h"

/* Room for so many rows of N floats, with a margin on both sides that vector kernels may read. */
float *fh_floats_new(const fh_model *model, size_t rows, fh_arena *arena);

/* Good to about 1e-6 of the ground-state energy, and never below it. */
double fh_vector_energy(const fh_model *model, fh_transform_room room, const float *spin);

/* |sum s|/N, or for a nematic the largest eigenvalue of sum (3 s s - 1)/2N. */
double fh_vector_order(const fh_model *model, const float *spin);

/* For long-range couplings, sum_{i<j} J_ij (a_i a_j + b_i b_j). `b` may be NULL. */
double fh_sum_over_pairs(const fh_model *model, fh_transform_room room, const float *a, const float *b);

/* -dE/ds at every site, laid out as the spins are, in units of fh_kernel_unit. */
void fh_vector_fields(const fh_model *model, fh_transform_room room, const float *spin, float *field);

/* A power of two that keeps the couplings within single precision. */
static inline double fh_kernel_unit(const fh_model *model)
{
    return model->kind == FH_GRAPH        ? model->graph.unit
           : model->kind == FH_LONG_RANGE ? model->far.spectrum_unit
                                          : 1;
}

/* The partners of a site, where couplings have a finite range. Any that is not below N is no site. */
typedef struct {
    size_t count;
    const uint32_t *site;
    const double *strength; /* NULL if all are 1 */
} fh_partners;

static inline fh_partners fh_partners_of(const fh_model *model, size_t site)
{
    const fh_graph *graph = &model->graph;
    return model->kind == FH_GRAPH
               ? (fh_partners){graph->first[site + 1] - graph->first[site],
                               graph->partner + graph->first[site], graph->strength + graph->first[site]}
               : (fh_partners){model->nearest.degree, model->nearest.neighbour + model->nearest.degree * site,
                               NULL};
}

typedef struct {
    /* The sum of -E over a batch of links. */
    double (*link_energy)(const fh_model *model, const fh_link_batch *batch, const float *spin);
    /* sum_i a_i b_i, or sum_i a_i if `b` is NULL. */
    double (*sum)(const float *a, const float *b, size_t count);
    void (*add_multiple)(float *sum, const float *term, float factor, size_t count);
} fh_vector_kernels;
FH_DECLARE_KERNELS(fh_vector_kernels);
