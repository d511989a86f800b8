/* A cheap stand-in for the energy of a long-range chain or square lattice, in nearly O(N).
 *
 * Distant pairs are taken block against block, by an FFT that is 16 times shorter than the full one. Close
 * pairs are counted and corrected one by one. For a power law it is within about 0.02 sqrt(N) of the energy
 * on a chain and 0.15 sqrt(N) + 0.001 N on a square lattice, and equal to it in the ground state. */
#pragma once

#include "model/long_range.h"

typedef struct {
    const fh_model *model;
    float *count, *below; /* of one state in each block, and of all lower states */
    float *signal, *transform;
} fh_coarse_meter;

fh_coarse_meter fh_coarse_meter_new(const fh_model *model, fh_arena *arena);

/* Also counts the states. Writes in the margin after the spins. */
double fh_coarse_energy(const fh_coarse_meter *meter, uint8_t *spin, uint32_t *population);

typedef struct {
    /* The spins in this state in each whole block of a chain, or of a square lattice. Both return their
     * total. */
    uint32_t (*count_in_blocks)(const uint8_t *spin, size_t blocks, uint8_t state, float *count);
    uint32_t (*count_in_tiles)(const uint8_t *spin, size_t size, uint8_t state, float *count);
    /* One simplex coordinate of each block, less its mean, into every other float of the signal. It moves
     * the counts into `below`. */
    void (*project)(const float *count, float *below, size_t blocks, int axis, float mean, float *signal);
    /* aligned[l - 1]: the sites i with spin[i] == spin[i + l], for l up to FH_CLOSE_PAIRS. */
    void (*count_close_pairs)(const uint8_t *spin, size_t sites, uint32_t *aligned);
} fh_coarse_kernels;
FH_DECLARE_KERNELS(fh_coarse_kernels);
