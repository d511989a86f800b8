#include <gsl/gsl_sf_zeta.h>
#include <math.h>

#include "model/long_range.h"

/* sum_{n >= 0} (l + n L)^-s = L^-s zeta(s, l/L). The first term stands apart, so no s can overflow. */
static double images_on_one_side(double distance, double size, double power)
{
    const double scale = pow(size, -power);
    return pow(distance, -power) + (scale > 0 ? scale * gsl_sf_hzeta(power, 1 + distance / size) : 0);
}

void fh_power_law_couplings(const fh_model *model, double sigma, double *coupling)
{
    const uint32_t size = model->size;
    for (uint32_t l = 1; l <= size / 2; l++)
        coupling[l] = coupling[size - l] =
            images_on_one_side(l, size, 1 + sigma) + images_on_one_side(size - l, size, 1 + sigma);
}
