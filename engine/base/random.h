/* Random streams: xoshiro256++ (Blackman and Vigna, 2021). A stream has one generator for single draws and
 * eight that run side by side for draws in bulk. It is plain data: copy it to save it. */
#pragma once

#include <gsl/gsl_rng.h>
#include <stdint.h>

#include "base/machine.h"

enum { FH_RANDOM_LANES = 8, FH_RANDOM_BATCH = 2 * FH_RANDOM_LANES };

typedef struct {
    uint64_t bulk[4][FH_RANDOM_LANES];
    uint64_t single[4];
} fh_random;

void fh_random_seed(fh_random *random, uint64_t hash);
uint64_t fh_random_bits(fh_random *random);

/* In the open interval (0, 1). */
double fh_random_uniform(fh_random *random);

uint32_t fh_random_below(fh_random *random, uint32_t bound);
uint64_t fh_random_poisson(fh_random *random, double mean);
uint64_t fh_random_binomial(fh_random *random, double probability, uint64_t trials);

/* Sets each of `count` bits, a multiple of 64, with this probability. It needs room for 512 more. */
void fh_random_trials(fh_random *random, fh_isa isa, double probability, uint64_t *bit, size_t count);

/* This stream as one of GSL's, for its distributions. */
gsl_rng fh_random_for_gsl(fh_random *random);

/* These round `count` up to whole batches of words, and the output must have room for that. */
typedef struct {
    void (*words)(fh_random *random, uint32_t *word, size_t count);
    void (*bits)(fh_random *random, unsigned in_256, uint64_t *bit, size_t count);
    /* Exponential variates of mean 1, good to 2e-7. They end at 33 ln 2. */
    void (*exponentials)(fh_random *random, float *variate, size_t count);
    /* ln[(1 - u)/u], which exceeds x with the probability 1/(1 + exp(x)). */
    void (*logistics)(fh_random *random, float *variate, size_t count);
} fh_random_kernels;
FH_DECLARE_KERNELS(fh_random_kernels);

/* Advances the state s0..s3 and sets `output`. A macro, so that it serves scalars and vectors alike. */
#define FH_XOSHIRO_STEP(type, output, s0, s1, s2, s3)                                                        \
    do {                                                                                                     \
        const type sum = (s0) + (s3), shifted = (s1) << 17;                                                  \
        (output) = (sum << 23 | sum >> 41) + (s0);                                                           \
        (s2) ^= (s0);                                                                                        \
        (s3) ^= (s1);                                                                                        \
        (s1) ^= (s2);                                                                                        \
        (s0) ^= (s3);                                                                                        \
        (s2) ^= shifted;                                                                                     \
        (s3) = (s3) << 45 | (s3) >> 19;                                                                      \
    } while (0)
