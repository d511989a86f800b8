/* 1/r^s, s = D + sigma, summed over all periodic images. */
#include <gsl/gsl_math.h>
#include <gsl/gsl_sf_gamma.h>
#include <gsl/gsl_sf_zeta.h>
#include <math.h>

#include "base/numeric.h"
#include "model/long_range.h"

/* sum_{n >= 0} (l + n L)^-s = L^-s zeta(s, l/L). The first term stands apart, so no s can overflow. */
static double images_on_one_side(double distance, double size, double power)
{
    const double scale = pow(size, -power);
    return pow(distance, -power) + (scale > 0 ? scale * gsl_sf_hzeta(power, 1 + distance / size) : 0);
}

/* Ewald's split at the length L/SPLIT. In real space,
 *     sum_n Q(s/2, (SPLIT R_n/L)^2)/R_n^s
 * then needs only the nearest images. The rest is smooth, and its Fourier series,
 *     pi^(D/2) SPLIT^sigma/(L^s Gamma(s/2)) sum_m y^(sigma/2) Gamma(-sigma/2, y) cos(2 pi m.r/L),
 * with y = (pi m/SPLIT)^2, ends after MODES terms along each axis. Both are cut below 1e-17. */
enum { SPLIT = 6, MODES = 14 };

/* So steep a law needs no split: the images beyond the nearest few add less than 1e-17. */
static const double steep_sigma = 40;

static double near_images(const fh_model *model, double sigma, const int position[3])
{
    const double power = model->dimension + sigma, size = model->size;
    double sum = 0;
    for (int image = 0; image < 1 << 2 * model->dimension; image++) {
        double square = 0;
        for (int axis = 0; axis < model->dimension; axis++)
            square += fh_square(position[axis] + ((image >> 2 * axis & 3) - 2) * size);
        const double x = square * fh_square(SPLIT / size);
        if (x < 45 + 2 * power)
            sum += pow(square, -power / 2) * (sigma < steep_sigma ? gsl_sf_gamma_inc_Q(power / 2, x) : 1);
    }
    return sum;
}

static double amplitude(const fh_model *model, double sigma, int square)
{
    if (sigma >= steep_sigma)
        return 0;
    const double power = model->dimension + sigma, y = square * fh_square(M_PI / SPLIT);
    const double factor =
        pow(M_PI, model->dimension / 2.0) * pow(SPLIT, sigma) * pow(model->size, -power) / tgamma(power / 2);
    return factor * (square == 0 ? 2 / sigma : pow(y, sigma / 2) * gsl_sf_gamma_inc(-sigma / 2, y));
}

/* Sums a series over its last index at one coordinate. Modes m and -m are alike. */
static void sum_axis(const double *series, int remaining, double coordinate, double *result)
{
    double wave[MODES];
    for (int m = 0; m < MODES; m++)
        wave[m] = m == 0 ? 1 : 2 * cos(2 * M_PI * m * coordinate);
    for (int n = 0; n < remaining; n++) {
        result[n] = 0;
        for (int m = MODES - 1; m >= 0; m--)
            result[n] += series[n * MODES + m] * wave[m];
    }
}

static void set_with_reflections(const fh_model *model, const int position[3], double value, double *coupling)
{
    for (int flips = 0; flips < 1 << model->dimension; flips++) {
        uint32_t site = 0;
        for (int axis = model->dimension - 1; axis >= 0; axis--)
            site = site * model->size +
                   (flips >> axis & 1 ? model->size - (uint32_t)position[axis] : (uint32_t)position[axis]) %
                       model->size;
        coupling[site] = value;
    }
}

static void ewald_couplings(const fh_model *model, double sigma, double *coupling)
{
    double cube[MODES * MODES * MODES], plane[MODES * MODES], row[MODES], smooth;
    for (int n = 0; n < MODES * MODES * MODES; n++) {
        const int a = n / (MODES * MODES), b = n / MODES % MODES, c = n % MODES;
        cube[n] = c == 0 || model->dimension == 3 ? amplitude(model, sigma, a * a + b * b + c * c) : 0;
    }
    const int half = (int)model->size / 2;
    for (int z = 0; z <= (model->dimension == 3 ? half : 0); z++) {
        sum_axis(cube, MODES * MODES, (double)z / model->size, plane);
        for (int y = 0; y <= half; y++) {
            sum_axis(plane, MODES, (double)y / model->size, row);
            for (int x = y == 0 && z == 0; x <= half; x++) {
                const int position[3] = {x, y, z};
                sum_axis(row, 1, (double)x / model->size, &smooth);
                set_with_reflections(model, position, fmax(0, smooth + near_images(model, sigma, position)),
                                     coupling);
            }
        }
    }
}

void fh_power_law_couplings(const fh_model *model, double sigma, double *coupling)
{
    const uint32_t size = model->size;
    if (model->dimension > 1)
        ewald_couplings(model, sigma, coupling);
    for (uint32_t l = 1; model->dimension == 1 && l <= size / 2; l++)
        coupling[l] = coupling[size - l] =
            images_on_one_side(l, size, 1 + sigma) + images_on_one_side(size - l, size, 1 + sigma);
}
