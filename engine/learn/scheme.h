/* What a step of learning is, and what all the steps work on. */
#pragma once

#include "ensemble/survey.h"
#include "ensemble/target.h"
#include "learn/walk.h"
#include "store/file.h"

/* Every scheme that users can choose: its name, its constant, and its name for them. The first is the
 * default. */
#define FH_EACH_SCHEME(X)                                                                                    \
    X(flatten, FH_AUTO, "auto")                                                                              \
    X(wang_landau, FH_WANG_LANDAU, "wang-landau")                                                            \
    X(berg, FH_BERG, "berg") X(transition_matrix, FH_TRANSITION_MATRIX, "transition-matrix")
typedef enum { FH_EACH_SCHEME(FH_CONSTANT_OF_CHOICE) FH_SCHEMES } fh_scheme_kind;

typedef enum { FH_WHEN_FLAT, FH_ZHOU_BHATT, FH_ONE_OVER_T } fh_schedule;
typedef enum { FH_FROM_SURVEY, FH_FROM_PREDICTOR, FH_FROM_NOTHING } fh_start;
typedef enum { FH_BY_MOVES, FH_BY_SPLINE } fh_beta_source;

/* run/parameters.c describes each of these. */
typedef struct {
    int64_t update, target, scheme, schedule, start, beta_from, walkers, windows, rungs, bins, sweep_limit;
    fh_window window; /* per spin; NaN to have it found */
    fh_window cover;  /* temperatures; 0 for none */
    double final_ln_f;
} fh_learning_options;

/* The states of production: its windows, or its temperatures. */
static inline int64_t fh_row_length(const fh_learning_options *options)
{
    return fh_targets[options->target]->tempers ? options->rungs : options->windows;
}

/* Each walker has a replica in every state. */
enum { FH_MAX_WALKERS = 256, FH_MAX_REPLICAS = 1024 };

typedef enum { FH_SURVEY, FH_DRIVE, FH_SCHEME, FH_WARM_UP, FH_PILOT, FH_LEARNED } fh_step;

/* What learning hands over to production. It is plain data. */
typedef struct {
    fh_ensemble ensemble;
    fh_survey survey;
    int64_t converged;
    double sweeps;     /* of all walkers together, as are all times here */
    double round_trip; /* across every window; 0 until it is known */
    double stuck_at;   /* the energy at which learning was given up, if it was and that is known; or 0 */
    double first_visit[FH_MAX_BINS]; /* sweeps into the step; 0 for never */
    double labelled[FH_MAX_BINS][2]; /* as in fh_observations */
} fh_findings;

/* A step runs in stages. */
typedef struct {
    int64_t number, discoveries; /* of bins, for the first time */
    double sweeps, passages;
    double trips[FH_MAX_WINDOWS]; /* across each of several windows */
    double visits[FH_MAX_BINS];
} fh_stage;

typedef struct {
    const fh_learning_options *options;
    const fh_scales *scales;
    fh_findings *found;
    fh_state *state; /* the whole of its ensemble */
    const fh_spin *spin;
    const fh_coupling_kind *kind;
    fh_update_kind update;   /* of the chosen scheme */
    fh_update_kind quickest; /* clusters, or where local sweeps may pay, both */
    fh_axis_kind cheapest_axis;
    double temperature;     /* of a canonical run, or NaN */
    fh_ensemble everything; /* for a survey that is made apart */

    int64_t step, moves; /* the second are those of the window, during the scheme */
    double step_sweeps;
    double last_progress; /* the sweeps at the last discovery, or passage of the whole window */
    fh_stage stage;
    fh_bin_observations total[FH_MAX_BINS];
    double proposals[FH_MAX_BINS];
    fh_achievements achieved, blended;
    void *own; /* the step's private state */
} fh_learner;

typedef struct {
    const fh_protocol *protocol;
    const fh_observations *const *observed; /* of each replica */
    const double *const *matrices;          /* likewise, if the protocol asks for them */
    double sweeps;                          /* of all replicas */
    double visits[FH_MAX_BINS];             /* of all replicas, to each bin */
} fh_round;

typedef struct {
    size_t bytes;                       /* of its private state */
    void (*begin)(fh_learner *learner); /* sets all of that; NULL if there is none */
    /* Adjusts the default protocol, and returns the sweeps it would like from all walkers together. */
    double (*plan)(const fh_learner *learner, fh_protocol *protocol);
    /* The learner's sums already include the round. True when the step is finished. */
    bool (*absorb)(fh_learner *learner, const fh_round *round);
    /* Writes or reads the private state. The names are those of every format. */
    void (*transfer)(fh_file *file, const fh_learner *learner);
} fh_scheme;

/* The replicas that take part in the next round. Until the ensemble is divided, each walker has two at most:
 * one heats while the other cools. */
static inline int64_t fh_learning_replicas(const fh_learner *learner)
{
    const int states = learner->found->survey.under_way ? 1 : learner->found->ensemble.states;
    return learner->options->walkers * FH_MAX(FH_MIN(learner->options->windows, 2), states);
}

static inline const fh_update *fh_learner_update(const fh_learner *learner, fh_update_kind update)
{
    return fh_update_for(update, learner->spin, learner->kind);
}

static inline void fh_next_stage(fh_learner *learner)
{
    learner->stage = (fh_stage){.number = learner->stage.number + 1};
}

/* On a second window the scheme has its own earlier weights to start from. */
static inline fh_start fh_start_in_force(const fh_learner *learner)
{
    return learner->moves > 0 ? FH_FROM_SURVEY : (fh_start)learner->options->start;
}

/* A step goes on for at least this much work (fh_sweep_work), which costs nothing and helps small systems. */
#define FH_CHEAP_WORK 5e6
/* Fewer visits to a bin say little about its weight. */
enum { FH_FEWEST_VISITS = 16 };
/* A reading costs several sweeps, and once beta(E) is roughly known few more are needed. */
enum { FH_OFTEN = 4, FH_SELDOM = 32 };
