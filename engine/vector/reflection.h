/* Clusters of continuous spins, by Wolff's embedding: the involution is the reflection along a random
 * direction. */
#pragma once

#include "update/embedding.h"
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
    fh_embedding embedding;
    const fh_vector_pairs *pairs;
    float direction[FH_MAX_COMPONENTS];
    float *along;     /* s.r at each site */
    float *magnitude; /* |s.r|, for long-range couplings */
};

fh_reflection *fh_reflection_new(const fh_model *model, const fh_vector_pairs *pairs, fh_arena *arena);

/* Members of fh_spin, and of fh_spin_in_term. */
void fh_reflect_clusters(void *clusters, const void *spins, double beta, void *flipped, fh_random *random);
fh_offer fh_offer_reflections(void *clusters, const void *spins, double beta, float *step, fh_random *random);
void fh_reflect(void *clusters, const void *spins, void *flipped);

/* `place_events` for the links of a lattice or the edges of a graph. */
void fh_events_on_links(fh_reflection *work, const float *spin, double beta, fh_random *random);

typedef struct {
    void (*project)(const fh_reflection *reflection, const float *spin);
    fh_first_events *first_events;
    fh_thinning *scatter; /* of events that were drawn at the rate 2 beta J */
    void (*cost_at_sites)(const fh_reflection *reflection, const float *spin);      /* for the ghost */
    void (*steps)(const fh_reflection *reflection, const float *spin, float *step); /* of a walk's term */
    void (*reflect)(const fh_reflection *reflection, const float *spin, float *flipped);
} fh_reflection_kernels;
FH_DECLARE_KERNELS(fh_reflection_kernels);
