/* What the ensemble and the analysis need to know of a model. */
#pragma once

typedef struct {
    double q, sites;
    double ground_energy;
    double hot_energy, hot_deviation; /* the mean and standard deviation of E at infinite temperature */
    double site_coupling;             /* sum_j J_ij: the cost of turning one spin in the ground state */
    double typical_coupling;          /* the unit of J: 1 on the lattices that we provide */
    double level_spacing;             /* between energy levels; 0 if they are uneven */
    double strongest_site;            /* on a graph the largest such sum, site_coupling being the median */
    double partners;                  /* that a sweep visits for each site; 0 where the FFT does that work */
} fh_scales;

/* Those of a uniform model, from the sums of J and J^2 over all pairs. */
fh_scales fh_uniform_scales(double q, double sites, double sum, double sum_of_squares);

/* The inverse transition temperature of mean-field theory: the right order of magnitude for any model. */
double fh_beta_scale(const fh_scales *scales);

/* Likewise for the width of a canonical distribution of E: sqrt(N) couplings, of which a few
 * huge ones do not count. */
double fh_typical_width(const fh_scales *scales);

/* A change of beta that moves the energy by about two standard deviations in a sweep, which the cluster
 * update can just accept. */
double fh_largest_push(const fh_scales *scales);
