/* What production records: sums over the sweeps of one block.
 *
 * With x the distance of E from the centre of its bin, each bin keeps enough moments of x and m that
 * reweighting does not feel the bin's width. Passages are counted between every two of a few coarse levels,
 * so that the end points of a round trip can be chosen afterwards. */
#pragma once

#include "ensemble/byproduct_sums.h"
#include "ensemble/ensemble.h"

typedef enum {
    FH_SUM_1,
    FH_SUM_X,
    FH_SUM_XX,
    FH_SUM_M,
    FH_SUM_MM,
    FH_SUM_MX,
    FH_SUM_MMX,
    FH_SUM_ACCEPTED,
    FH_SUM_M4,
    FH_SUM_M4X,
    FH_SUM_TWISTS, /* the weights of the few sweeps in which the next two were measured */
    FH_SUM_STIFFNESS,
    FH_SUM_CURRENT_SQUARED,
    FH_SUM_REST, /* these four are for a walk in a term */
    FH_SUM_REST_X,
    FH_SUM_REST_SQUARED,
    FH_SUM_REST_SQUARED_X,
    FH_SUMS
} fh_sum;

/* Each sum that has a partner with one more power of x, and that partner. */
static const fh_sum fh_sums_with_x[][2] = {
    {FH_SUM_1, FH_SUM_X},    {FH_SUM_M, FH_SUM_MX},        {FH_SUM_MM, FH_SUM_MMX},
    {FH_SUM_M4, FH_SUM_M4X}, {FH_SUM_REST, FH_SUM_REST_X}, {FH_SUM_REST_SQUARED, FH_SUM_REST_SQUARED_X}};

enum { FH_LEVELS = 32 };

/* Of one window: the sum of its measurements' weights, and the round trips across it. */
enum { FH_WINDOW_VISITS, FH_WINDOW_TRIPS, FH_WINDOW_SUMS };

/* It holds only doubles, so that blocks.h can take it as a row of them. */
typedef struct {
    double window[FH_WINDOW_SUMS][FH_MAX_WINDOWS];
    double sweeps;
    double passages[FH_LEVELS][FH_LEVELS]; /* [a][b]: climbs from level a or below to level b or above */
    double bin[FH_MAX_BINS][FH_SUMS];
    double byproduct[FH_MAX_TEMPERATURES * FH_SUMS_AT_TEMPERATURE + FH_MAX_BINS * FH_SEPARATIONS];
} fh_tally;

typedef struct {
    double energy, order, accepted, weight;
    double rest; /* in a walk in a term, E_0 less its baseline, over T; or else 0 */
} fh_measurement;

void fh_tally_add(fh_tally *tally, fh_bins bins, fh_measurement measurement);

/* What a twist between the layers of a lattice costs: d^2E/dangle^2, and the square of dE/dangle. */
typedef struct {
    double stiffness, current_squared;
} fh_twist;

void fh_tally_add_twist(fh_tally *tally, fh_bins bins, fh_measurement measurement, fh_twist twist);

/* Copies the visits of the first bins, and returns the copy. */
double *fh_histogram_of(const fh_tally *tally, int bins, double *histogram);

/* The levels divide the range of the bins equally. This is an energy's place among them. */
static inline double fh_level_position(fh_bins bins, double energy)
{
    return (energy - bins.origin) * (FH_LEVELS / (bins.width * bins.count));
}

/* For each level, the highest that a walk has reached since it was last at that one or below. */
typedef struct {
    uint8_t reached[FH_LEVELS];
} fh_climb;

fh_climb fh_climb_start(void);

/* Follows one sweep. `tally` may be NULL, for a walk that is only warming up. */
void fh_climb_follow(fh_climb *climb, fh_bins bins, double energy, fh_tally *tally);
