/* Targets: the histogram that production aims for. Learning makes the histogram flat, and then the weights
 * are reshaped for the target. */
#pragma once

#include "ensemble/spectrum.h"

/* What learning has found. */
typedef struct {
    const fh_ensemble *ensemble;
    const fh_scales *scales;
    const fh_spectrum *spectrum;
    double (*labelled)[2]; /* for each bin, the visits that last touched the upper end, and the lower */
} fh_learned;

typedef struct {
    /* ln of the histogram for each flat bin, at most 0. */
    void (*aim)(const fh_learned *learned, double *log_histogram);
    bool tempers; /* production goes by a ladder of temperatures, which those weights only place */
} fh_target;

/* Every target: its name, its constant, and its name for users. The first is the default. */
#define FH_EACH_TARGET(X)                                                                                    \
    X(flat, FH_FLAT, "flat")                                                                                 \
    X(optimal, FH_OPTIMAL, "optimal")                                                                        \
    X(one_over_k, FH_ONE_OVER_K, "1/k") X(tempering, FH_TEMPERING, "tempering")

#define FH_DECLARE_TARGET(name, constant, word) extern const fh_target fh_##name##_target;
FH_EACH_TARGET(FH_DECLARE_TARGET)

typedef enum { FH_EACH_TARGET(FH_CONSTANT_OF_CHOICE) FH_TARGETS } fh_target_kind;
extern const fh_target *const fh_targets[FH_TARGETS];

/* Takes ln of the target's histogram from S, and its slope from beta(E). */
void fh_ensemble_reshape(fh_ensemble *ensemble, const fh_target *target, const fh_learned *learned);
