/* Couplings that depend on the displacement alone, and the tables and transforms that are made from them. */
#pragma once

#include <fftw3.h>

#include "model/alias_table.h"
#include "model/model.h"

/* The couplings between blocks of sites, and what they miss (potts/coarse_energy.h). */
enum {
    FH_COARSE_BLOCK = 16,
    FH_COARSE_TILE = 4,
    FH_CLOSE_PAIRS = 16
}; /* a tile is the side of a square block */
typedef struct {
    uint32_t blocks;
    int close_pairs;
    uint32_t offset[FH_CLOSE_PAIRS];   /* from one site of a close pair to the other */
    double correction[FH_CLOSE_PAIRS]; /* their J, less what the blocks give them */
    double own_coupling;               /* that the blocks give a site with itself */
    float *spectrum;
    fftwf_plan plan;
} fh_coarse_tables;

typedef struct fh_long_range {
    double *coupling; /* by displacement */
    float *spectrum;  /* its transform over N, less the k = 0 term, in units of kernel_unit */
    fh_alias_table alias[FH_ALIAS_TABLES]; /* of d and -d one, and not the nearest neighbours */
    fh_coarse_tables coarse;
    fftwf_plan forward_single; /* out of place */
    fftw_plan forward;         /* in place */
} fh_long_range;

/* 1/r^(D + sigma) summed over all periodic images (Sec. III A). A spin does not feel its own images. */
void fh_power_law_couplings(const fh_model *model, double sigma, double *coupling);

/* Fills in the rest of model->far, and nearest.coupling, from the couplings and the scales. */
bool fh_long_range_prepare(fh_model *model, fh_status *status);

/* True for a power law on a lattice that blocks can cover. */
bool fh_has_coarse_tables(const fh_model_spec *spec);
/* Makes them, in place of any earlier ones. They correct at most so many kinds of close pair. */
bool fh_coarse_prepare(fh_model *model, int close_pairs, fh_status *status);

/* It destroys the signal. The transform is laid out as far->spectrum is. */
void fh_transform(const fh_meter *meter);

/* Replaces the signal at i by sum_j J_ij signal_j, in units of kernel_unit. */
void fh_convolve(const fh_meter *meter);

/* Makes two rows of N numbers the real and the imaginary part of the signal. The second may be NULL. */
void fh_fill_signal(const fh_meter *meter, const float *real, const float *imaginary);

/* sum_{i<j} J_ij (a_i a_j + b_i b_j) for a signal a + ib, which it destroys. The uniform part needs more than
 * single precision, so it comes from the square of the signal's mean. */
double fh_signal_over_pairs(const fh_meter *meter, double mean_squared);

/* The couplings in units of kernel_unit, with each row twice, so that any shift of a row is in one piece. */
float *fh_doubled_couplings(const fh_model *model, fh_arena *arena);
/* Adds factor J_ij to the field at every i. */
void fh_add_couplings_of(const fh_model *model, const float *doubled, uint32_t j, float factor, float *field);

/* sum_k weight_k |transform_k|^2. Both arrays are padded with zeros to a multiple of 16. */
typedef struct {
    double (*power)(const float *transform, const float *weight, size_t count);
    void (*add_multiple)(float *sum, const float *term, float factor, size_t count);
} fh_transform_kernels;
FH_DECLARE_KERNELS(fh_transform_kernels);
