#include "analysis/fit.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_multifit.h>
#include <math.h>

bool fh_fit_linear(const double *design, const fh_estimate *y, size_t points, size_t terms,
                   fh_estimate *coefficient, double *chi_squared, fh_status *status)
{
    gsl_set_error_handler_off();
    gsl_multifit_linear_workspace *work = gsl_multifit_linear_alloc(points, terms);
    gsl_vector *weight = gsl_vector_alloc(points);
    gsl_matrix *covariance = gsl_matrix_alloc(terms, terms);
    bool ok = work && weight && covariance;
    const double rounding = 1e-13; /* of a singular value, beside the largest */
    size_t rank = terms;
    if (ok) {
        gsl_matrix_const_view matrix = gsl_matrix_const_view_array(design, points, terms);
        gsl_vector_const_view values = gsl_vector_const_view_array_with_stride(&y->value, 2, points);
        gsl_vector_view result = gsl_vector_view_array_with_stride(&coefficient->value, 2, terms);
        for (size_t n = 0; n < points; n++)
            gsl_vector_set(weight, n, 1 / fh_square(y[n].error));
        ok = !gsl_multifit_wlinear_tsvd(&matrix.matrix, weight, &values.vector, rounding, &result.vector,
                                        covariance, chi_squared, &rank, work);
        for (size_t c = 0; c < terms; c++)
            coefficient[c].error = sqrt(gsl_matrix_get(covariance, c, c));
    }
    gsl_matrix_free(covariance);
    gsl_vector_free(weight);
    gsl_multifit_linear_free(work);
    if (ok && rank < terms)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "the points determine only %zu of the fit's %zu terms: give it more different x, or "
                       "terms that differ",
                       rank, terms);
    return ok || FH_FAIL(status, FH_FAILED, "the fit failed");
}
