/* Configurations, and what is measured on them. A spin is one byte, from 0 to q - 1. */
#pragma once

#include "base/random.h"
#include "model/graph.h"

/* Room for the spins, with a margin on both sides that vector kernels may read. */
void *fh_spins_new(const fh_model *model, fh_arena *arena);

/* With that, the members of fh_spin for any spin that is stored so. */
size_t fh_spin_bytes(int q);
bool fh_spins_valid(int q, const void *spins, size_t count);
void fh_spins_randomise(const fh_model *model, void *spins, fh_random *random);
void fh_spins_align(const fh_model *model, void *spins);
double fh_spin_hue(const fh_model *model, const void *spins, size_t site);
#define FH_BYTE_SPINS                                                                                        \
    .bytes = fh_spin_bytes, .valid = fh_spins_valid, .new_aligned = fh_spins_new,                            \
    .randomise = fh_spins_randomise, .align = fh_spins_align, .hue = fh_spin_hue

/* m = (q rho_max - 1)/(q - 1), from the number of spins in each state. */
double fh_order_parameter(const fh_model *model, const uint32_t *population);

void fh_count_states(const fh_model *model, const uint8_t *spin, uint32_t *population);
/* The same where the spins have so many states, in place of q. */
void fh_count_below(const fh_model *model, const uint8_t *spin, int states, uint32_t *population);

/* m, from the spins. */
double fh_order_of(const fh_model *model, const uint8_t *spin);

typedef struct {
    uint32_t (*count_state)(const uint8_t *spin, size_t count, uint8_t state);
    uint32_t (*count_equal)(const uint8_t *a, const uint8_t *b, size_t count);
    /* Counts the links between equal spins. Given `chosen` slots, it counts and keeps only those. */
    uint64_t (*aligned_links)(const fh_nearest *nearest, const uint8_t *spin, uint64_t *chosen);
    int64_t (*aligned_quanta)(const fh_graph *graph, const uint8_t *spin);
    void (*replace)(uint8_t *spin, size_t count, uint8_t state, uint8_t by);
    /* Coordinates `axis` and `axis` + 1 of each spin's simplex vector, as one complex number. */
    void (*project)(const uint8_t *spin, size_t count, int axis, int q, float *signal);
} fh_spin_kernels;
FH_DECLARE_KERNELS(fh_spin_kernels);
