#include "analysis/fit.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit.h>
#include <math.h>

bool fh_fit_linear(const double *design, const fh_estimate *y, size_t points, size_t terms,
                   fh_estimate *coefficient, double *chi_squared, fh_status *status)
{
    if (terms == 0 || points < terms)
        return FH_FAIL(status, FH_BAD_INPUT, "a fit of %zu terms cannot be made to %zu points", terms,
                       points);
    for (size_t n = 0; n < points; n++)
        if (!isfinite(y[n].value) || !(y[n].error > 0))
            return FH_FAIL(status, FH_BAD_INPUT, "point %zu of the fit needs a value and a positive error",
                           n + 1);
    gsl_set_error_handler_off();
    gsl_multifit_linear_workspace *work = gsl_multifit_linear_alloc(points, terms);
    gsl_vector *weight = gsl_vector_alloc(points);
    gsl_matrix *covariance = gsl_matrix_alloc(terms, terms);
    bool ok = work && weight && covariance;
    if (ok) {
        gsl_matrix_const_view matrix = gsl_matrix_const_view_array(design, points, terms);
        gsl_vector_const_view values = gsl_vector_const_view_array_with_stride(&y->value, 2, points);
        gsl_vector_view result = gsl_vector_view_array_with_stride(&coefficient->value, 2, terms);
        for (size_t n = 0; n < points; n++)
            gsl_vector_set(weight, n, 1 / fh_square(y[n].error));
        ok = !gsl_multifit_wlinear(&matrix.matrix, weight, &values.vector, &result.vector, covariance,
                                   chi_squared, work);
        for (size_t c = 0; c < terms; c++)
            coefficient[c].error = sqrt(gsl_matrix_get(covariance, c, c));
    }
    gsl_matrix_free(covariance);
    gsl_vector_free(weight);
    gsl_multifit_linear_free(work);
    return ok || FH_FAIL(status, FH_FAILED, "the fit failed");
}
