/* The by-products that the paper names, measured on request into a tally's extra sums (byproduct_sums.h). */
#pragma once

#include "ensemble/byproduct_sums.h"
#include "update/update.h"

typedef struct {
    const fh_model *model;
    const fh_state *state;
    const fh_byproducts *byproducts;
    uint32_t separation[FH_SEPARATIONS];
    int separations;
    double log_peak[FH_MAX_TEMPERATURES]; /* of exp(S - E/T), which keeps the weights near 1 */
    void *clusters;
    double (*wave)[2]; /* cos and sin of 2 pi n/L */
} fh_byproduct_meter;

fh_byproduct_meter fh_byproduct_meter_new(const fh_model *model, const fh_state *state,
                                          const fh_byproducts *byproducts, fh_arena *arena);
void fh_measure_byproducts(fh_byproduct_meter *meter, fh_microstate *now, fh_measurement measurement,
                           double *sum);
