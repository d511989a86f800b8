/* Overlapping windows (Vogel, Li, Wüst and Landau, 2013). They divide the bins of one ensemble, and share its
 * S(E). So two replicas may trade windows whenever each is inside the other's. */
#pragma once

#include "ensemble/ensemble.h"

/* Gives each of `count` windows an equal share of `density`, which has a value for each flat bin. */
void fh_windows_place(fh_ensemble *ensemble, const fh_scales *scales, int count, const double *density);

/* The share of the sweeps that the windows give to a bin at this energy, up to a factor. */
double fh_windows_density(const fh_ensemble *ensemble, double energy);

/* The window whose core holds a place, which is counted in bins. */
int fh_window_at(const fh_windows *windows, double place);

/* One window's energies. An ensemble that is not divided has only its own. */
fh_window fh_window_of(const fh_ensemble *ensemble, int64_t window);

/* The share of the whole length that each of `count` equal windows has. */
double fh_window_share(int64_t count);

/* The time for a round trip of each of them in turn, over that for one of the whole. */
double fh_trip_share(int64_t count);

/* If each window has equally many sweeps and shares them out as `share` says, each of the first `bins` gets
 * its share times its coverage. The coverage is 1 for a single window. */
void fh_windows_coverage(const fh_windows *windows, const double *share, int bins, double *coverage);

/* A window is crossed by a replica that goes from one of its marks to the other, in whichever windows. A
 * barrier within the window stops that, even where the histogram looks flat. */
typedef struct {
    int count;
    fh_window between[FH_MAX_WINDOWS];
} fh_marks;

/* One bit for each window whose lower, or upper, mark is the last that a replica has touched. */
typedef struct {
    uint64_t below, above;
} fh_sides;

/* The marks stay within `limits`. There are none if the ensemble is not divided. */
fh_marks fh_marks_of(const fh_ensemble *ensemble, const fh_scales *scales, fh_window limits);

/* Follows one sweep. Each crossing adds half a round trip to its window. */
void fh_marks_follow(const fh_marks *marks, fh_sides *sides, double energy, double *round_trips);
