/* Parallel tempering (Hukushima and Nemoto, 1996): a row of canonical states on one window, its rungs, whose
 * replicas trade temperatures. The learned S(E) places the rungs, and stays as the frame in which they are
 * joined. */
#pragma once

#include "ensemble/spectrum.h"

/* Makes a row of so many rungs, from weights that are flat. */
void fh_ladder_place(fh_ensemble *ensemble, const fh_scales *scales, int rungs);

/* The weights that a replica walks in, before any window cuts them. They may be put into `room`. */
const fh_state *fh_weights_in(const fh_ensemble *ensemble, int64_t state, fh_state *room);

/* The join takes a rung to have the slope of S within each bin. This factor on a measurement makes that
 * exact. */
double fh_weight_for_join(const fh_ensemble *ensemble, int64_t state, double energy);
