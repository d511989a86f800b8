#include "base/smooth.h"

#define HAVE_INLINE /* for the elements of vectors and matrices */
#include <gsl/gsl_bspline.h>
#include <gsl/gsl_linalg.h>
#include <math.h>

#include "base/numeric.h"

bool fh_fill_gaps(double *value, const double *weight, int count)
{
    int known = -1;
    for (int i = 0; i < count; i++) {
        if (!(weight[i] > 0))
            continue;
        for (int j = known + 1; j < i; j++)
            value[j] =
                known < 0 ? value[i] : value[known] + (value[i] - value[known]) * (j - known) / (i - known);
        known = i;
    }
    for (int j = known + 1; known >= 0 && j < count; j++)
        value[j] = value[known];
    return known >= 0;
}

double fh_smooth_at(const double *value, const double *weight, int count, int degree, double width,
                    int centre)
{
    const size_t terms = degree == 2 ? 3 : 2;
    double normal[9] = {0}, right[3] = {0};
    const int reach = (int)ceil(4 * width);
    for (int i = FH_MAX(0, centre - reach); i < count && i <= centre + reach; i++) {
        if (!(weight[i] > 0))
            continue;
        const double x = (i - centre) / width, w = weight[i] * exp(-x * x / 2), power[3] = {1, x, x * x};
        for (size_t row = 0; row < terms; row++) {
            right[row] += w * power[row] * (value[i] - value[centre]);
            for (size_t column = 0; column < terms; column++)
                normal[3 * row + column] += w * power[row] * power[column];
        }
    }
    /* A slight ridge keeps a lone point solvable. */
    normal[4] += 1e-6 * normal[0];
    normal[8] += 1e-6 * normal[0];

    gsl_matrix_view matrix = gsl_matrix_view_array_with_tda(normal, terms, terms, 3);
    gsl_vector_view solution = gsl_vector_view_array(right, terms);
    if (gsl_linalg_cholesky_decomp1(&matrix.matrix) ||
        gsl_linalg_cholesky_svx(&matrix.matrix, &solution.vector))
        return value[centre];
    return value[centre] + right[0];
}

bool fh_smooth_locally(const double *value, const double *weight, int count, int degree, double width,
                       double *smooth)
{
    for (int i = 0; i < count; i++)
        if (weight[i] > 0)
            smooth[i] = fh_smooth_at(value, weight, count, degree, width, i);
    return fh_fill_gaps(smooth, weight, count);
}

enum { CUBIC = 4 };

/* Solves the normal equations, whose matrix has four diagonals and is stored by bands. GSL 2.8 has renamed
 * the functions that give the four non-zero splines alone, so here and below all are evaluated. */
static bool fit_spline(gsl_bspline_workspace *spline, const double *value, int count, gsl_matrix *basis,
                       gsl_matrix *bands, gsl_vector *coefficient)
{
    gsl_vector_view column = gsl_matrix_column(basis, 0);
    for (int i = 0; i < count; i++) {
        if (gsl_bspline_eval(i, &column.vector, spline))
            return false;
        for (size_t a = 0; a < basis->size1; a++) {
            const double height = gsl_matrix_get(basis, a, 0);
            if (height == 0)
                continue;
            *gsl_vector_ptr(coefficient, a) += height * (value[i] - value[0]);
            for (size_t b = a; b < FH_MIN(a + CUBIC, basis->size1); b++)
                *gsl_matrix_ptr(bands, a, b - a) += height * gsl_matrix_get(basis, b, 0);
        }
    }
    return !gsl_linalg_cholesky_band_decomp(bands) && !gsl_linalg_cholesky_band_svx(bands, coefficient);
}

bool fh_spline_slopes(const double *value, int count, double spacing, double *slope)
{
    if (count < CUBIC)
        return false;
    const size_t pieces = (size_t)fmax(1, (count - 1) / fmax(spacing, 3)), splines = pieces + 3;
    gsl_bspline_workspace *spline = gsl_bspline_alloc(CUBIC, pieces + 1);
    gsl_matrix *basis = gsl_matrix_alloc(splines, 2); /* values and slopes at one point */
    gsl_matrix *bands = gsl_matrix_calloc(splines, CUBIC);
    gsl_vector *coefficient = gsl_vector_calloc(splines);
    bool fitted = spline && basis && bands && coefficient &&
                  !gsl_bspline_knots_uniform(0, count - 1, spline) &&
                  fit_spline(spline, value, count, basis, bands, coefficient);
    for (int i = 0; fitted && i < count; i++) {
        fitted = !gsl_bspline_deriv_eval(i, 1, basis, spline);
        slope[i] = 0;
        for (size_t a = 0; a < splines; a++)
            slope[i] += gsl_matrix_get(basis, a, 1) * gsl_vector_get(coefficient, a);
    }
    gsl_vector_free(coefficient);
    gsl_matrix_free(bands);
    gsl_matrix_free(basis);
    gsl_bspline_free(spline);
    return fitted;
}
