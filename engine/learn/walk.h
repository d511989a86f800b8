/* One walker's part in a round of learning. It follows the protocol, and reports what it saw. */
#pragma once

#include "ensemble/ensemble.h"
#include "ensemble/tally.h"
#include "local/blend.h"
#include "walk/sampler.h"

typedef struct {
    int64_t sweeps;
    double work; /* of each, with its readings */
    fh_dynamics dynamics;
    fh_window turning_points; /* a passage runs from one of these energies to the other */
    double push;              /* added to beta on the way down, and taken from it on the way up */
    struct {
        double stiffness, speed; /* of its anchor, in a sweep */
    } spring;                 /* if it is stiff, it takes the place of the weights, and its force is read */
    bool follows_readings;    /* ignore the ensemble: each sweep is canonical, at the last reading */
    bool only_heats;          /* go back from the upper turning point to the ground state in one jump */
    int64_t reading_interval; /* sweeps between readings of beta; 0 for none */
    bool count_transitions;   /* also fill the transition matrix at each reading */
    enum { FH_GO_ON, FH_RESTART_HOT, FH_RESTART_COLD } restart;
    bool new_windows; /* the marks have moved */
    double ln_f;      /* Wang-Landau: added to the walker's own S after each sweep */
} fh_protocol;

/* What a walker remembers from round to round. */
typedef struct {
    int64_t heading; /* -1 for the lower turning point, +1 for the upper, 0 before it has met either */
    int64_t sweeps;
    double beta;   /* the last reading */
    double anchor; /* of the spring */
    fh_climb climb;
    fh_sides sides;
} fh_walk_history;

typedef struct {
    double visits, order, order_squared; /* sums over the sweeps that ended in the bin */
    double information, beta;            /* sums over the readings; beta is weighted */
} fh_bin_observations;

typedef struct {
    int64_t window; /* that the walker was in */
    double passages, window_trips[FH_MAX_WINDOWS];
    double energy, energy_squared; /* sums, from the ground state up */
    fh_bin_observations bin[FH_MAX_BINS];
    double labelled[FH_MAX_BINS][2];   /* visits while heading down, and up */
    double proposals[FH_MAX_BINS];     /* of moves into each bin from another */
    fh_achievements achieved, blended; /* by the moves of clusters, and by the two kinds of mixed sweeps */
} fh_observations;

/* The sampler must be attached to the state. `matrix` is cleared and filled if the protocol asks for it. */
bool fh_learning_walk(const fh_model *model, const fh_ensemble *ensemble, int64_t window,
                      const fh_protocol *protocol, const fh_sampler *sampler, fh_microstate *now,
                      fh_walk_history *history, fh_observations *observed, double *matrix, fh_status *status);
