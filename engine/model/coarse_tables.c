/* The couplings between the blocks of potts/coarse_energy.h, and what they miss. */
#include <math.h>
#include <stdlib.h>

#include "model/lattice.h"
#include "model/long_range.h"

enum {
    BLOCK = FH_COARSE_BLOCK,
    TILE = FH_COARSE_TILE,
    REACH = 2
}; /* of a close pair on the square lattice */

static double coupling_between_blocks(const fh_model *model, uint32_t apart)
{
    return model->far
        ->coupling[(uint32_t)lround((double)apart * model->sites / model->far->coarse.blocks) % model->sites];
}

/* Averaged over where its sites lie in their blocks, a pair gets the block couplings interpolated linearly.
 * That overshoots a convex J by a twelfth of its second difference. One coupling serves within a block and
 * between adjacent ones, and is chosen so that the pairs beyond one block get the right sum. */
static void fill_for_chain(fh_model *model, int close_pairs, float *signal)
{
    const uint32_t blocks = model->far->coarse.blocks;
    double missing = model->scales.site_coupling;
    for (uint32_t l = 1; l <= BLOCK && l < model->sites; l++)
        missing -= 2 * model->far->coupling[l];
    for (uint32_t d = 2; d + 1 < blocks; d++) {
        const double coupling = coupling_between_blocks(model, d);
        const double bend =
            coupling_between_blocks(model, d - 1) - 2 * coupling + coupling_between_blocks(model, d + 1);
        signal[2 * (size_t)d] = (float)(coupling - bend / 12);
        missing -= signal[2 * (size_t)d] * (double)model->sites / blocks;
    }
    const double close = blocks > 4 ? missing / (BLOCK - 1) : 0;
    signal[0] = signal[2 * (size_t)(1 % blocks)] = signal[2 * (size_t)(blocks - 1)] = (float)close;
    fh_coarse_tables *tables = &model->far->coarse;
    tables->own_coupling = close;
    tables->close_pairs = FH_MIN(close_pairs, (int)(model->sites - 1) / 2);
    for (int n = 0; n < tables->close_pairs; n++)
        tables->correction[n] = model->far->coupling[tables->offset[n] = (uint32_t)n + 1] - close;
}

/* What blocks give a pair on average: their couplings, interpolated linearly along both axes. If there is a
 * `residual`, the pair's J less that is added to it, in the same shares. */
static double interpolate(const fh_model *model, const float *signal, uint32_t x, uint32_t y, float *residual)
{
    const uint32_t side = model->size / TILE;
    size_t place[4];
    double share[4], sum = 0;
    for (uint32_t corner = 0; corner < 4; corner++) {
        const uint32_t right = corner % 2, up = corner / 2;
        place[corner] = 2 * (size_t)((x / TILE + right) % side + (y / TILE + up) % side * side);
        share[corner] =
            (double)(right ? x % TILE : TILE - x % TILE) * (up ? y % TILE : TILE - y % TILE) / BLOCK;
        sum += share[corner] * signal[place[corner]];
    }
    for (int corner = 0; residual && corner < 4; corner++)
        residual[place[corner]] += (float)(share[corner] * (model->far->coupling[x + y * model->size] - sum));
    return sum;
}

/* A least-squares fit to all pairs but the close ones, by Jacobi's iteration. */
static void fill_for_square(fh_model *model, int close_pairs, float *signal, float *residual)
{
    enum { ITERATIONS = 40 };
    fh_coarse_tables *tables = &model->far->coarse;
    const uint32_t size = model->size;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        for (uint32_t y = 0; y < size; y++)
            for (uint32_t x = 0; x < size; x++)
                if (FH_MIN(x, size - x) > REACH || FH_MIN(y, size - y) > REACH)
                    interpolate(model, signal, x, y, residual);
        for (size_t n = 0; n < 2 * (size_t)tables->blocks; n += 2) {
            signal[n] += residual[n] / BLOCK;
            residual[n] = 0;
        }
    }
    tables->own_coupling = signal[0];
    tables->close_pairs = 0;
    for (int y = 0; y <= REACH; y++)
        for (int x = y > 0 ? -REACH : 1; x <= REACH && tables->close_pairs < close_pairs; x++) {
            tables->offset[tables->close_pairs] = (uint32_t)(x + y * (int)size);
            tables->correction[tables->close_pairs++] =
                model->far->coupling[(uint32_t)abs(x) + (uint32_t)y * size] -
                interpolate(model, signal, (uint32_t)abs(x), (uint32_t)y, NULL);
        }
}

bool fh_has_coarse_tables(const fh_model_spec *spec)
{
    const bool tiled = spec->lattice == FH_SQUARE && spec->side[0] % TILE == 0 && spec->side[0] >= 4L * TILE;
    return !isnan(spec->sigma) && spec->j == 1 && (spec->lattice == FH_CHAIN || tiled);
}

bool fh_coarse_prepare(fh_model *model, int close_pairs, fh_status *status)
{
    fh_coarse_tables *tables = &model->far->coarse;
    tables->blocks = (model->sites + BLOCK - 1) / BLOCK;
    tables->spectrum = FH_TAKE(&model->arena, float, fh_round_up(tables->blocks, 16));
    float *signal = FH_TAKE(&model->arena, float, 2 * (size_t)tables->blocks),
          *transform = FH_TAKE(&model->arena, float, 2 * (size_t)tables->blocks);
    if (!fh_arena_check(&model->arena, status))
        return false;
    fftwf_destroy_plan(tables->plan);
    const int side = model->dimension == 1 ? (int)tables->blocks : (int)model->size / TILE;
    tables->plan = fftwf_plan_dft(model->dimension, (const int[]){side, side}, (fftwf_complex *)signal,
                                  (fftwf_complex *)transform, FFTW_FORWARD, FFTW_ESTIMATE);
    if (!tables->plan)
        return FH_FAIL(status, FH_FAILED, "FFTW could not plan a transform of %u blocks", tables->blocks);
    if (model->dimension == 1)
        fill_for_chain(model, close_pairs, signal);
    else
        fill_for_square(model, close_pairs, signal, transform);
    fftwf_execute(tables->plan);
    for (size_t k = 1; k < tables->blocks; k++)
        tables->spectrum[k] = transform[2 * k] / (float)tables->blocks;
    return true;
}
