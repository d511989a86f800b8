#include "model/scales.h"

#include <math.h>

/* At infinite temperature the pairs are uncorrelated. */
fh_scales fh_uniform_scales(double q, double sites, double sum, double sum_of_squares)
{
    return (fh_scales){.q = q,
                       .sites = sites,
                       .ground_energy = -sum,
                       .hot_energy = -sum / q,
                       .hot_deviation = sqrt(sum_of_squares * (q - 1)) / q,
                       .site_coupling = 2 * sum / sites,
                       .typical_coupling = 1,
                       .strongest_site = 2 * sum / sites};
}

double fh_beta_scale(const fh_scales *scales)
{
    const double q = scales->q;
    return (q == 2 ? 2 : 2 * (q - 1) * log(q - 1) / (q - 2)) / scales->site_coupling;
}

double fh_typical_width(const fh_scales *scales)
{
    return fmin(scales->hot_deviation * scales->q / sqrt(scales->q - 1),
                scales->site_coupling * sqrt(scales->sites / 2));
}

double fh_largest_push(const fh_scales *scales)
{
    const double deviations = 2, largest_share = 0.3;
    return fh_beta_scale(scales) * fmin(deviations / sqrt(scales->sites), largest_share);
}
