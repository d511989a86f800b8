/* Whether the data reach far enough for a temperature. */
#pragma once

#include "analysis/jackknife.h"

/* The energy at which the data end although the distribution at `beta` is not negligible there. NaN if they
 * cover it. */
double fh_cut_at(const fh_sample *sample, double beta);
