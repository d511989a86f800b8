/* Couplings that depend on the displacement alone, and the tables and transforms that are made from them. */
#pragma once

#include "model/model.h"

/* 1/r^(D + sigma) summed over all periodic images (Sec. III A). A spin does not feel its own images. */
void fh_power_law_couplings(const fh_model *model, double sigma, double *coupling);

/* Fills in model->far, nearest_coupling and field_unit from far.coupling and the scales. */
bool fh_long_range_prepare(fh_model *model, fh_status *status);
void fh_long_range_release(fh_long_range *far);
