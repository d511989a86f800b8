/* Reweighting: canonical averages at any temperature, and the density of states. */
#pragma once

#include "analysis/jackknife.h"

/* Energy, free energy and entropy are per spin. */
#define FH_EACH_OBSERVABLE(X)                                                                                \
    X(energy, FH_ENERGY)                                                                                     \
    X(free_energy, FH_FREE_ENERGY)                                                                           \
    X(entropy, FH_ENTROPY)                                                                                   \
    X(cv, FH_SPECIFIC_HEAT)                                                                                  \
    X(magnetization, FH_MAGNETIZATION)                                                                       \
    X(chi, FH_SUSCEPTIBILITY)                                                                                \
    X(binder, FH_CUMULANT)                                                                                   \
    X(tau_eff, FH_ENERGY_TIME)                                                                               \
    X(binder_m, FH_ORDER_CUMULANT)                                                                           \
    X(helicity_modulus, FH_HELICITY)                                                                         \
    X(term, FH_TERM)                                                                                         \
    X(term_susceptibility, FH_TERM_SUSCEPTIBILITY)
typedef enum { FH_EACH_OBSERVABLE(FH_CONSTANT_OF) FH_OBSERVABLES } fh_observable;

/* True if the data span the full window up to infinite temperature, where Z = q^N, or 1, fixes the scale of
 * g(E). Otherwise there is no free energy or entropy, and ln g is known up to a constant. */
bool fh_is_absolute(const fh_sample *sample);

/* FH_OBSERVABLES estimates for each value of the control (model/scales.h). */
bool fh_thermodynamics(const fh_sample *sample, const double *control, size_t count, fh_estimate *estimate,
                       fh_status *status);

#define FH_EACH_BIN_COLUMN(X)                                                                                \
    X(energy, FH_BIN_ENERGY) /* the mean total energy of the bin's sweeps */                                 \
    X(ln_g, FH_BIN_LN_G) /* the states in the bin, counted so that g exp(-beta E) is right at that energy */ \
    X(ln_p, FH_BIN_LN_P) /* canonical, and 0 at its maximum */                                               \
    X(ln_probability, FH_BIN_LN_PROBABILITY) /* the same, where the bins sum to 1 */                         \
    X(beta, FH_BIN_BETA)                     /* d ln g/dE, by a local straight line */                       \
    X(share, FH_BIN_SHARE)                   /* of the sweeps */                                             \
    X(acceptance, FH_BIN_ACCEPTANCE)                                                                         \
    X(magnetization, FH_BIN_ORDER)
typedef enum { FH_EACH_BIN_COLUMN(FH_CONSTANT_OF) FH_BIN_COLUMNS } fh_bin_column;

/* FH_BIN_COLUMNS estimates for each bin, NaN for an empty one. `control` is for FH_BIN_LN_P. */
bool fh_microcanonical(const fh_sample *sample, double control, fh_estimate *estimate, fh_status *status);
