#include "model/scales.h"

#include <gsl/gsl_sort.h>

/* At infinite temperature the pairs are uncorrelated. */
fh_scales fh_uniform_scales(fh_spin_traits spin, double sites, double sum, double sum_of_squares)
{
    return (fh_scales){.spin = spin,
                       .sites = sites,
                       .total_coupling = sum,
                       .ground_energy = -sum,
                       .hot_energy = sum * spin.hot_energy,
                       .hot_deviation = sqrt(sum_of_squares * spin.hot_variance),
                       .site_coupling = 2 * sum / sites,
                       .typical_coupling = 1,
                       .cheapest_cut = 2 * sum / sites,
                       .strongest_site = 2 * sum / sites};
}

/* The n cheapest are excited about once in all at beta = ln(q n)/cost. This is the site coupling of a lattice
 * that has to be as cold. Bins could not resolve much less. */
double fh_cheapest_of(const fh_scales *scales, int q, double *cost, size_t count)
{
    gsl_sort(cost, 1, count);
    double cheapest = scales->site_coupling;
    for (size_t n = 0; n < FH_MIN(count, (size_t)scales->sites); n++)
        cheapest = fmin(cheapest, cost[n] * log(q * scales->sites) / log(q * ((double)n + 1)));
    return fmax(cheapest, scales->site_coupling / 256);
}

double fh_beta_scale(const fh_scales *scales)
{
    return scales->spin.mean_field_beta / scales->site_coupling;
}

double fh_lowest_temperature(const fh_scales *scales)
{
    return scales->spin.coldest_share / fh_beta_scale(scales);
}

/* Harmonic modes give the excitation a gamma distribution, whose cube root is nearly Gaussian (Wilson and
 * Hilferty, 1931). In a small system its tail reaches the first bin, and then nothing need be cut. */
double fh_least_excitation(double modes, double temperature, double range)
{
    const double deviations = 5, safety = 0.85, shape = modes / 2;
    const double root = 1 - 1 / (9 * shape) - deviations / (3 * sqrt(shape)),
                 excitation = safety * temperature * shape * root * root * root;
    return excitation > range / 512 ? excitation : 0;
}

double fh_lowest_energy(const fh_scales *scales)
{
    return scales->ground_energy + fh_least_excitation(scales->spin.modes * (scales->sites - 1),
                                                       fh_lowest_temperature(scales),
                                                       scales->hot_energy - scales->ground_energy);
}

static double far_end_of_term(const fh_scales *scales, double term)
{
    (void)term;
    return 2 * scales->term.offset;
}

void fh_set_term_traits(fh_scales *scales)
{
    fh_spin_traits *spin = &scales->spin;
    *spin = (fh_spin_traits){.states = spin->states,
                             .ordered_phases = spin->ordered_phases,
                             .entropy = INFINITY,
                             .flip = spin->flip,
                             .highest_energy = scales->hot_energy / scales->total_coupling,
                             .hot_variance = 4 / scales->sites,
                             .mean_field_beta = spin->mean_field_beta,
                             .coldest_beta = far_end_of_term};
}

double fh_typical_width(const fh_scales *scales)
{
    return fmin(scales->hot_deviation / sqrt(scales->spin.hot_variance),
                scales->site_coupling * sqrt(scales->sites / 2));
}

double fh_largest_push(const fh_scales *scales)
{
    const double deviations = 2, largest_share = 0.3;
    return fh_beta_scale(scales) * fmin(deviations / sqrt(scales->sites), largest_share);
}

double fh_sweep_work(const fh_scales *scales)
{
    const double transforms = 6 + 0.6 * scales->spin.states + 4 * scales->spin.modes;
    return (scales->spin.modes > 0 ? 1200 : 200) +
           scales->sites * (scales->partners > 0 ? scales->partners : transforms);
}
