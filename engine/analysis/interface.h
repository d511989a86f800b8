/* The double peak of a first-order transition (Secs. V and VI B). */
#pragma once

#include "ensemble/spectrum.h"

/* At the temperature where both peaks have height 1. All NaN if there is no dip. */
typedef struct {
    double beta;
    double ordered, disordered; /* the energies of the peaks */
    double dip;                 /* and that of the minimum between them */
    double free_energy;         /* 2 F^s = -ln P_min */
    /* Where the ordered peak has q times the weight of the other. On a periodic lattice with short-range
     * couplings, this differs exponentially little from its limit (Borgs and Janke, 1992). */
    double beta_by_weight;
    double latent_heat_by_phases; /* between the mean energies on both sides of the dip, at that beta */
    /* 2 F^s if each peak kept its weight and were sqrt(N) wide. Unlike the height of a peak, that is smooth
     * in the size even where a phase is a few levels. */
    double free_energy_by_weights;
} fh_interface;

/* `beta` is that of the peak of C_v, or near it. */
fh_interface fh_find_interface(const fh_spectrum *spectrum, const fh_state *state, const fh_scales *scales,
                               double beta);

/* The energies of both peaks again, from a curve that is smoothed over their own widths. A top that is found
 * bin by bin jumps from one grain of noise to the next. */
fh_window fh_steady_peaks(const fh_spectrum *spectrum, const fh_state *state, const fh_scales *scales,
                          fh_interface found);

/* The depth of the dip at the energies where `found` has it, with no new search. */
double fh_dip_at(const fh_spectrum *spectrum, const fh_state *state, const fh_scales *scales,
                 fh_interface found);
