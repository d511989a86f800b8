/* Clusters of continuous spins, by Wolff's embedding. A direction r is drawn, and u is what reflecting one
 * spin of a pair along it would cost, or 0 if that would gain. Each pair receives Poisson events at the rate
 * beta u, and each of the clusters that they join is reflected with probability 1/2.
 *
 * With K events and U the sum of u, the way there has the probability exp(-beta U) beta^K, times the product
 * of u over the events. That product is the same on the way back. And reflecting one spin of a pair turns a
 * cost into an equal gain, so U falls by just what E rises. */
#pragma once

#include "update/forest.h"
#include "update/spin.h"
#include "vector/vectors.h"

typedef struct fh_reflection fh_reflection;

/* What these spins need of a kind of couplings. */
typedef struct {
    /* Good to about 1e-6 of the ground-state energy. */
    double (*energy)(const fh_meter *meter, const float *spin);
    /* -dE/ds at every site, laid out as the spins are, in units of kernel_unit. */
    void (*fields)(const fh_meter *meter, const float *spin, float *field);
    /* Plants a new forest with the events, and sets U and K. */
    void (*place_events)(fh_reflection *work, const float *spin, double beta, fh_random *random);
} fh_vector_pairs;

struct fh_reflection {
    const fh_model *model;
    const fh_vector_pairs *pairs;
    fh_forest forest;
    fh_meter meter;
    float direction[FH_MAX_COMPONENTS];
    float *along;     /* s.r at each site */
    float *magnitude; /* |s.r|, for long-range couplings */
    float *variate;   /* a batch of random numbers */
    uint8_t *turns;   /* 1 for the sites that are reflected */
    double cost;      /* U */
    uint64_t events;  /* K */
};

fh_reflection *fh_reflection_new(const fh_model *model, const fh_vector_pairs *pairs, fh_arena *arena);

/* These two are members of fh_spin. */
void fh_reflect_clusters(void *clusters, const void *spins, double beta, void *flipped, fh_random *random);
double fh_reflection_log_ratio(const void *clusters, fh_move_end before, fh_move_end after);

/* `place_events` for the links of a lattice, and for the edges of a graph. */
void fh_events_on_links(fh_reflection *work, const float *spin, double beta, fh_random *random);
void fh_events_on_edges(fh_reflection *work, const float *spin, double beta, fh_random *random);

typedef struct {
    double cost;         /* the sum of u, in the unit of the batch's J */
    double later_events; /* their mean number */
    uint64_t bonds;
} fh_batch_sums;

typedef struct {
    void (*project)(const fh_reflection *reflection, const float *spin);
    /* Sets the bit of each link that has an event. The variates are the times to the first ones. */
    void (*first_events)(const fh_reflection *reflection, const fh_link_batch *batch, const float *spin,
                         float beta, uint64_t *bond, fh_batch_sums *sums);
    /* Tries events that were drawn at the rate 2 beta J, and keeps each with the probability u/2J. The
     * variates are random words. */
    uint32_t (*scatter)(fh_reflection *reflection, fh_span span, const fh_alias_table *alias, size_t events);
    void (*reflect)(const fh_reflection *reflection, const float *spin, float *flipped);
} fh_reflection_kernels;
FH_DECLARE_KERNELS(fh_reflection_kernels);
