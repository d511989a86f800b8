/* One Markov chain, and the pieces of work that it is given. */
#pragma once

#include "ensemble/binning.h"
#include "learn/walk.h"
#include "walk/building.h"

typedef struct {
    bool production, time_series;
    int64_t first_sweep, interval; /* production measures at multiples of the interval */
    fh_byproducts byproducts;
    fh_binning_plan binning;
    fh_protocol protocol; /* production uses only the dynamics and the sweeps */
} fh_assignment;

/* Plain data, apart from the pointer to the spins. */
typedef struct {
    fh_microstate now;
    fh_walk_history history;
    fh_observations observed;
    fh_binning binning;
    fh_tally tally; /* of the block under way; last, so that its unused end need not be sent */
} fh_walker_data;

/* What is known of a walker after every round. */
typedef struct {
    double position; /* on a ladder, the true energy */
    double seconds;  /* of CPU time, in the last assignment's sweeps */
    size_t workspace_bytes;
    fh_status status;
} fh_report;

enum { FH_LONGEST_SERIES = 1 << 16 }; /* in one assignment */

typedef struct {
    fh_walker_data data;
    fh_report report;
    int64_t window;
    /* The member of the team that sweeps it (ranks.h), and whether the newest data and spins are there. */
    int member;
    bool data_away, spins_away;
    fh_sampler sampler;
    fh_reweighting *reweighting; /* made when production first needs it */
    double *matrix;
    double (*series)[2]; /* E and m */
} fh_walker;

typedef struct {
    fh_walker *walker;
    const fh_model *model;
    const fh_ensemble *ensemble;
    fh_assignment assignment;
    int64_t replica; /* with the address of the model, this names the walker to other ranks */
    double cost;     /* in seconds, roughly */
    int64_t done;    /* sweeps of the round before this part of it */
} fh_task;

/* Frees the workspaces that tasks have made. */
void fh_walker_release(fh_walker *walker);

/* A failure is left in the walker's report. */
void fh_task_perform(const fh_task *task);
