#include "analysis/jackknife.h"

#include <gsl/gsl_errno.h>

#include "base/hash.h"
#include "ensemble/join.h"

static void join_states(fh_sample *sample, const fh_tally *gauge)
{
    sample->state = &sample->joined.whole;
    fh_join_tally(&sample->joined, sample->walked, &sample->total, gauge);
    fh_spectrum_from_tally(&sample->spectrum, &sample->total, sample->state, sample->scales);
}

void fh_sample_init(fh_sample *sample, const fh_scales *scales, const fh_ensemble *ensemble,
                    const fh_blocks *blocks)
{
    gsl_set_error_handler_off(); /* the default one aborts */
    /* The block under way joins the one before. */
    *sample = (fh_sample){scales,
                          ensemble,
                          .blocks = *blocks,
                          .groups = FH_MAX(1, blocks->filled),
                          .variance_seen = 1,
                          .joined = *ensemble};
    fh_blocks_total(blocks, &sample->total);
    join_states(sample, &sample->total);
}

void fh_sample_regroup(fh_sample *sample, double count)
{
    const fh_blocks *blocks = &sample->blocks;
    const double groups = sample->blocks_wanted > 0
                              ? floor((double)sample->blocks_wanted / (double)blocks->lanes)
                              : ceil(count / (double)blocks->lanes);
    sample->groups = (int64_t)fh_clamp(groups, 1, (double)FH_MAX(1, blocks->filled));
}

int64_t fh_sample_blocks(const fh_sample *sample)
{
    return sample->groups * sample->blocks.lanes;
}

/* tally += factor * block */
static void add_block(const fh_sample *sample, int64_t block, double factor, fh_tally *tally)
{
    const fh_blocks *blocks = &sample->blocks;
    const int64_t group = block / blocks->lanes;
    const int64_t end = group + 1 == sample->groups ? fh_blocks_slots_used(blocks)
                                                    : (group + 1) * blocks->filled / sample->groups;
    for (int64_t slot = group * blocks->filled / sample->groups; slot < end; slot++)
        fh_blocks_get(blocks, slot, block % blocks->lanes, factor, tally);
}

/* With n_j of n sweeps left out, the variance is sum_j (1 - n_j/n) (x_j - x)^2. That is the usual formula
 * for equal blocks, and stays unbiased for unequal ones. */
static double leave_out(const fh_sample *sample, int64_t block, fh_tally *tally)
{
    add_block(sample, block, -1, tally);
    return tally->sweeps / sample->total.sweeps;
}

static int64_t half_samples(const fh_sample *sample)
{
    int64_t count = 2;
    while (count < fh_sample_blocks(sample))
        count *= 2;
    return count;
}

/* The halves follow the rows of a Hadamard matrix (McCarthy, 1969), so a linear estimate gets just the
 * jackknife's error. The other half keeps a little weight (Fay), so that no bin is left empty. */
static double keep_half(const fh_sample *sample, int64_t row, fh_tally *tally)
{
    const double change = 0.9, blocks = (double)fh_sample_blocks(sample);
    const int64_t rows = half_samples(sample);
    /* Without the flips, some rows would take nearly all blocks or none. */
    for (int64_t block = 0; block < fh_sample_blocks(sample); block++) {
        const bool flipped = fh_hash_number(0, (uint64_t)block) % 2;
        add_block(sample, block, __builtin_parityll((uint64_t)(row & block)) != flipped ? change : -change,
                  tally);
    }
    return fh_square(tally->sweeps / sample->total.sweeps / change) * blocks / (blocks - 1) / (double)rows;
}

int64_t fh_resample_count(const fh_sample *sample, fh_resampling kind)
{
    return kind == FH_JACKKNIFE ? fh_sample_blocks(sample) : half_samples(sample);
}

/* `resample` must be a copy of the sample, or another resample of it. */
static double draw(const fh_sample *sample, fh_resampling kind, int64_t n, fh_sample *resample)
{
    resample->is_resample = true;
    fh_tally_clear(&resample->total, &sample->blocks);
    fh_tally_merge(&resample->total, &sample->total, &sample->blocks);
    const double factor = (kind == FH_JACKKNIFE ? leave_out : keep_half)(sample, n, &resample->total);
    join_states(resample, &sample->total);
    return factor / sample->variance_seen;
}

double fh_resample(const fh_sample *sample, fh_resampling kind, int64_t n, fh_sample *resample)
{
    *resample = *sample;
    return draw(sample, kind, n, resample);
}

bool fh_estimate_by(fh_resampling kind, const fh_sample *sample, fh_estimator *estimator, const void *context,
                    size_t count, fh_estimate *estimate, fh_status *status)
{
    fh_arena arena = {0};
    double *value = FH_TAKE(&arena, double, count);
    fh_sample *resample = fh_arena_copy(&arena, sample, sizeof *sample);
    const bool ok = fh_arena_check(&arena, status);
    if (ok) {
        estimator(sample, context, value);
        for (size_t n = 0; n < count; n++)
            estimate[n] = (fh_estimate){value[n], fh_sample_blocks(sample) > 1 ? 0 : NAN};
        for (int64_t r = 0; !sample->is_resample && r < fh_resample_count(sample, kind); r++) {
            const double factor = draw(sample, kind, r, resample);
            estimator(resample, context, value);
            for (size_t n = 0; n < count; n++)
                estimate[n].error += factor * fh_square(value[n] - estimate[n].value);
        }
        for (size_t n = 0; n < count; n++)
            estimate[n].error = sqrt(estimate[n].error);
    }
    fh_arena_free(&arena);
    return ok;
}
