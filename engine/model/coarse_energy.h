/* A cheap stand-in for the energy of a long-range chain, in nearly O(N).
 *
 * Distant pairs are taken block against block, by an FFT that is 16 times shorter than the full one. Pairs
 * up to `reach` apart are counted and corrected one by one. For a power law and the full reach it is within
 * about 0.01 sqrt(N) of the energy, and equal to it in the ground state. */
#pragma once

#include "model/model.h"

/* Fills in model->far.coarse, in place of any earlier tables. `reach` is at most FH_COARSE_BLOCK. */
bool fh_coarse_prepare(fh_model *model, int reach, fh_status *status);

typedef struct {
    const fh_model *model;
    float *count, *below; /* of one state in each block, and of all lower states */
    float *signal, *transform;
} fh_coarse_meter;

fh_coarse_meter fh_coarse_meter_new(const fh_model *model, fh_arena *arena);

/* Also counts the states. Writes in the margin after the spins. */
double fh_coarse_energy(const fh_coarse_meter *meter, uint8_t *spin, uint32_t *population);

typedef struct {
    /* The spins in this state in each whole block; returns their total. */
    uint32_t (*count_in_blocks)(const uint8_t *spin, size_t blocks, uint8_t state, float *count);
    /* One simplex coordinate of each block, less its mean, into every other float of the signal. It moves
     * the counts into `below`. */
    void (*project)(const float *count, float *below, size_t blocks, int axis, float mean, float *signal);
    /* aligned[l - 1]: the sites i with spin[i] == spin[i + l], for l up to FH_COARSE_BLOCK. */
    void (*count_close_pairs)(const uint8_t *spin, size_t sites, uint32_t *aligned);
} fh_coarse_kernels;
FH_DECLARE_KERNELS(fh_coarse_kernels);
