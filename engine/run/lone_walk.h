/* Wang-Landau as the paper describes it (Secs. IV, VI A and VII B), for the experiments that test its claims:
 * one walker, which feels every increment and every prediction at once. The caller runs the stages. A run
 * learns in rounds instead (wang_landau.c), which lets it share the work and be saved. */
#pragma once

#include "walk/sampler.h"

enum { FH_PAIRS_OF_MARKS = 2 };

typedef struct {
    fh_update_kind update;
    bool each_attempt; /* is a visit, and not each sweep; for single spins with long-range couplings */
    bool predictor;    /* of S in the bins not yet visited, from readings of beta(E) */
    fh_window marks[FH_PAIRS_OF_MARKS]; /* a passage runs from one energy of a pair to the other */
} fh_lone_rules;

/* A stage ends with whichever comes first. */
typedef struct {
    double ln_f;
    int64_t most_sweeps;
    double flatness; /* the lowest bin over the mean; above 1 for never */
    bool until_ground;
} fh_lone_stage;

typedef struct {
    fh_lone_rules rules;
    fh_state state;
    fh_microstate now;
    int64_t sweeps;
    double ln_f;
    double first_visit[FH_MAX_BINS]; /* in sweeps; 0 for never */

    /* Of the latest stage: */
    int64_t stage_sweeps, passages[FH_PAIRS_OF_MARKS];
    double visits[FH_MAX_BINS];

    int heading[FH_PAIRS_OF_MARKS];
    double reading_sum[FH_MAX_BINS], information[FH_MAX_BINS], predicted[FH_MAX_BINS];
    fh_model *model;
    fh_sampler sampler;
    void *thermometer; /* for the predictor */
    fh_arena arena;
} fh_lone_walk;

/* Takes over a zeroed walk, on the flat bins of these weights. It starts from random spins, cooled into the
 * window. Free it even after a failure. */
bool fh_lone_walk_begin(fh_lone_walk *walk, const fh_model_spec *model, const fh_state *weights,
                        const fh_lone_rules *rules, uint64_t seed, fh_status *status);
void fh_lone_walk_free(fh_lone_walk *walk);

/* Leads the walk to an energy, and keeps it near there until droplets and strips have had time to form. */
bool fh_lone_walk_settle(fh_lone_walk *walk, double energy, fh_status *status);

/* Walks may do so on different threads. */
void fh_lone_walk_stage(fh_lone_walk *walk, const fh_lone_stage *stage);
