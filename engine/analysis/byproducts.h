/* Estimators from the extra sums of ensemble/byproduct_sums.h. Their context is a request. */
#pragma once

#include "analysis/jackknife.h"
#include "model/model.h"

typedef struct {
    const fh_byproducts *byproducts;
    const double *temperature;
    size_t count;
    const fh_model_spec *model; /* for the lengths */
} fh_byproduct_request;

/* g(k) for each mode at the first temperature, by reweighting its mean in each bin. */
fh_estimator fh_structure_factor;

/* The second-moment correlation length at each temperature: sqrt(g(0)/g(k) - 1)/(2 sin(k/2)), for the least
 * k. */
fh_estimator fh_correlation_lengths;

/* The canonical mean of each sum at the first temperature, which must be one of the run's. */
fh_estimator fh_cluster_means;
