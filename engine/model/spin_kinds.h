/* The kinds of spin, and the numbers that set their scales. update/spin.h has what each of them does.
 *
 * A pair has the energy -J delta(s, s') for Potts spins, -J s.s' for vectors of unit length, and -J P_2(s.s')
 * for the three-component directors of a nematic (Lebwohl and Lasher, 1972). */
#pragma once

#include "base/numeric.h"

/* Every kind of spin: its name, and its constant. The first is the default. */
#define FH_EACH_SPIN(X) X(potts, FH_POTTS) X(vector, FH_VECTOR) X(nematic, FH_NEMATIC)

typedef enum { FH_EACH_SPIN(FH_CONSTANT_OF) FH_SPINS } fh_spin_kind;

enum { FH_MAX_STATES = 255, FH_MAX_COMPONENTS = 8 };

typedef struct {
    double states; /* Z = states^N at infinite temperature, so it is 1 for a continuous spin */
    double modes;  /* the ways in which a spin can tilt; 0 for a Potts spin */
    /* Of a pair with J = 1, whose lowest energy is -1: */
    double highest_energy, hot_energy, hot_variance;
    double hot_cost;        /* the mean rate of its bonds over beta, at infinite temperature */
    double mean_field_beta; /* at the transition, times a site's total coupling */
} fh_spin_traits;

/* `q` counts the states, or the components. */
fh_spin_traits fh_traits_of(fh_spin_kind kind, double q);
