/* Configurations, and what is measured on them. A spin is one byte, from 0 to q - 1. */
#pragma once

#include "model/long_range.h"

/* Room for the spins, with a margin on both sides that vector kernels may read. */
uint8_t *fh_spins_new(const fh_model *model, fh_arena *arena);

/* m = (q rho_max - 1)/(q - 1), from the number of spins in each state. */
double fh_order_parameter(const fh_model *model, const uint32_t *population);

void fh_count_states(const fh_model *model, const uint8_t *spin, uint32_t *population);

/* One thread's room for computing energies. */
typedef struct {
    const fh_model *model;
    fh_transform_room room;
} fh_energy_meter;

fh_energy_meter fh_energy_meter_new(const fh_model *model, fh_arena *arena);

/* Also counts the states. Long-range energies come from a single-precision FFT: they are good to 1e-6 of
 * the ground-state energy, and never below it. */
double fh_energy(const fh_energy_meter *meter, const uint8_t *spin, uint32_t *population);

/* The field h_i(a) = sum_j J_ij delta(s_j, a) of every state at every site, in multiples of field_unit. */
typedef struct {
    const fh_model *model;
    size_t stride;
    int32_t *field;         /* h_i(a) is field[a * stride + i] */
    fftw_complex *buffer;   /* for exact fields, */
    fh_transform_room room; /* or else for rough ones */
} fh_fields;

fh_fields fh_fields_new(const fh_model *model, bool exact, fh_arena *arena);

/* O(q N log N). Exact long-range fields are the sums of whole_coupling, and rough ones are good to 1e-6. */
void fh_fields_compute(const fh_fields *fields, const uint8_t *spin);

typedef struct {
    uint32_t (*count_state)(const uint8_t *spin, size_t count, uint8_t state);
    uint32_t (*count_equal)(const uint8_t *a, const uint8_t *b, size_t count);
    /* Counts the links between equal spins. Given `chosen` slots, it counts and keeps only those. */
    uint64_t (*aligned_links)(const fh_nearest *nearest, const uint8_t *spin, uint64_t *chosen);
    int64_t (*aligned_quanta)(const fh_graph *graph, const uint8_t *spin);
    /* Coordinates `axis` and `axis` + 1 of each spin's simplex vector, as one complex number. */
    void (*project)(const uint8_t *spin, size_t count, int axis, int q, float *signal);
    /* sum_k weight_k |transform_k|^2. Both arrays are padded with zeros to a multiple of 16. */
    double (*power)(const float *transform, const float *weight, size_t count);
} fh_spin_kernels;
FH_DECLARE_KERNELS(fh_spin_kernels);
