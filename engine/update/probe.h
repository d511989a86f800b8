/* The by-products that the paper names, measured on request into a tally's extra sums (extras.h). */
#pragma once

#include "ensemble/extras.h"
#include "update/bonds.h"
#include "update/update.h"

typedef struct {
    const fh_model *model;
    const fh_ensemble *ensemble;
    const fh_extras *extras;
    uint32_t separation[FH_SEPARATIONS];
    int separations;
    double log_peak[FH_MAX_TEMPERATURES]; /* of exp(S - E/T), which keeps the weights near 1 */
    fh_bonds bonds;
    uint32_t *size;    /* of the cluster at each root */
    double (*wave)[2]; /* cos and sin of 2 pi n/L */
} fh_probe;

fh_probe fh_probe_new(const fh_model *model, const fh_ensemble *ensemble, const fh_extras *extras,
                      fh_arena *arena);
void fh_probe_measure(fh_probe *probe, fh_state *state, fh_measurement measurement, double *sum);
