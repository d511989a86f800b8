/* The raw data of a run: its tallies, in a bounded number of blocks of consecutive sweeps.
 *
 * Walkers are dealt into lanes, and each lane has a row of slots in time order. When the slots run out,
 * neighbours merge and blocks double in length. So the layout depends only on the number of sweeps made, and
 * a run that is extended equals one that was asked for the total at once. */
#pragma once

#include "base/arena.h"
#include "ensemble/tally.h"

typedef struct {
    int64_t lanes, slots;
    int64_t filled;    /* complete slots; the next one holds the block under way */
    int64_t length;    /* sweeps of each walker in a complete block */
    int bins, windows; /* no windows for a run that has only one */
    size_t byproduct_sums;
    double energy_unit; /* of x in the sums */
    /* Row slot * lanes + lane of each: */
    double *sweeps;
    double *window[FH_WINDOW_SUMS]; /* `windows` wide */
    float *sum[FH_SUMS];            /* `bins` wide */
    float *passages;                /* FH_LEVELS^2 wide */
    float *byproduct;               /* `byproduct_sums` wide */
} fh_blocks;

/* 1, or a power of two near the bins' width if single precision could not hold x^2. */
double fh_blocks_energy_unit(const fh_ensemble *ensemble);
double fh_blocks_unit_of(const fh_blocks *blocks, int sum);

/* As many slots as keep a file under 1 MB. */
void fh_blocks_plan(fh_blocks *blocks, const fh_ensemble *ensemble, const fh_scales *scales,
                    const fh_byproducts *byproducts, int64_t walkers);
bool fh_blocks_allocate(fh_blocks *blocks, fh_arena *arena, fh_status *status);

/* The slots that hold any sweeps. */
int64_t fh_blocks_slots_used(const fh_blocks *blocks);

/* The same data, without the first slots. */
fh_blocks fh_blocks_after(const fh_blocks *blocks, int64_t slots);

/* Both touch only the sums that these blocks have. */
void fh_tally_clear(fh_tally *tally, const fh_blocks *blocks);
void fh_tally_merge(fh_tally *tally, const fh_tally *other, const fh_blocks *blocks);

/* Sets the tally to the sum of all blocks. */
void fh_blocks_total(const fh_blocks *blocks, fh_tally *tally);

/* tally += factor * block */
void fh_blocks_get(const fh_blocks *blocks, int64_t slot, int64_t lane, double factor, fh_tally *tally);
void fh_blocks_put(fh_blocks *blocks, int64_t slot, int64_t lane, const fh_tally *tally);

/* Doubles the length of the blocks. */
void fh_blocks_merge_pairs(fh_blocks *blocks);

/* Declares the block under way complete. */
void fh_blocks_close(fh_blocks *blocks);
