/* A run: learning, then production with fixed weights. It advances in rounds, and between two rounds its
 * whole state is here. How the rounds of production are cut changes no number. */
#pragma once

#include "analysis/jackknife.h"
#include "run/spec.h"
#include "run/walker.h"

/* Where the latest sweeps were made. */
typedef struct {
    char version[32], kernels[16], processor[96], compiler[64];
    char build[16]; /* of the engine that made every sweep; empty if that is unknown, or there were several */
    int64_t workers, walker_bytes;
} fh_origin;

/* Which window each replica was in, after every `interval` sweeps of production. */
enum { FH_TRAVEL_ROWS = 128 };
typedef struct {
    int64_t interval;
    uint8_t *window; /* [row][replica] */
} fh_travels;

/* What a merged run was made from. */
typedef struct {
    int64_t count;
    uint64_t *walk;            /* for each, a hash of all that decides its trajectory */
    double trips[FH_MAX_BINS]; /* across each bin, by the windows that held it */
} fh_parts;

/* How production goes. It is fixed when that begins, and stored. */
typedef struct {
    int64_t axis;                 /* an fh_axis_kind */
    int64_t measurement_interval; /* 1, unless the axis is a stand-in for E or sweeps come in bursts */
    int64_t exchange_interval;    /* 0 for a row of one state */
} fh_plan;

typedef struct {
    fh_spec spec;
    fh_origin origin;
    fh_scales scales;
    fh_findings found;
    fh_learner *learner; /* NULL once learning has ended, and in a merged run */
    fh_plan plan;
    fh_blocks blocks;
    fh_binned binned;
    int64_t produced; /* sweeps of each replica */
    fh_travels travels;
    fh_parts parts;
    bool flat_cells; /* g(k) was begun before format 4, which took the sites of a cell to lie at one height */
    double learning_seconds, production_seconds;
    double learning_span; /* the seconds of learning if each replica had had a core */
    double *series;       /* [sweep][replica][E, m], if asked for */
    /* The replicas: number r belongs to walker r % walkers. NULL in a run that was read without them. */
    fh_walker *walker;
    char *spins;     /* [replica][site], as they were read; the walkers have them while the run is awake */
    fh_model *model; /* while awake */
    fh_arena arena;
} fh_run;

fh_run *fh_run_new(const fh_spec *spec, fh_status *status);
void fh_run_free(fh_run *run);

/* Gives it a learner, which is at no step yet. */
bool fh_run_add_learner(fh_run *run, fh_status *status);

/* Room for the walkers' data and spins, to read them into. */
bool fh_run_add_walkers(fh_run *run, fh_status *status);

/* Its data, without the first stored blocks of each walker. */
bool fh_run_sample(const fh_run *run, int64_t dropped, fh_sample *sample, fh_status *status);

/* The bytes that a run needs, with all its walkers on one machine. */
double fh_memory_needed(const fh_spec *spec);

/* A hash of its weights, by which another run can name them. */
int64_t fh_weights_digest(const fh_run *run);

int64_t fh_run_sweeps_done(const fh_run *run); /* of all replicas */
int64_t fh_run_sweeps_left(const fh_run *run); /* for each replica */
int64_t fh_run_series_length(const fh_run *run);
double fh_run_sweep_seconds(const fh_run *run);
