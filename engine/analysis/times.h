/* How fast the walk forgets (Sec. IV B). */
#pragma once

#include "analysis/jackknife.h"

/* The number of round trips between two energies, interpolated from the passages between levels. */
double fh_round_trips(const fh_tally *tally, const fh_ensemble *ensemble, fh_window ends);

/* tau_eff = eps^2 n/(2 sigma^2), from the error of a mean energy and the canonical variance. A variance
 * from b blocks is itself uncertain by sqrt(2/(b - 1)). */
fh_estimate fh_effective_time(const fh_sample *sample, double energy_error, double variance);
