/* Finds the window and the weights, in rounds. In a round every walker follows the same protocol, and the
 * learner then takes in what they observed in a fixed order, so the result does not depend on who ran what.
 *
 * A multicanonical run goes: survey, drive, the chosen scheme, warm-up. A canonical one has only a pilot.
 * Every run that leaves out some energies is checked against a survey, so one that does not begin with its
 * own, or inherit one, first makes one apart. */
#pragma once

#include "ensemble/survey.h"
#include "learn/walk.h"

typedef enum { FH_AUTO, FH_WANG_LANDAU, FH_BERG, FH_TRANSITION_MATRIX } fh_scheme_kind;
typedef enum { FH_WHEN_FLAT, FH_ZHOU_BHATT, FH_ONE_OVER_T } fh_schedule;
typedef enum { FH_FROM_SURVEY, FH_FROM_PREDICTOR, FH_FROM_NOTHING } fh_start;
typedef enum { FH_BY_MOVES, FH_BY_SPLINE } fh_beta_source;

/* run/parameters.c describes each of these. */
typedef struct {
    int64_t update, target, scheme, schedule, start, beta_from, walkers, windows, bins, sweep_limit;
    fh_window window; /* per spin; NaN to have it found */
    double temperature, final_ln_f;
} fh_learning_options;

/* Each walker has a replica in every window. */
enum { FH_MAX_WALKERS = 256, FH_MAX_REPLICAS = 1024 };

typedef enum { FH_SURVEY, FH_DRIVE, FH_SCHEME, FH_WARM_UP, FH_PILOT, FH_LEARNED } fh_step;

typedef struct {
    fh_learning_options options;
    fh_scales scales;
    const fh_spin *spin;
    const fh_coupling_kind *kind;
    fh_axis_kind cheapest_axis; /* set when the run is woken */
    fh_ensemble ensemble;
    fh_survey survey;

    int64_t step;
    int64_t converged;
    int64_t moves;     /* of the window, during the scheme */
    double sweeps;     /* of all walkers together, as are all times here */
    double round_trip; /* across every window; 0 until it is known */

    /* A step runs in stages. What `gain` means is up to the step. */
    int64_t stage;
    int64_t stage_discoveries; /* bins visited for the first time */
    double gain, stage_sweeps, stage_passages, stage_length;
    double stage_trips[FH_MAX_WINDOWS]; /* across each of several windows */

    /* For each bin: */
    double stage_visits[FH_MAX_BINS];
    double first_visit[FH_MAX_BINS]; /* sweeps into the step; 0 for never */
    fh_bin_observations total[FH_MAX_BINS];
    double proposals[FH_MAX_BINS], labelled[FH_MAX_BINS][2];
    double memory[FH_MAX_BINS]; /* up to the step */
    double step_sweeps;
    double *matrix; /* the transition matrix, if the scheme needs one */
} fh_learner;

/* Options, scales and matrix must be set. `guess` may be NULL; its model has `guess_sites` spins. */
void fh_learner_begin(fh_learner *learner, const fh_ensemble *guess, double guess_sites);

/* Takes over the finished weights of another run of the model, and goes to the warm-up. */
void fh_learner_inherit(fh_learner *learner, const fh_learner *source);

/* Goes to the warm-up, with the weights that are there. */
void fh_learner_warm_up(fh_learner *learner);

/* Call after either of those, unless the survey was inherited. */
void fh_learner_request_survey(fh_learner *learner);
/* True while a survey is made apart. The walkers should start anew after it. */
bool fh_learner_surveys_apart(const fh_learner *learner);
/* The ensemble that the walkers are to be given. */
const fh_ensemble *fh_learner_ensemble(const fh_learner *learner);

/* The replicas that take part in the next round. Until the ensemble is divided, each walker has two at most:
 * one heats while the other cools. */
int64_t fh_learner_replicas(const fh_learner *learner);

fh_protocol fh_learner_protocol(const fh_learner *learner);

/* One round's observations and matrices, one of each for each replica. */
void fh_learner_absorb(fh_learner *learner, const fh_protocol *protocol,
                       const fh_observations *const *observed, const double *const *matrices);
