/* Logarithmic binning of the reweighted energy, from which tau_eff follows at any temperature.
 *
 * A series is the energy with a weight w. Series 0 has w = 1, and the others reweight to a grid of
 * temperatures. A block of sweeps has the sums W = sum w and V = sum w (E - E_ref). Its share of the error of
 * <E> is V - W (<E> - E_ref), and <E> is known only afterwards. So each level keeps the products of W and V,
 * within a block and between neighbours. Blocks double in length from one level to the next. */
#pragma once

#include "ensemble/tally.h"

enum { FH_BINNING_LEVELS = 16, FH_MAX_SERIES = 64 };

typedef struct {
    int64_t shortest_block; /* in sweeps; 0 if the run keeps no binning */
    int64_t series;
    double beta[FH_MAX_SERIES]; /* rising, from series 1 on */
} fh_binning_plan;

/* The temperatures lie closest around the peak of C_v that the weights predict. */
fh_binning_plan fh_binning_plan_for(const fh_ensemble *ensemble, const fh_scales *scales,
                                    int64_t shortest_block);

/* FH_WV is the sum of both orders. */
enum { FH_WW, FH_WV, FH_VV, FH_PRODUCTS };
/* A block times itself, or times the one before. */
enum { FH_SAME_BLOCK, FH_NEXT_BLOCK, FH_LAGS };

/* One walker's sums, as plain data. */
typedef struct {
    double terms[FH_BINNING_LEVELS][FH_LAGS];
    double total[2][FH_MAX_SERIES]; /* W and V of all complete blocks */
    double product[FH_BINNING_LEVELS][FH_LAGS][FH_PRODUCTS][FH_MAX_SERIES];
    /* The place in the walk: */
    int64_t sweeps, blocks; /* since this walker started; the blocks are the shortest */
    double last[FH_BINNING_LEVELS][2][FH_MAX_SERIES];
    double under_way[FH_MAX_BINS][2]; /* the sums of 1 and x, as in a tally */
} fh_binning;

/* The sums of all walkers, as a run stores them. */
typedef struct {
    fh_binning_plan plan;
    double terms[FH_BINNING_LEVELS][FH_LAGS];
    double total[2][FH_MAX_SERIES];
    float product[FH_BINNING_LEVELS][FH_LAGS][FH_PRODUCTS][FH_MAX_SERIES];
} fh_binned;

/* w at the centre of each bin, and E_ref, which like V is in units of the bins' width. */
typedef struct {
    double reference[FH_MAX_SERIES];
    double weight[][FH_MAX_SERIES];
} fh_reweighting;

/* The caller frees it. NULL if there is no memory. */
fh_reweighting *fh_reweighting_new(const fh_binning_plan *plan, const fh_state *state);

void fh_binning_add(fh_binning *binning, const fh_state *state, fh_measurement measurement);
/* Call whenever `sweeps` reaches a multiple of the plan's shortest block. */
void fh_binning_close_block(fh_binning *binning, const fh_state *state, const fh_reweighting *table);

void fh_binned_gather(fh_binned *binned, const fh_binning *const *walker, size_t walkers);
/* Hands the stored sums to a new walker, in a run that has lost its own. */
void fh_binning_take_over(fh_binning *binning, const fh_binned *binned);
