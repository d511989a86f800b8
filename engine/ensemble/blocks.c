#include "ensemble/blocks.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS = 128, FEWEST_SLOTS = 8, BYTE_BUDGET = 920000, PAIRS = FH_LEVELS * FH_LEVELS };

static bool is_measured(const fh_scales *scales, size_t sum)
{
    return sum < FH_SUM_TWISTS || (sum < FH_SUM_REST ? scales->twist_area > 0 : fh_walks_in_term(scales));
}

fh_blocks fh_blocks_plan(const fh_ensemble *ensemble, const fh_scales *scales,
                         const fh_byproducts *byproducts, int64_t walkers)
{
#define AT(member) (offsetof(fh_tally, member) / sizeof(double))
    const fh_bins bins = ensemble->whole.bins;
    const size_t windows = ensemble->states > 1 ? (size_t)ensemble->states : 0,
                 extra = fh_sums_in_bin(byproducts, bins.count);
    size_t kept = 0;
    for (size_t s = 0; s < FH_SUMS; s++)
        kept += is_measured(scales, s);
    /* What is always zero takes no room: half of the passages, and the x moments of single levels. */
    const size_t sums = (bins.width == scales->level_spacing ? kept / 2 : kept) * (size_t)bins.count;
    const int64_t rows =
        (int64_t)FH_MAX(FEWEST_SLOTS, FH_MIN(MOST_ROWS, BYTE_BUDGET / sizeof(float) /
                                                            (sums + PAIRS / 2 + 3 * windows + extra)));
    const int64_t lanes = FH_MIN(walkers, rows / FEWEST_SLOTS);
    fh_blocks blocks = {lanes, rows / lanes / 2 * 2, .length = 1,
                        .column = {{AT(sweeps), 1, 1, .unit = 0},
                                   {AT(passages), 1, PAIRS, .unit = 1},
                                   {AT(byproduct), 1, extra, .unit = 1}}};
    for (size_t s = 0; s < FH_WINDOW_SUMS; s++)
        blocks.column[FH_WINDOW_COLUMNS + s] =
            (fh_block_column){AT(window) + s * FH_MAX_WINDOWS, 1, .length = windows};
    /* Where single precision could not hold x^2, x is counted in a power of two near the bins' width. */
    const double x = bins.width > 0x1p-24 && bins.width < 0x1p24 ? 1 : exp2(logb(bins.width));
    const double unit[FH_SUMS] = {1, x, x * x, 1, 1, x, x, 1, 1, x, 1, 1, 1, 1, x, 1, x};
    for (size_t s = 0; s < FH_SUMS; s++)
        blocks.column[FH_SUM_COLUMNS + s] = (fh_block_column){
            AT(bin) + s, FH_SUMS, is_measured(scales, s) ? (size_t)bins.count : 0, .unit = unit[s]};
    return blocks;
}

bool fh_blocks_allocate(fh_blocks *blocks, fh_arena *arena, fh_status *status)
{
    for (fh_block_column *column = blocks->column; column < blocks->column + FH_COLUMNS; column++)
        column->value = FH_TAKE(arena, double, (size_t)(blocks->lanes * blocks->slots) * column->length);
    return fh_arena_check(arena, status);
}

static double *row_of(const fh_blocks *blocks, const fh_block_column *column, int64_t slot, int64_t lane)
{
    return column->value + (size_t)(slot * blocks->lanes + lane) * column->length;
}

int64_t fh_blocks_slots_used(const fh_blocks *blocks)
{
    return blocks->filled +
           (blocks->slots > 0 && *row_of(blocks, &blocks->column[FH_SWEEPS_COLUMN], blocks->filled, 0) > 0);
}

fh_blocks fh_blocks_after(const fh_blocks *blocks, int64_t slots)
{
    fh_blocks rest = *blocks;
    rest.slots -= slots;
    rest.filled -= slots;
    for (int c = 0; slots > 0 && c < FH_COLUMNS; c++)
        rest.column[c].value = row_of(blocks, &blocks->column[c], slots, 0);
    return rest;
}

void fh_tally_clear(fh_tally *tally, const fh_blocks *blocks)
{
    for (const fh_block_column *column = blocks->column; column < blocks->column + FH_COLUMNS; column++)
        for (size_t n = 0; n < column->length; n++)
            ((double *)tally)[column->first + n * column->stride] = 0;
}

void fh_tally_merge(fh_tally *tally, const fh_tally *other, const fh_blocks *blocks)
{
    for (const fh_block_column *column = blocks->column; column < blocks->column + FH_COLUMNS; column++)
        for (size_t n = 0, at = column->first; n < column->length; n++, at += column->stride)
            ((double *)tally)[at] += ((const double *)other)[at];
}

void fh_blocks_get(const fh_blocks *blocks, int64_t slot, int64_t lane, double factor, fh_tally *tally)
{
    for (const fh_block_column *column = blocks->column; column < blocks->column + FH_COLUMNS; column++) {
        const double *row = row_of(blocks, column, slot, lane);
        for (size_t n = 0; n < column->length; n++)
            ((double *)tally)[column->first + n * column->stride] += factor * row[n];
    }
}

void fh_blocks_total(const fh_blocks *blocks, fh_tally *tally)
{
    memset(tally, 0, sizeof *tally);
    for (int64_t slot = 0; slot < fh_blocks_slots_used(blocks); slot++)
        for (int64_t lane = 0; lane < blocks->lanes; lane++)
            fh_blocks_get(blocks, slot, lane, 1, tally);
}

void fh_blocks_put(fh_blocks *blocks, int64_t slot, int64_t lane, const fh_tally *tally)
{
    for (const fh_block_column *column = blocks->column; column < blocks->column + FH_COLUMNS; column++)
        for (size_t n = 0; n < column->length; n++) {
            const double sum = ((const double *)tally)[column->first + n * column->stride];
            row_of(blocks, column, slot, lane)[n] =
                column->unit > 0 ? (float)(sum / column->unit) * column->unit : sum;
        }
}

static void merge_pairs(fh_blocks *blocks)
{
    fh_tally pair;
    for (int64_t slot = 0; slot < blocks->slots; slot++)
        for (int64_t lane = 0; lane < blocks->lanes; lane++) {
            fh_tally_clear(&pair, blocks);
            for (int64_t old = 2 * slot; old < 2 * slot + 2 && old < blocks->slots; old++)
                fh_blocks_get(blocks, old, lane, 1, &pair);
            fh_blocks_put(blocks, slot, lane, &pair);
        }
    blocks->filled /= 2;
    blocks->length *= 2;
}

void fh_blocks_close(fh_blocks *blocks)
{
    if (++blocks->filled == blocks->slots)
        merge_pairs(blocks);
}
