/* The shares of local and cluster sweeps in the mixed update, from how far each has moved the energy. */
#pragma once

#include "update/mixture.h"

/* The two moves, as fh_achievements counts them. */
enum { FH_CLUSTER_SWEEP, FH_LOCAL_BURST };
enum { FH_WORK_OF_BURST = 2 }; /* in cluster sweeps; sorting the spins would weigh on a shorter one */

/* Sets the blend, once there are sweeps enough to tell. */
void fh_choose_blend(const fh_achievements *sums, fh_blend *blend);
