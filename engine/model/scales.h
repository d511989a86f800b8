/* What the ensemble and the analysis need to know of a model. */
#pragma once

#include "model/spin_kinds.h"

typedef struct {
    fh_spin_traits spin;
    double sites;
    double ground_energy;
    double hot_energy, hot_deviation; /* the mean and standard deviation of E at infinite temperature */
    double site_coupling;             /* sum_j J_ij: the cost of turning one spin in the ground state */
    double typical_coupling;          /* the unit of J: 1 on the lattices that we provide */
    double level_spacing;             /* between energy levels; 0 if they are uneven */
    double strongest_site;            /* on a graph the largest such sum, site_coupling being the median */
    double partners;                  /* that a sweep visits for each site; 0 where the FFT does that work */
} fh_scales;

/* Those of a uniform model, from the sums of J and J^2 over all pairs. */
fh_scales fh_uniform_scales(fh_spin_traits spin, double sites, double sum, double sum_of_squares);

/* The inverse transition temperature of mean-field theory: the right order of magnitude for any model. */
double fh_beta_scale(const fh_scales *scales);

static inline bool fh_is_continuous(const fh_scales *scales)
{
    return scales->spin.modes > 0;
}

/* No configuration lies above it. */
static inline double fh_highest_energy(const fh_scales *scales)
{
    return -scales->ground_energy * scales->spin.highest_energy;
}

/* The entropy of continuous spins falls without bound at the ground state. So their full window ends where it
 * covers a fifth of the mean-field temperature. For Potts spins these are 0 and the ground state. */
double fh_lowest_temperature(const fh_scales *scales);
double fh_lowest_energy(const fh_scales *scales);

/* The order of magnitude of the width of a canonical distribution of E: sqrt(N) couplings, of which a few
 * huge ones do not count. */
double fh_typical_width(const fh_scales *scales);

/* A change of beta that moves the energy by about two standard deviations in a sweep, which the cluster
 * update can just accept. */
double fh_largest_push(const fh_scales *scales);
