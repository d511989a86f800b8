/* Weighted least squares. */
#pragma once

#include "analysis/jackknife.h"

/* y = sum_c coefficient_c design[n][c], with `design` stored by rows. All must be finite, the errors
 * positive, and the points no fewer than the terms. The errors are those that follow from the points' errors,
 * not scaled by chi^2. */
bool fh_fit_linear(const double *design, const fh_estimate *y, size_t points, size_t terms,
                   fh_estimate *coefficient, double *chi_squared, fh_status *status);
