#include "ensemble/blocks.h"

#include <math.h>
#include <string.h>

enum { MOST_ROWS = 128, FEWEST_SLOTS = 8, BYTE_BUDGET = 920000, PAIRS = FH_LEVELS * FH_LEVELS };

double fh_blocks_energy_unit(const fh_ensemble *ensemble)
{
    return ensemble->width > 0x1p-24 && ensemble->width < 0x1p24 ? 1 : exp2(logb(ensemble->width));
}

double fh_blocks_unit_of(const fh_blocks *blocks, int sum)
{
    const bool linear = sum == FH_SUM_X || sum == FH_SUM_MX || sum == FH_SUM_MMX || sum == FH_SUM_M4X;
    return sum == FH_SUM_XX ? fh_square(blocks->energy_unit) : linear ? blocks->energy_unit : 1;
}

void fh_blocks_plan(fh_blocks *blocks, const fh_ensemble *ensemble, const fh_scales *scales,
                    const fh_byproducts *byproducts, int64_t walkers)
{
    /* What is always zero takes no room: half of the passages, and the x moments of single levels. */
    const int64_t sums = ensemble->width == scales->level_spacing ? FH_SUMS / 2 : FH_SUMS;
    const int windows = ensemble->windows.count > 1 ? ensemble->windows.count : 0;
    const int64_t row_bytes = (sums * ensemble->bins + PAIRS / 2 + 3L * windows +
                               (int64_t)fh_sums_in_bin(byproducts, ensemble->bins)) *
                              (int64_t)sizeof(float);
    const int64_t rows = FH_MAX(FEWEST_SLOTS, FH_MIN(MOST_ROWS, BYTE_BUDGET / row_bytes));
    const int64_t lanes = FH_MIN(walkers, rows / FEWEST_SLOTS);
    *blocks = (fh_blocks){.lanes = lanes,
                          .slots = rows / lanes / 2 * 2,
                          .length = 1,
                          .energy_unit = fh_blocks_energy_unit(ensemble),
                          .bins = ensemble->bins,
                          .windows = windows,
                          .byproduct_sums = fh_sums_in_bin(byproducts, ensemble->bins)};
}

bool fh_blocks_allocate(fh_blocks *blocks, fh_arena *arena, fh_status *status)
{
    const size_t rows = (size_t)(blocks->lanes * blocks->slots);
    blocks->sweeps = FH_TAKE(arena, double, rows);
    blocks->byproduct = FH_TAKE(arena, float, rows * blocks->byproduct_sums);
    blocks->passages = FH_TAKE(arena, float, PAIRS *rows);
    for (int s = 0; s < FH_WINDOW_SUMS; s++)
        blocks->window[s] = FH_TAKE(arena, double, (size_t)blocks->windows *rows);
    for (int s = 0; s < FH_SUMS; s++)
        blocks->sum[s] = FH_TAKE(arena, float, (size_t)blocks->bins *rows);
    return fh_arena_check(arena, status);
}

int64_t fh_blocks_slots_used(const fh_blocks *blocks)
{
    return blocks->sweeps ? blocks->filled + (blocks->sweeps[blocks->filled * blocks->lanes] > 0) : 0;
}

fh_blocks fh_blocks_after(const fh_blocks *blocks, int64_t slots)
{
    const int64_t rows = slots * blocks->lanes;
    fh_blocks rest = *blocks;
    if (rows == 0)
        return rest;
    rest.slots -= slots;
    rest.filled -= slots;
    rest.sweeps += rows;
    rest.passages += rows * PAIRS;
    rest.byproduct += (size_t)rows * blocks->byproduct_sums;
    for (int s = 0; s < FH_WINDOW_SUMS; s++)
        rest.window[s] += rows * blocks->windows;
    for (int s = 0; s < FH_SUMS; s++)
        rest.sum[s] += rows * blocks->bins;
    return rest;
}

void fh_tally_clear(fh_tally *tally, const fh_blocks *blocks)
{
    memset(tally, 0, offsetof(fh_tally, bin) + (size_t)blocks->bins * sizeof tally->bin[0]);
    memset(tally->byproduct, 0, blocks->byproduct_sums * sizeof tally->byproduct[0]);
}

void fh_tally_merge(fh_tally *tally, const fh_tally *other, const fh_blocks *blocks)
{
    tally->sweeps += other->sweeps;
    for (int s = 0; s < FH_WINDOW_SUMS; s++)
        for (int w = 0; w < blocks->windows; w++)
            tally->window[s][w] += other->window[s][w];
    for (int a = 0; a < FH_LEVELS; a++)
        for (int b = 0; b < FH_LEVELS; b++)
            tally->passages[a][b] += other->passages[a][b];
    for (size_t n = 0; n < blocks->byproduct_sums; n++)
        tally->byproduct[n] += other->byproduct[n];
    for (int k = 0; k < blocks->bins; k++)
        for (int s = 0; s < FH_SUMS; s++)
            tally->bin[k][s] += other->bin[k][s];
}

void fh_blocks_get(const fh_blocks *blocks, int64_t slot, int64_t lane, double factor, fh_tally *tally)
{
    const int64_t row = slot * blocks->lanes + lane;
    const float *passages = blocks->passages + row * PAIRS;
    tally->sweeps += factor * blocks->sweeps[row];
    for (int s = 0; s < FH_WINDOW_SUMS; s++)
        for (int w = 0; w < blocks->windows; w++)
            tally->window[s][w] += factor * blocks->window[s][row * blocks->windows + w];
    for (size_t n = 0; n < blocks->byproduct_sums; n++)
        tally->byproduct[n] += factor * blocks->byproduct[(size_t)row * blocks->byproduct_sums + n];
    for (int a = 0; a < FH_LEVELS; a++)
        for (int b = 0; b < FH_LEVELS; b++)
            tally->passages[a][b] += factor * *passages++;
    for (int s = 0; s < FH_SUMS; s++) {
        const double scale = factor * fh_blocks_unit_of(blocks, s);
        for (int k = 0; k < blocks->bins; k++)
            tally->bin[k][s] += scale * blocks->sum[s][row * blocks->bins + k];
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
    const int64_t row = slot * blocks->lanes + lane;
    float *passages = blocks->passages + row * PAIRS;
    blocks->sweeps[row] = tally->sweeps;
    for (int s = 0; s < FH_WINDOW_SUMS; s++)
        for (int w = 0; w < blocks->windows; w++)
            blocks->window[s][row * blocks->windows + w] = tally->window[s][w];
    for (size_t n = 0; n < blocks->byproduct_sums; n++)
        blocks->byproduct[(size_t)row * blocks->byproduct_sums + n] = (float)tally->byproduct[n];
    for (int a = 0; a < FH_LEVELS; a++)
        for (int b = 0; b < FH_LEVELS; b++)
            *passages++ = (float)tally->passages[a][b];
    for (int s = 0; s < FH_SUMS; s++)
        for (int k = 0; k < blocks->bins; k++)
            blocks->sum[s][row * blocks->bins + k] = (float)(tally->bin[k][s] / fh_blocks_unit_of(blocks, s));
}

void fh_blocks_merge_pairs(fh_blocks *blocks)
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
        fh_blocks_merge_pairs(blocks);
}
