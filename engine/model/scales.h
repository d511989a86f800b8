/* What the ensemble, learning and the analysis need to know of a model. */
#pragma once

#include <math.h>

#include "base/numeric.h"

typedef struct fh_scales fh_scales;

/* The numbers that a kind of spin brings. Fields and signs change some of them, which a run's file keeps. */
typedef struct {
    double states;         /* Z = states^N at infinite temperature, so it is 1 for a continuous spin */
    double ordered_phases; /* that coexist with the disordered one at a first-order transition */
    double entropy; /* that a spin gains from the ground state to there; infinite for a continuous one */
    double modes;   /* the ways in which it can tilt */
    double flip;    /* its least change of energy, over its total coupling: 1, or 0 if it can tilt */
    int rank;       /* of a continuous spin: the pair's energy is a spherical harmonic of this degree */
    /* Of a pair with J = 1, whose lowest energy is -1: */
    double highest_energy, hot_energy, hot_variance;
    double hot_cost; /* the mean rate of its bonds over beta, at infinite temperature */
    /* Between levels, if J = 1 on all links, and if each site also has an even number of them. */
    double level_spacing, even_spacing;
    double mean_field_beta; /* at the transition, times a site's total coupling */
    double coldest_share;   /* of that temperature, which the full window covers */
    bool traps_defects;     /* when it is cooled fast, as vortices and disclinations are */
    double survey_error;    /* the relative error of a survey's beta(E), beyond what a sum rule shows */
    /* The largest beta that is of use at this energy. */
    double (*coldest_beta)(const fh_scales *scales, double energy);
} fh_spin_traits;

/* At a fixed temperature a walk may go along the sum X that a field or an anisotropy c multiplies. Then X
 * takes the place of the energy in all that follows, and each configuration counts as exp(offset X - E_0/T)
 * states, where E_0 is the rest of H. So the weight exp(-beta X) is the canonical one at
 * c = sign T (beta - offset). The offset is so large that beta = 0 drives X to its top, which thus stands for
 * infinite temperature. */
typedef struct {
    double temperature; /* 0 in a walk in energy */
    double sign, offset;
    double lowest, highest; /* of the full window; infinite where it cuts nothing off */
    double rest_at_end[2];  /* E_0 at the least X, and at the most */
} fh_term;

struct fh_scales {
    fh_spin_traits spin;
    fh_term term;
    double sites;
    double total_coupling; /* the sum of |J| over the pairs */
    double ground_energy;  /* the lowest that is known */
    double room_below;     /* how far the bins go on beneath that, where it is not proven to be the lowest */
    double hot_energy, hot_deviation; /* the mean and standard deviation of E at infinite temperature */
    double site_coupling;             /* sum_j |J_ij|: the cost of turning one spin of a ferromagnet */
    double typical_coupling;          /* the unit of J: 1 on the lattices that we provide */
    double level_spacing;             /* between energy levels; 0 if they are uneven */
    double strongest_site;            /* on a graph the largest such sum, site_coupling being the median */
    double cheapest_cut; /* what the first excitations of the ground state cost; site_coupling on a lattice */
    /* The volume over the square of the layers' spacing, if the helicity modulus is measured; or else 0. */
    double twist_area;
    double partners; /* that a sweep visits for each site; 0 where the FFT does that work */
};

static inline bool fh_walks_in_term(const fh_scales *scales)
{
    return scales->term.temperature > 0;
}

/* Energies may have gaps anywhere, but a term whose values are evenly spaced or continuous takes them all. */
static inline bool fh_has_no_gaps(const fh_scales *scales)
{
    return fh_walks_in_term(scales) && (scales->level_spacing > 0 || scales->spin.flip == 0);
}

/* The control is what a user varies: the temperature, or in a walk in a term its coefficient. */
static inline double fh_beta_of_control(const fh_scales *scales, double control)
{
    const fh_term *term = &scales->term;
    return fh_walks_in_term(scales) ? term->offset + term->sign * control / term->temperature : 1 / control;
}

static inline double fh_control_at(const fh_scales *scales, double beta)
{
    const fh_term *term = &scales->term;
    return fh_walks_in_term(scales) ? term->sign * term->temperature * (beta - term->offset) : 1 / beta;
}

/* E_0 is measured from this straight line between the ends, so that a frozen phase keeps its digits. */
static inline double fh_baseline_of_rest(const fh_scales *scales, double term)
{
    const double *end = scales->term.rest_at_end;
    return end[0] +
           (end[1] - end[0]) * (term - scales->ground_energy) / (scales->hot_energy - scales->ground_energy);
}

/* Gives the scales of a term their spin's traits, once the rest is set. */
void fh_set_term_traits(fh_scales *scales);

/* Those of a uniform model, from the sums of J and J^2 over all pairs. */
fh_scales fh_uniform_scales(fh_spin_traits spin, double sites, double sum, double sum_of_squares);

/* `cheapest_cut`, from the costs of the excitations of spins with q states. It sorts them. */
double fh_cheapest_of(const fh_scales *scales, int q, double *cost, size_t count);

/* The inverse transition temperature of mean-field theory: the right order of magnitude for any model. */
double fh_beta_scale(const fh_scales *scales);

static inline double fh_coldest_beta(const fh_scales *scales, double energy)
{
    return scales->spin.coldest_beta(scales, energy);
}

/* The same at any energy. */
static inline double fh_coldest_of_all(const fh_scales *scales)
{
    return fmax(fh_coldest_beta(scales, scales->ground_energy), fh_coldest_beta(scales, scales->hot_energy));
}

/* No configuration lies above it. */
static inline double fh_highest_energy(const fh_scales *scales)
{
    return scales->total_coupling * scales->spin.highest_energy;
}

/* The entropy of continuous spins falls without bound at the ground state, so their full window ends at this
 * temperature and energy. For Potts spins these are 0 and the ground state. */
double fh_lowest_temperature(const fh_scales *scales);
double fh_lowest_energy(const fh_scales *scales);
/* The least excitation that so many harmonic modes are likely to have. 0 if that is within a bin or so of a
 * range. */
double fh_least_excitation(double modes, double temperature, double range);

/* The order of magnitude of the width of a canonical distribution of E: sqrt(N) couplings, of which a few
 * huge ones do not count. */
double fh_typical_width(const fh_scales *scales);

/* A change of beta that moves the energy by about two standard deviations in a sweep, which the cluster
 * update can just accept. */
double fh_largest_push(const fh_scales *scales);

/* One sweep of such a system spans much of its range of energies, and beta(E) has little meaning. */
static inline bool fh_is_tiny(const fh_scales *scales)
{
    return scales->sites < 40;
}

/* The work of a cluster sweep, counted in visits to a site's partner. It sizes pieces of work, and is the
 * same on every machine. A core makes about 10^9 such visits in a second. */
double fh_sweep_work(const fh_scales *scales);
