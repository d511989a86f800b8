/* Couplings that depend on the displacement alone, and the tables and transforms that are made from them. */
#pragma once

#include "model/model.h"

/* 1/r^(D + sigma) summed over all periodic images (Sec. III A). A spin does not feel its own images. */
void fh_power_law_couplings(const fh_model *model, double sigma, double *coupling);

/* Fills in model->far, nearest.coupling and field_unit from far.coupling and the scales. */
bool fh_long_range_prepare(fh_model *model, fh_status *status);
void fh_long_range_release(fh_long_range *far);

/* One thread's room for single-precision transforms of a signal, which has a complex number for each site. */
typedef struct {
    float *signal, *transform;
} fh_transform_room;

fh_transform_room fh_transform_room_new(const fh_model *model, fh_arena *arena);

/* It destroys the signal. The transform is laid out as far.spectrum is. */
void fh_transform(const fh_model *model, fh_transform_room room);

/* Replaces the signal at i by sum_j J_ij signal_j, in units of far.spectrum_unit. */
void fh_convolve(const fh_model *model, fh_transform_room room);
