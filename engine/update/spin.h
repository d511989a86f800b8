/* Kinds of spin. All that the cluster and single-spin updates, learning and the runs know of a spin is here.
 * A configuration is one block of N spins, with a margin that kernels may use. Workspaces live in an arena,
 * which the caller checks, and serve one thread. */
#pragma once

#include "base/random.h"
#include "ensemble/ensemble.h"

typedef struct {
    double energy, order;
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

typedef struct fh_single_sweeper fh_single_sweeper;

typedef struct {
    size_t (*bytes)(int q); /* of one spin */
    bool (*valid)(int q, const void *spins, size_t count);
    void *(*new_ground_state)(const fh_model *model, fh_arena *arena);
    void (*randomise)(const fh_model *model, void *spins, fh_random *random);
    void (*align)(const fh_model *model, void *spins); /* into a ground state */

    void *(*new_meter)(const fh_model *model, fh_arena *arena);
    fh_macrostate (*measure)(void *meter, const void *spins);
    /* Adds up the parts of one spin in each cell, among so many consecutive spins. */
    fh_layer_sum (*sum_layer)(const fh_model *model, const void *spins, size_t first, size_t count,
                              double *part);

    void *(*new_clusters)(const fh_model *model, fh_arena *arena);
    /* Builds clusters at beta, and writes the spins with each cluster flipped at random. */
    void (*flip_clusters)(void *clusters, const void *spins, double beta, void *flipped, fh_random *random);
    /* For the last flip, ln of the probability to propose the way back over that of the way there. */
    double (*log_proposal_ratio)(const void *clusters, fh_move_end before, fh_move_end after);
    const fh_single_sweeper *single[FH_MODEL_KINDS]; /* single.h */

    void *(*new_thermometer)(const fh_model *model, bool counts_transitions, fh_arena *arena);
    /* beta(E) from one configuration, by one Newton step from `guess`. */
    fh_beta_reading (*read_temperature)(void *thermometer, const void *spins, double guess);
    /* NULL for continuous spins. After a reading, adds the same configuration's moves to a matrix
     * (ensemble/transitions.h). */
    void (*count_transitions)(void *thermometer, const void *spins, double energy,
                              const fh_ensemble *ensemble, double *matrix);
} fh_spin;

#define FH_DECLARE_SPIN(name, constant) extern const fh_spin fh_##name##_spin;
FH_EACH_SPIN(FH_DECLARE_SPIN)

extern const fh_spin *const fh_spins[FH_SPINS];

static inline size_t fh_configuration_bytes(const fh_model *model)
{
    return fh_spins[model->spin]->bytes(model->q) * model->sites;
}
