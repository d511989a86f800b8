/* The raw data of a run: its tallies, in a bounded number of blocks of consecutive sweeps.
 *
 * Walkers are dealt into lanes, and each lane has a row of slots in time order. When the slots run out,
 * neighbours merge and blocks double in length. So the layout depends only on the number of sweeps made, and
 * a run that is extended equals one that was asked for the total at once. */
#pragma once

#include "base/arena.h"
#include "ensemble/tally.h"

/* Some numbers of a tally, and their values in each block. */
typedef struct {
    size_t first, stride, length; /* counted in doubles */
    double unit;                  /* in which they are rounded to single precision; 0 if they are not */
    double *value;                /* a row for block = slot * lanes + lane */
} fh_block_column;

enum {
    FH_SWEEPS_COLUMN,
    FH_PASSAGES_COLUMN,
    FH_BYPRODUCT_COLUMN,
    FH_WINDOW_COLUMNS,
    FH_SUM_COLUMNS = FH_WINDOW_COLUMNS + FH_WINDOW_SUMS,
    FH_COLUMNS = FH_SUM_COLUMNS + FH_SUMS
};

typedef struct {
    int64_t lanes, slots; /* 0 until production begins */
    int64_t filled;       /* complete slots; the next one holds the block under way */
    int64_t length;       /* sweeps of each walker in a complete block */
    fh_block_column column[FH_COLUMNS];
} fh_blocks;

/* As many slots as keep a file under 1 MB. */
fh_blocks fh_blocks_plan(const fh_ensemble *ensemble, const fh_scales *scales,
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

/* Declares the block under way complete. */
void fh_blocks_close(fh_blocks *blocks);
