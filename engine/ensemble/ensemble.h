/* An ensemble is a row of states. They share one S(E), and their domains are overlapping windows of its bins
 * (Vogel, Li, Wüst and Landau, 2013). Each walker has a replica in each state, and two replicas may trade
 * states whenever each is inside the other's domain. A plain walk is a row of one, and in a ladder the states
 * are canonical (ensemble/ladder.h). It is plain data. */
#pragma once

#include "ensemble/state.h"

enum { FH_MAX_WINDOWS = 64 };

/* A state's window, in units of bins. The cores of a row tile its bins. */
typedef struct {
    fh_window bins, core;
} fh_part;

typedef struct {
    fh_state whole; /* that the row divides */
    /* The histogram that the weights aim for, so that ln g = S + ln target. It is 0 where nothing is known.
     */
    double target[FH_MAX_BINS];
    int states;
    fh_part part[FH_MAX_WINDOWS];
    double rung[FH_MAX_WINDOWS]; /* the beta of each state of a ladder; or else 0 */
} fh_ensemble;

static inline bool fh_is_ladder(const fh_ensemble *ensemble)
{
    return ensemble->rung[0] > 0;
}

static inline bool fh_has_windows(const fh_ensemble *ensemble)
{
    return ensemble->states > 1 && !fh_is_ladder(ensemble);
}

/* ln g of a bin if the weights are right. */
static inline double fh_learned_entropy(const fh_ensemble *ensemble, int bin)
{
    return ensemble->whole.entropy[bin] + (ensemble->target[bin] > 0 ? log(ensemble->target[bin]) : 0);
}

/* A row of one state with a flat target, on bins as fh_lay_bins lays them. */
void fh_ensemble_lay_bins(fh_ensemble *ensemble, const fh_scales *scales, fh_window window, int bins,
                          bool resolve_levels);
void fh_ensemble_aim_flat(fh_ensemble *ensemble);
void fh_ensemble_make_whole(fh_ensemble *ensemble);

/* Fills S and beta(E) from the ensemble of the same model with 1/`ratio` as many spins. */
void fh_state_resample(fh_state *state, const fh_scales *scales, const fh_ensemble *source, double ratio);

/* Gives each of `count` windows an equal share of `density`, which has a value for each flat bin. */
void fh_windows_place(fh_ensemble *ensemble, const fh_scales *scales, int count, const double *density);

/* The share of the sweeps that the windows give to each flat bin, up to a factor. Empty bins get next to
 * none. */
void fh_windows_density(const fh_ensemble *ensemble, double *density);

/* The window whose core holds a place, which is counted in bins. */
int fh_window_at(const fh_ensemble *ensemble, double place);

/* One state's energies. Spare replicas, as in a survey, share the last one's. */
fh_window fh_domain_of(const fh_ensemble *ensemble, int64_t window);

/* The share of the whole length that each of `count` equal windows has. */
double fh_window_share(int64_t count);

/* The time for a round trip of each of them in turn, over that for one of the whole. */
double fh_trip_share(int64_t count);

/* If each window has equally many sweeps and shares them out as `share` says, each of the first `bins` gets
 * its share times its coverage. That is 1 for a row of one. */
void fh_windows_coverage(const fh_ensemble *ensemble, const double *share, int bins, double *coverage);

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

/* The marks stay within `limits`. Only windows have them. */
fh_marks fh_marks_of(const fh_ensemble *ensemble, const fh_scales *scales, fh_window limits);

/* Follows one sweep. Each crossing adds half a round trip to its window. */
void fh_marks_follow(const fh_marks *marks, fh_sides *sides, double energy, double *round_trips);
