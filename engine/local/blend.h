/* The shares of local and cluster sweeps in the mixed update, from how far each has taken the energy for good.
 *
 * The square of a step would mislead, since most of a step is soon undone. What lasts is the growth of the
 * squared distance from the mean of the recent past, which is the Green-Kubo sum for the rate of diffusion. */
#pragma once

#include "update/mixture.h"

enum { FH_CLUSTER_SWEEP, FH_LOCAL_BURST };
enum { FH_WORK_OF_BURST = 2 }; /* in cluster sweeps; sorting the spins would weigh on a shorter one */

/* Sums over the sweeps that began in a zone of update/mixture.h. Plain data. */
typedef struct {
    double tries[FH_ZONES][2], travel[FH_ZONES][2];
} fh_blend_sums;

/* It starts out zeroed. */
typedef struct {
    double sweeps, mean;
} fh_recent_past;

void fh_blend_note(fh_blend_sums *sums, fh_recent_past *past, const fh_scales *scales, bool local, double from,
                   double to);
void fh_blend_add(fh_blend_sums *sums, const fh_blend_sums *more);

/* Sets the blend, once there are sweeps enough to tell. */
void fh_choose_blend(const fh_blend_sums *sums, fh_blend *blend);
