/* What a run says about the transition, and about its own quality. */
#pragma once

#include "analysis/fisher_zero.h"
#include "analysis/jackknife.h"

/* Energies are per spin, and times in sweeps. In a walk in a term each temperature is a value of its control.
 */
#define FH_EACH_QUANTITY(X)                                                                                  \
    X(tc_cv, FH_TC_CV)                                                                                       \
    X(cv_max, FH_CV_MAX)                                                                                     \
    X(tc_chi, FH_TC_CHI)                                                                                     \
    X(chi_max, FH_CHI_MAX)                                                                                   \
    X(tc_binder, FH_TC_BINDER)                                                                               \
    X(binder_max, FH_BINDER_MAX)                                                                             \
    X(tc_equal_height, FH_TC_EQUAL_HEIGHT)                                                                   \
    X(tc_by_weight, FH_TC_BY_WEIGHT)                                                                         \
    X(interface_free_energy, FH_INTERFACE_FREE_ENERGY)                                                       \
    X(energy_ordered, FH_ENERGY_ORDERED)                                                                     \
    X(energy_disordered, FH_ENERGY_DISORDERED)                                                               \
    X(latent_heat, FH_LATENT_HEAT)                                                                           \
    X(trip_length, FH_TRIP_LENGTH) /* between the ends of a round trip */                                    \
    X(tunneling_time, FH_TUNNELING_TIME)                                                                     \
    X(tau_eff, FH_TAU_EFF)                                                                                   \
    X(latent_heat_by_phases, FH_LATENT_HEAT_BY_PHASES)                                                       \
    X(fisher_zero_real, FH_ZERO_REAL)                                                                        \
    X(fisher_zero_imaginary, FH_ZERO_IMAGINARY)                                                              \
    X(barrier_by_weights, FH_BARRIER_BY_WEIGHTS)
typedef enum { FH_EACH_QUANTITY(FH_CONSTANT_OF) FH_QUANTITIES } fh_quantity;

/* Choices made once on all the data, so that every resample estimates the same thing. */
typedef struct {
    fh_peak peak[FH_RESPONSES];
    double peak_width[FH_RESPONSES]; /* a change of beta that shifts <E> by most of a standard deviation */
    double beta;                     /* at which times are measured */
    fh_fisher_zero zero;
    bool follows_peak, two_peaks;
} fh_summary_plan;

typedef struct {
    fh_summary_plan plan;
    fh_estimate estimate[FH_QUANTITIES];
    /* Whether a round trip runs between two peaks. If no dip is resolved, its ends are <E> +- one standard
     * deviation at T_c(C_v), or at the temperature of a canonical run. */
    bool between_peaks;
    fh_window ends;
    double round_trips;
    double crossings; /* the fewest round trips in any window between the ends, if there are several */

    /* For each response: the beta of its highest peak even if that is cut off, and 0 or else by what factor
     * the sweeps must grow to place it. */
    double highest_peak[FH_RESPONSES], too_flat[FH_RESPONSES];
    double energy_error, cv_relative_error; /* at the plan's beta */
} fh_summary;

/* Also regroups the sample into blocks of a fitting length, as every other analysis should have it. */
bool fh_summarise(fh_sample *sample, fh_summary *summary, fh_status *status);

/* The values of the same estimates for one resample of the sample. */
void fh_summarise_resample(const fh_sample *resample, fh_summary *summary);
