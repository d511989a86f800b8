/* What the visits of a step show. */
#pragma once

#include "learn/scheme.h"

/* The share of the walk that each flat bin deserves: 1 or so, or less if moves into it are rarely proposed,
 * or 0 if too little is known of it. Returns their sum. */
double fh_shares(const fh_learner *learner, double *share);
/* The stage's lowest bin over the mean, among those with a full share. */
double fh_stage_flatness(const fh_learner *learner);
double fh_bins_visited(const fh_learner *learner);
/* The centres of the outermost bins that have been visited, and have at least this share. */
fh_window fh_visited_range(const fh_learner *learner, double least_share);
bool fh_window_covered(const fh_learner *learner);
double fh_where_stuck(const fh_learner *learner);

/* Updates round_trip from the stage, and returns the sweeps that good weights must rest on. */
double fh_sweeps_needed(fh_learner *learner);
/* The sweeps at which learning is given up. */
double fh_sweep_limit(const fh_learner *learner);
