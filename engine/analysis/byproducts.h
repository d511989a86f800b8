/* Estimates from the extra sums of byproduct_sums.h. */
#pragma once

#include "analysis/jackknife.h"
#include "model/model.h"

/* g(k) for each mode, by reweighting its mean in each bin. */
bool fh_structure_factor(const fh_sample *sample, const fh_byproducts *byproducts, double temperature,
                         fh_estimate estimate[FH_SEPARATIONS], fh_status *status);

/* The second-moment correlation length at each temperature: sqrt(g(0)/g(k) - 1)/(2 sin(k/2)), for the least
 * k. */
bool fh_correlation_lengths(const fh_sample *sample, const fh_byproducts *byproducts,
                            const fh_model_spec *model, const double *temperature, size_t count,
                            fh_estimate *estimate, fh_status *status);

/* The canonical mean of each sum at one of the run's temperatures. */
bool fh_cluster_estimates(const fh_sample *sample, int64_t index,
                          fh_estimate estimate[FH_SUMS_AT_TEMPERATURE], fh_status *status);
