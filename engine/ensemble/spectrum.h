/* A density of states as a list of weighted energies, and the canonical averages that follow from it. */
#pragma once

#include "ensemble/tally.h"

typedef struct {
    double energy, log_weight;
    double order, order_squared, order_fourth; /* microcanonical means */
    int bin;
    double rest, rest_squared; /* likewise, as in fh_measurement */
} fh_line;

typedef struct {
    double sites;
    double fixed_beta; /* 1/T in a walk in a term, or 0 */
    int count;
    fh_line line[2 * FH_MAX_BINS]; /* by rising bin */
} fh_spectrum;

/* Two lines for each bin, one standard deviation to either side of its mean energy. They reproduce the
 * bin's moments, so the error of reweighting is of third order in the bin's width. */
void fh_spectrum_from_tally(fh_spectrum *spectrum, const fh_tally *tally, const fh_state *state,
                            const fh_scales *scales);

/* The same if the weights were exact, so that each bin with `occupied` above 0 were visited as its target
 * says. */
void fh_spectrum_from_weights(fh_spectrum *spectrum, const fh_ensemble *ensemble, const double *occupied,
                              const fh_scales *scales);

typedef enum { FH_CV, FH_CHI, FH_BINDER, FH_RESPONSES } fh_response;

typedef struct {
    double log_z, energy, variance; /* of the whole lattice */
    double order, order_cumulant;   /* <m>, and U_m = <m^4>/<m^2>^2 */
    /* C_v = var(E)/(N T^2), chi = N var(m)/T and U_L = <E^4>/<E^2>^2. In a walk in a term the first is
     * its susceptibility, var(X)/(N T). */
    double response[FH_RESPONSES];
} fh_averages;

fh_averages fh_canonical(const fh_spectrum *spectrum, double beta);

/* The canonical probability of each line. Returns ln Z. */
double fh_canonical_lines(const fh_spectrum *spectrum, double beta, double *probability);
/* The same for each bin. */
void fh_canonical_bins(const fh_spectrum *spectrum, double beta, int bins, double *probability);

/* beta is NaN where there is no peak. */
typedef struct {
    double beta, height;
} fh_peak;

/* The highest maximum of each response over all temperatures. U_L also grows towards infinite temperature,
 * so only a maximum near the other two counts. */
void fh_find_peaks(const fh_spectrum *spectrum, const fh_scales *scales, fh_peak peak[FH_RESPONSES]);

/* The maximum that is reached by climbing from `beta`. */
fh_peak fh_climb_to_peak(const fh_spectrum *spectrum, fh_response response, double beta);
