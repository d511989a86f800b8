/* The interface of a step of learning, and what the steps share. */
#pragma once

#include "learn/learner.h"

typedef struct {
    const fh_protocol *protocol;
    const fh_observations *const *observed; /* of each walker */
    double sweeps;                          /* of all walkers */
    const double *visits;                   /* of all walkers, to each bin */
} fh_round;

typedef struct {
    void (*begin)(fh_learner *learner); /* may be NULL */
    /* Adjusts the default protocol, and returns the sweeps it would like from all walkers together. */
    double (*plan)(const fh_learner *learner, fh_protocol *protocol);
    /* The learner's sums already include the round. True when the step is finished. */
    bool (*absorb)(fh_learner *learner, const fh_round *round);
} fh_method;

extern const fh_method fh_first_survey, fh_drive, fh_flatten, fh_wang_landau, fh_berg, fh_transition_matrix,
    fh_pilot;

void fh_survey_absorb(fh_learner *learner, const fh_round *round);
double fh_survey_sweeps_left(const fh_learner *learner);

/* On a second window the scheme has its own earlier weights to start from. */
static inline fh_start fh_start_in_force(const fh_learner *learner)
{
    return learner->moves > 0 ? FH_FROM_SURVEY : (fh_start)learner->options.start;
}

/* `auto` learns by clusters, so that all updates get the same weights. */
static inline fh_update_kind fh_learning_update(const fh_learner *learner)
{
    const fh_update_kind own = (fh_update_kind)learner->options.update;
    return learner->options.scheme == FH_AUTO || fh_update_for(own, learner->spin, learner->kind)->prepare
               ? FH_CLUSTER
               : own;
}

void fh_next_stage(fh_learner *learner);

/* Where a pushed walk turns. They are in the wrong order if the window has no room for such a walk. */
fh_window fh_turning_points(fh_window window, const fh_scales *scales);
/* True once a pushed walk has crossed the window often enough for its readings to be averaged. */
bool fh_pushed_enough(const fh_learner *learner, const fh_protocol *protocol, double sweeps, double passages);

/* The share of the walk that each flat bin deserves: 1, or less if moves into it are rarely proposed, or 0 if
 * too little is known of it. Returns their sum. */
double fh_shares(const fh_learner *learner, double *share);
/* The stage's lowest bin over the mean, among those with a full share. */
double fh_stage_flatness(const fh_learner *learner);
/* The centres of the outermost bins that have been visited, and have at least this share. */
fh_window fh_visited_range(const fh_learner *learner, double least_share);
bool fh_window_covered(const fh_learner *learner);

/* Updates round_trip from the stage, and returns the sweeps that good weights must rest on. */
double fh_sweeps_needed(fh_learner *learner);

/* beta(E) from weighted sums of readings, constant past the last of them. False if there are none. */
bool fh_smooth_readings(const fh_ensemble *bins, const fh_scales *scales, const double *sum,
                        const double *information, double *beta);
void fh_slopes_from_readings(fh_learner *learner);
/* Slopes and beta(E) by the source that the options name. Empty bins get the S of their surroundings. */
void fh_refresh_slopes(fh_learner *learner);

/* The predictor of Sec. VII B: S follows beta(E) into the bins that have not been visited. */
void fh_predict_unvisited(fh_learner *learner);

/* For schemes that keep S fixed during a stage. The last ends a stage, in which `estimate` improves S, and
 * returns true when the weights are good. */
void fh_begin_fixed_stages(fh_learner *learner);
double fh_plan_fixed_stage(const fh_learner *learner, fh_protocol *protocol);
bool fh_end_fixed_stage(fh_learner *learner, void (*estimate)(fh_learner *learner));

/* A step goes on at least this long, which costs nothing and helps small systems. */
#define FH_CHEAP_SECONDS 0.005
/* Fewer visits to a bin say little about its weight. */
enum { FH_FEWEST_VISITS = 16 };
/* A reading costs several sweeps, and once beta(E) is roughly known few more are needed. */
enum { FH_OFTEN = 4, FH_SELDOM = 32 };
