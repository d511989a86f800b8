/* The parameters of a run. Each is declared once, in parameters.c; checks, help, identity and the HDF5
 * attributes all come from there. */
#pragma once

#include "learn/learner.h"

typedef struct {
    fh_model_spec model;
    fh_learning_options learning;
    int64_t sweeps, seed, measure_every, time_series, series_every, from_ground;
    int64_t weights, guess; /* digests of the ensembles that were brought in, or 0 */
    double beta_factor;
    fh_byproducts byproducts;
} fh_spec;

typedef enum {
    FH_WHOLE,
    FH_REAL,
    FH_CHOICE,
    FH_SWITCH,
    FH_WINDOW,
    FH_DIGEST,
    FH_LIST,
    FH_SIDES,
    FH_RANGE,
    FH_MIXTURE
} fh_parameter_type;

/* What a parameter can change. Each role includes those before it. */
typedef enum { FH_ROLE_MODEL, FH_ROLE_WEIGHTS, FH_ROLE_WALK, FH_ROLE_IDENTITY, FH_ROLE_LENGTH } fh_role;

typedef struct {
    const char *name, *placeholder, *help;
    fh_parameter_type type;
    fh_role role;
    size_t offset;
    const char *preset;         /* the default; NULL leaves it unset (0, or NaN for a real) */
    double least, most;         /* a real must exceed `least` */
    const char *const *choices; /* ends with NULL */
} fh_parameter;

extern const fh_parameter fh_parameters[]; /* ends with a NULL name */

enum { FH_VALUE_ROOM = 512 };

const fh_parameter *fh_parameter_named(const char *name);
fh_spec fh_spec_default(void);
bool fh_spec_set(fh_spec *spec, const fh_parameter *parameter, const char *text, fh_status *status);

/* The shortest text that gives the value back; empty if it is unset. */
void fh_spec_get(const fh_spec *spec, const fh_parameter *parameter, char text[FH_VALUE_ROOM]);

/* The Markov chains of a run: one for each walker and state. */
static inline int64_t fh_replicas(const fh_spec *spec)
{
    return spec->learning.walkers * fh_row_length(&spec->learning);
}

/* That of production. */
static inline const fh_update *fh_spec_update(const fh_spec *spec)
{
    return fh_update_for((fh_update_kind)spec->learning.update, fh_spin_of(&spec->model),
                         fh_kind_of(&spec->model));
}

/* True if production may go by the coarse energy. */
bool fh_spec_can_steer(const fh_spec *spec);

/* True if it may make several sweeps in one go. */
static inline bool fh_spec_can_burst(const fh_spec *spec)
{
    return fh_spec_update(spec)->burst && !spec->time_series;
}

/* Checks that the engine can serve them together. lua/flathist/runs/job.lua refuses more. */
bool fh_spec_check(const fh_spec *spec, fh_status *status);

/* Of the parameters up to this role. Defaults are left out, so a new parameter changes no old identity. */
uint64_t fh_spec_hash(const fh_spec *spec, fh_role role);
