/* Kinds of spin. All that the cluster and single-spin updates, learning and the runs know of a spin is here.
 * A configuration is one block of N spins, with a margin that kernels may use. Workspaces live in an arena,
 * which the caller checks, and serve one thread. */
#pragma once

#include <string.h>

#include "base/random.h"
#include "ensemble/tally.h"
#include "update/forest.h"

typedef struct {
    double energy, order;
    double term; /* X, if the model's walk is in one */
} fh_macrostate;

/* An estimate of beta(E), and its weight in an average. */
typedef struct {
    double beta, information;
} fh_beta_reading;

/* One end of a cluster move. */
typedef struct {
    double energy, beta;
} fh_move_end;

/* The correlation of two spins is `scale` times the scalar product of their parts, less `offset`. */
typedef struct {
    size_t parts; /* at most FH_MAX_STATES */
    double scale, offset;
} fh_layer_sum;

/* What one spin can add to the term of a walk. The pairs are for its least value, and for its most. */
typedef struct {
    double end[2];
    double phases[2];              /* the ordered ones that have that value */
    double modes[2];               /* in which a continuous spin leaves it */
    double spacing, smallest_step; /* of a discrete spin; the first is 0 if its values are uneven */
} fh_term_range;

/* Clusters that have been built with no ghost, and wait to be told which of them flip. */
typedef struct {
    fh_forest *forest; /* finished */
    uint8_t *turns;    /* to be set to 1 for the sites that flip */
    const float *cost; /* f of update/embedding.h at each site, over |kernel_unit|; NULL if all are 0 */
    bool alike;        /* all the sites of a cluster have one step */
} fh_offer;

/* What a spin needs for a walk in a term. */
typedef struct {
    /* Sets the spins to `ground` and `summit`. */
    fh_term_range (*prepare)(fh_model *model);
    /* `step` gets what the flip of each site adds to the term. */
    fh_offer (*offer)(void *clusters, const void *spins, double beta, float *step, fh_random *random);
    void (*flip)(void *clusters, const void *spins, void *flipped);
} fh_spin_in_term;

/* What a spin needs where the ground state may be unknown, and clusters may fail. Such a model's sweeps mix
 * several moves (update/every_move.c). */
typedef struct {
    /* Makes the model's tables, counts its cluster moves, and corrects its scales. It sets their ground
     * energy to a bound from below. */
    bool (*prepare)(fh_model *model, const fh_model_spec *spec, fh_status *status);
    /* The best configuration that is uniform, or if `staggered` uniform on each sublattice. */
    void (*order)(const fh_model *model, bool staggered, void *spins);
    /* May be NULL. It comes once the model has the lowest configuration that annealing found, and its energy.
     */
    bool (*settle)(fh_model *model, double bound, fh_status *status);
    /* May be NULL. Makes the next flip of clusters one of this move. */
    void (*choose_move)(void *clusters, int move, fh_random *random);
    fh_spin_in_term in_term;
} fh_general_spin;

#define FH_FIELD_NAMES "field", "random_fields", "site_fields"

typedef struct fh_spin {
    const char *const *takes;                          /* the parameters that only some kinds of spin have */
    const char *(*refusal)(const fh_model_spec *spec); /* why it cannot be this model's, or NULL */
    /* A variant takes the place of a kind of spin that is not general, where the model needs one that is. */
    const struct fh_spin *variant_of;
    bool for_ferromagnets; /* alone */
    fh_spin_traits (*traits)(double q);
    const fh_general_spin *general; /* NULL if it is for ferromagnets with no terms of single spins */
    /* For each site, what the clusters and a thermometer need besides the spins and their meters. */
    double (*workspace_bytes)(int q, fh_kind kind, bool counts_transitions);
    size_t (*bytes)(int q); /* of one spin */
    bool (*valid)(int q, const void *spins, size_t count);
    void *(*new_aligned)(const fh_model *model, fh_arena *arena); /* room for spins, which are all alike */
    void (*align)(const fh_model *model, void *spins);
    void (*randomise)(const fh_model *model, void *spins, fh_random *random);

    fh_macrostate (*measure)(const fh_meter *meter, const void *spins);
    /* Adds up the parts of one spin in each cell, among so many consecutive spins. */
    fh_layer_sum (*sum_layer)(const fh_model *model, const void *spins, size_t first, size_t count,
                              double *part);

    /* May be NULL. For a lattice with partners, in units of its typical coupling. */
    fh_twist (*measure_twist)(const fh_model *model, const void *spins);
    /* A place on the colour wheel for a picture, from 0 to 1. */
    double (*hue)(const fh_model *model, const void *spins, size_t site);

    void *(*new_clusters)(const fh_model *model, fh_arena *arena);
    /* Builds clusters at beta, and writes the spins with each cluster flipped at random. */
    void (*flip_clusters)(void *clusters, const void *spins, double beta, void *flipped, fh_random *random);
    /* May be NULL. The same, but the flips lean away from the spins as they are, and are still symmetric. */
    void (*flip_contrary)(void *clusters, const void *spins, double beta, void *flipped, fh_random *random);
    /* For the last flip, ln of the probability to propose the way back over that of the way there. */
    double (*log_proposal_ratio)(const void *clusters, fh_move_end before, fh_move_end after);
    const struct fh_update *single[FH_KINDS];

    /* May be NULL. The energy that the bonds of the last flip imply, on average. */
    double (*energy_by_bonds)(const void *clusters, double beta);
    /* May be NULL. Builds clusters, and adds `weight` times the sums of one temperature
     * (ensemble/byproduct_sums.h). */
    void (*measure_clusters)(void *clusters, const void *spins, double beta, double weight, double *sum,
                             fh_random *random);

    void *(*new_thermometer)(const fh_model *model, bool counts_transitions, fh_arena *arena);
    /* beta(E) from one configuration, by one Newton step from `guess`. */
    fh_beta_reading (*read_temperature)(void *thermometer, const void *spins, double guess);
    /* NULL for continuous spins. After a reading, adds the same configuration's moves to a matrix
     * (ensemble/transitions.h). */
    void (*count_transitions)(void *thermometer, const void *spins, double energy, const fh_state *state,
                              double *matrix);
} fh_spin;

static inline size_t fh_configuration_bytes(const fh_model *model)
{
    return model->spin->bytes(model->q) * model->sites;
}

/* Into the lowest configuration that is known. */
static inline void fh_set_to_ground(const fh_model *model, void *spins)
{
    if (model->ground)
        memcpy(spins, model->ground, fh_configuration_bytes(model));
    else
        model->spin->align(model, spins);
}

/* Into one at the other end of a walk. */
static inline void fh_set_to_hot(const fh_model *model, void *spins, fh_random *random)
{
    if (model->summit)
        memcpy(spins, model->summit, fh_configuration_bytes(model));
    else
        model->spin->randomise(model, spins, random);
}
