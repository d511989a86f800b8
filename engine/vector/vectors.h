/* Configurations of vector and nematic spins, and what is measured on them. Component c of spin i is the
 * float at c N + i, and model->q counts the components. */
#pragma once

#include "ensemble/tally.h"
#include "model/model.h"

/* Room for so many rows of N floats, with a margin on both sides that vector kernels may read. */
float *fh_floats_new(const fh_model *model, size_t rows, fh_arena *arena);

static inline bool fh_is_nematic(const fh_model *model)
{
    return model->scales.spin.rank == 2;
}

/* The mean of a_i b_i over the sites, or of a_i if `b` is NULL. */
double fh_mean_of_row(const fh_model *model, const float *a, const float *b);

/* |sum s|/N, or for a nematic the largest eigenvalue of sum (3 s s - 1)/2N. The sums may be staggered. */
double fh_vector_order(const fh_model *model, const float *spin);

/* For vectors, averaged over the planes in which they can be turned. */
fh_twist fh_vector_twist(const fh_model *model, const void *spins);

typedef struct {
    /* The sum of -E over a batch of links. */
    double (*link_energy)(const fh_model *model, const fh_link_batch *batch, const float *spin);
    /* sum_i a_i b_i, or sum_i a_i if `b` is NULL. */
    double (*sum)(const float *a, const float *b, size_t count);
} fh_vector_kernels;
FH_DECLARE_KERNELS(fh_vector_kernels);
