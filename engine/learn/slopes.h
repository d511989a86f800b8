/* beta(E) while learning: from readings of configurations, or from S. */
#pragma once

#include "learn/scheme.h"

/* beta(E) from weighted sums of readings, constant past the last of them. False if there are none. */
bool fh_smooth_readings(fh_bins bins, const fh_scales *scales, const double *sum, const double *information,
                        double *beta);
void fh_slopes_from_readings(fh_learner *learner);
/* Slopes and beta(E) by the source that the options name. Empty bins get the S of their surroundings. */
void fh_refresh_slopes(fh_learner *learner);

/* The predictor of Sec. VII B: S follows beta(E) into the bins that have not been visited. */
void fh_predict_unvisited(fh_learner *learner);

/* Beyond the last bin that is known, downwards (-1) or upwards, S follows beta(E). */
void fh_extend_entropy(fh_state *state, const double *known, int direction);

/* While ln f is large, a bin in which one walker is caught, or that none finds, leaves its neighbours without
 * bound, and later stages would take ages to undo that. This keeps each within reach of them. */
void fh_cut_spikes(fh_learner *learner);
