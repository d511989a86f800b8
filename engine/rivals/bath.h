/* What the multibond and demon updates share. The spins are coupled to a bath, whose state is summed up by a
 * whole number n, and it is n that has a multicanonical weight W(n). A sweep draws n by heat bath, draws
 * bonds that fit it, and recolours the clusters. Only leaving the window can make it fail.
 *
 * With a(E, n) ways for the bath, spins of energy E are sampled with the weight w(E) = sum_n a(E, n) W(n),
 * and a measurement counts with exp(-S(E))/w(E). That is exact for any W. The W that makes the mean of E at
 * given n meet the ensemble's target follows from the learned density of states. */
#pragma once

#include "base/discrete.h"
#include "potts/potts_spin.h"
#include "update/update.h"

/* a(E, n) is 0 below `first`. With m = n - first, a(E, n + 1)/a(E, n) = (growth m + start)/(m + 1). */
typedef struct {
    int64_t first;
    double start, growth;
} fh_bath_ways;

typedef struct {
    fh_bath_ways (*ways)(const fh_scales *scales, double energy);
    double (*log_ways)(const fh_scales *scales, double energy, double n); /* ln a, up to a constant */
    /* The mean of n for these spins at a fixed temperature, plus so many standard deviations. */
    double (*canonical)(const fh_scales *scales, double energy, double beta, double deviations);
    void *(*create)(const fh_model *model, fh_arena *arena); /* may be NULL */
    void (*place_bonds)(void *workspace, fh_bonds *bonds, fh_microstate *now, int64_t n);
} fh_bath;

/* The members of an fh_update. */
void *fh_bath_create(const fh_bath *bath, const fh_model *model, fh_gauge gauge, fh_arena *arena);
void fh_bath_prepare(void *context, const fh_ensemble *ensemble, fh_arena *arena);
double fh_bath_sweep(void *context, const fh_state *state, fh_microstate *now);
