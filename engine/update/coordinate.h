/* The quantity that a walk is weighted in. It is the energy, or a stand-in for it that is cheaper. */
#pragma once

#include "ensemble/tally.h"
#include "update/spin.h"

typedef struct {
    fh_random random;
    double energy; /* the walk's coordinate */
    double order;
    double weight;   /* of a measurement; 1 if the update samples exp(-S) itself */
    double proposal; /* the coordinate that the last sweep proposed, if it proposed only one */
    void *spin;
} fh_state;

typedef struct {
    bool (*serves)(const fh_model_spec *model);
    /* A rough cost for each spin, with that of the clusters. */
    double (*nanoseconds)(const fh_scales *scales);
    /* The meter lives in the arena, which the caller checks. */
    void *(*create)(const fh_model *model, fh_arena *arena);
    /* The coordinate, with the order parameter. It may write in the margin after the spins. */
    fh_macrostate (*value)(void *meter, void *spins);
    /* The true energy, with the weight that restores exp(-S(E)). */
    fh_measurement (*measure)(void *meter, const fh_ensemble *ensemble, const fh_state *state);
    /* How far past the window the walk must go to reach every state whose true energy is inside. */
    double (*margin)(const fh_model *model);
} fh_coordinate;

/* A coordinate with one thread's meter for it. */
typedef struct {
    const fh_coordinate *coordinate;
    void *meter;
} fh_gauge;

/* Every coordinate: its name, and its constant. */
#define FH_EACH_COORDINATE(X) X(energy, FH_BY_ENERGY) X(coarse, FH_BY_COARSE_ENERGY)

#define FH_DECLARE_COORDINATE(name, constant) extern const fh_coordinate fh_##name##_coordinate;
FH_EACH_COORDINATE(FH_DECLARE_COORDINATE)

typedef enum { FH_EACH_COORDINATE(FH_CONSTANT_OF) FH_COORDINATES } fh_coordinate_kind;
extern const fh_coordinate *const fh_coordinates[FH_COORDINATES];

/* The coordinate in which this model is cheapest to walk. */
fh_coordinate_kind fh_cheapest_coordinate(const fh_model_spec *model);
