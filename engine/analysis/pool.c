#include "analysis/pool.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "analysis/rebin.h"
#include "analysis/times.h"
#include "base/smooth.h"
#include "ensemble/join.h"

static fh_window span_of(const fh_state *state)
{
    return (fh_window){state->bins.origin, fh_bin_edge(state->bins, state->bins.count)};
}

void fh_pool_outline(fh_pool_member *member, const fh_sample *sample)
{
    member->state = *sample->state;
    member->sweeps = sample->total.sweeps;
    member->lanes = sample->blocks.lanes;
    fh_histogram_of(&sample->total, sample->state->bins.count, member->visits);
}

static double visits_at(const fh_pool_member *member, double energy)
{
    const fh_state *own = &member->state;
    return fh_inside(span_of(own), energy) ? member->visits[fh_bin_of(own->bins, energy)] / own->bins.width
                                           : 0;
}

/* What lies within a bin is unknown, so narrower bins would hide that a member's are too wide. */
void fh_pool_lay_bins(const fh_pool_members *members, const fh_scales *scales, fh_ensemble *ensemble)
{
    fh_state *state = &ensemble->whole;
    const fh_pool_member *member = members->member;
    const fh_state *first = &member->state;
    fh_window window = first->domain, span = span_of(first);
    double width = first->bins.width, visits[FH_MAX_BINS] = {0};
    bool same_bins = true;
    for (size_t n = 0; n < members->count; n++) {
        const fh_state *own = &member[n].state;
        window =
            (fh_window){fmin(window.lowest, own->domain.lowest), fmax(window.highest, own->domain.highest)};
        span = (fh_window){fmin(span.lowest, own->bins.origin), fmax(span.highest, span_of(own).highest)};
        width = fmax(width, own->bins.width);
        same_bins &= own->bins.origin == first->bins.origin && own->bins.width == first->bins.width &&
                     own->bins.count == first->bins.count;
    }
    *state = *first;
    if (!same_bins)
        fh_ensemble_lay_bins(
            ensemble, scales,
            (fh_window){fmax(span.lowest, window.lowest), fmin(span.highest, window.highest)},
            (int)fmin(FH_MAX_BINS, ceil((span.highest - span.lowest) / width - 1e-6)), false);
    state->domain = window;
    fh_ensemble_make_whole(ensemble);
    for (int k = 0; k < state->bins.count; k++) {
        const double energy = fh_bin_centre(state->bins, k);
        double slope = 0, beta = 0;
        for (size_t n = 0; n < members->count; n++) {
            const fh_state *own = &member[n].state;
            const double weight = visits_at(&member[n], energy);
            visits[k] += weight;
            slope += weight * own->slope[fh_bin_of(own->bins, energy)];
            beta += weight * fh_beta(own, energy);
        }
        state->slope[k] = slope / visits[k];
        state->beta[k] = beta / visits[k];
    }
    fh_fill_gaps(state->slope, visits, state->bins.count);
    fh_fill_gaps(state->beta, visits, state->bins.count);
}

/* Blocks on the common bins, as sampled under exp(-entropy). */
typedef struct {
    double entropy[FH_MAX_BINS];
    fh_tally *block, *total;
} sums;

typedef struct {
    const fh_pool_members *members;
    double *trips;
    double visits[FH_MAX_BINS], noise[FH_MAX_BINS]; /* the second is the sum of visits^2/trips */
    const fh_state *common;
    const fh_blocks *blocks;
    sums pooled, next;
    fh_rebinning map;
    fh_tally own; /* on a member's bins */
} pool;

static bool same_energies(const fh_pool_member *a, const fh_pool_member *b)
{
    const fh_window first = span_of(&a->state), second = span_of(&b->state);
    return fabs(first.lowest - second.lowest) + fabs(first.highest - second.highest) <
           0.2 * (first.highest - first.lowest);
}

/* Where a lane starts, and what all take, if the lanes of the members with like energies are laid end to end.
 * That keeps blocks long. A member's lanes lie far apart, so that energies which it alone has are in several
 * blocks. */
static double place_of_lane(const pool *all, size_t own, int64_t lane, double *length)
{
    const fh_pool_member *member = &all->members->member[own];
    const double turn = ((double)lane + 0.5) / (double)member->lanes;
    double before = *length = 0;
    for (size_t n = 0; n < all->members->count; n++) {
        const fh_pool_member *other = &all->members->member[n];
        for (int64_t l = 0; same_energies(member, other) && l < other->lanes; l++) {
            const double its_turn = ((double)l + 0.5) / (double)other->lanes,
                         sweeps = other->sweeps / (double)other->lanes;
            before += its_turn < turn || (its_turn == turn && n < own) ? sweeps : 0;
            *length += sweeps;
        }
    }
    return before;
}

/* Takes from a block what it has done to ln C, in each bin as a share of all the data. */
static void take_over_join(const fh_join *join, fh_tally *block, const double *visits, const fh_tally *all,
                           const fh_byproducts *byproducts)
{
    double histogram[FH_MAX_BINS], change[FH_MAX_BINS];
    fh_join_response(join, fh_histogram_of(block, join->bins, histogram), visits, change);
    for (int k = 0; k < join->bins; k++) {
        for (int s = 0; s < FH_SUMS; s++)
            block->bin[k][s] -= change[k] * all->bin[k][s];
        for (size_t n = fh_sums_in_bin(byproducts, k); n < fh_sums_in_bin(byproducts, k + 1); n++)
            block->byproduct[n] -= change[k] * all->byproduct[n];
    }
}

/* A member's trips count only as far as it has been, which may be far short of its window. */
static void count_trips(pool *all, const fh_sample *member, const fh_tally *carried)
{
    const fh_spectrum *seen = &member->spectrum;
    const fh_bins bins = all->common->bins;
    for (int k = fh_bin_of(bins, seen->line[0].energy);
         seen->count > 0 && k <= fh_bin_of(bins, seen->line[seen->count - 1].energy); k++) {
        const double trips = fh_trips_across(member, fh_bin_centre(bins, k));
        all->trips[k] += trips;
        all->visits[k] += carried->bin[k][FH_SUM_1];
        all->noise[k] += fh_square(carried->bin[k][FH_SUM_1]) / fmax(1, trips);
    }
}

static bool carry_member(pool *all, size_t own, sums *carried, fh_status *status)
{
    const fh_pool_data data = all->members->read(all->members->reader, own, status), *member = &data;
    if (!member->sample)
        return false;
    const fh_blocks *blocks = &member->sample->blocks;
    const int64_t rows = all->blocks->filled, slots = fh_blocks_slots_used(blocks);
    double unused[FH_MAX_BINS];
    fh_join join = fh_join_of(member->sample->walked, all->members->member[own].visits,
                              member->sample->total.window[FH_WINDOW_VISITS]);
    fh_join_solve(&join, unused);
    fh_rebinning_plan(&all->map, member->sample, all->common);
    memcpy(carried->entropy, all->map.entropy, sizeof carried->entropy);
    for (int64_t row = 0; row <= rows; row++) /* the total comes last */
        fh_tally_clear(&carried->block[row], all->blocks);
    for (int64_t lane = 0; lane < blocks->lanes; lane++) {
        double length, place = place_of_lane(all, own, lane, &length);
        for (int64_t slot = 0; slot < slots; slot++) {
            fh_tally_clear(&all->own, blocks);
            fh_blocks_get(blocks, slot, lane, 1, &all->own);
            take_over_join(&join, &all->own, all->own.window[FH_WINDOW_VISITS], &member->sample->total,
                           member->byproducts);
            const double middle = (place + all->own.sweeps / 2) / length;
            fh_rebin(&all->map, &all->own,
                     all->blocks->column[FH_BYPRODUCT_COLUMN].length > 0 ? member->byproducts : NULL,
                     &carried->block[(int64_t)fh_clamp(middle * (double)rows, 0, (double)rows - 1)]);
            place += all->own.sweeps;
        }
    }
    for (int64_t row = 0; row < rows; row++)
        fh_tally_merge(carried->total, &carried->block[row], all->blocks);
    count_trips(all, member->sample, carried->total);
    return true;
}

static double visits_in(const fh_tally *tally, int bins)
{
    return bins * gsl_stats_mean(tally->bin[0], FH_SUMS, (size_t)bins);
}

/* How far ln g by `next` lies above ln g by the pooled ones, where they overlap. */
static double offset_of_next(const pool *all)
{
    double offset[FH_MAX_BINS], weight[FH_MAX_BINS];
    for (int k = 0; k < all->common->bins.count; k++) {
        const double pooled = all->pooled.total->bin[k][FH_SUM_1], next = all->next.total->bin[k][FH_SUM_1];
        offset[k] = log(next / pooled) + all->next.entropy[k] - all->pooled.entropy[k];
        weight[k] = isfinite(offset[k]) ? fmin(pooled, next) : 0;
    }
    return gsl_stats_wmean(weight, 1, offset, 1, (size_t)all->common->bins.count);
}

static void join_next(pool *all)
{
    const int bins = all->common->bins.count;
    const fh_byproducts carried = {.structure_factor = all->blocks->column[FH_BYPRODUCT_COLUMN].length > 0};
    const double visits[] = {visits_in(all->pooled.total, bins), visits_in(all->next.total, bins)};
    double histogram[FH_MAX_BINS], log_coverage[FH_MAX_BINS];
    fh_join join = {2,
                    bins,
                    histogram,
                    visits,
                    {{{0, bins}, .entropy = all->pooled.entropy}, {{0, bins}, .entropy = all->next.entropy}},
                    .f = {0, offset_of_next(all)}};
    fh_tally_merge(all->pooled.total, all->next.total, all->blocks);
    fh_histogram_of(all->pooled.total, bins, histogram);
    fh_join_solve(&join, log_coverage);
    for (int64_t row = 0; row < all->blocks->filled; row++) {
        fh_tally *block = &all->pooled.block[row];
        const double own[] = {visits_in(block, bins), visits_in(&all->next.block[row], bins)};
        fh_tally_merge(block, &all->next.block[row], all->blocks);
        take_over_join(&join, block, own, all->pooled.total, &carried);
    }
    for (int k = 0; k < bins; k++)
        all->pooled.entropy[k] =
            isinf(fmin(all->pooled.entropy[k], all->next.entropy[k])) ? INFINITY : -log_coverage[k];
}

/* The member that shares the most visits with those that are pooled; `count` if none shares enough. */
static size_t choose_next(const pool *all, const bool *taken)
{
    double most = 10;
    size_t best = all->members->count;
    for (size_t n = 0; n < all->members->count; n++) {
        const fh_pool_member *member = &all->members->member[n];
        const fh_state *own = &member->state;
        double shared = 0;
        for (int k = 0; !taken[n] && k < all->common->bins.count; k++) {
            const double centre = fh_bin_centre(all->common->bins, k), half = all->common->bins.width / 2;
            if (fh_inside(own->domain, centre - half) && fh_inside(own->domain, centre + half))
                shared += fmin(all->pooled.total->bin[k][FH_SUM_1],
                               visits_at(member, centre) * all->common->bins.width);
        }
        if (shared > most) {
            most = shared;
            best = n;
        }
    }
    return best;
}

static bool pool_all(pool *all, bool *taken, fh_status *status)
{
    const fh_pool_members *members = all->members;
    if (!carry_member(all, 0, &all->pooled, status))
        return false;
    taken[0] = true;
    for (size_t done = 1; done < members->count; done++) {
        size_t next = choose_next(all, taken);
        if (next == members->count) {
            for (next = 0; taken[next];)
                next++;
            return FH_FAIL(status, FH_BAD_INPUT,
                           "the energies of %s do not overlap those of %s or any run joined to it: add a run "
                           "that bridges them",
                           members->member[next].name, members->member->name);
        }
        taken[next] = true;
        if (!carry_member(all, next, &all->next, status))
            return false;
        join_next(all);
    }
    return true;
}

static void store(const pool *all, fh_ensemble *ensemble, fh_blocks *blocks)
{
    fh_state *state = &ensemble->whole;
    double known[FH_MAX_BINS], most = 0;
    for (int k = 0; k < state->bins.count; k++)
        most = fmax(most, all->pooled.total->bin[k][FH_SUM_1]);
    for (int k = 0; k < state->bins.count; k++) {
        known[k] = isfinite(state->entropy[k] = all->pooled.entropy[k]);
        ensemble->target[k] = fmax(0, all->pooled.total->bin[k][FH_SUM_1]) / most;
    }
    fh_fill_gaps(state->entropy, known, state->bins.count);
    for (int64_t row = 0; row < blocks->filled; row++)
        fh_blocks_put(blocks, row, 0, &all->pooled.block[row]);
}

bool fh_pool(const fh_pool_members *members, fh_ensemble *ensemble, fh_blocks *blocks, double *trips,
             fh_status *status)
{
    const size_t rows = (size_t)blocks->filled;
    fh_arena arena = {0};
    pool *all = FH_TAKE(&arena, pool, 1);
    fh_tally *tally = FH_TAKE(&arena, fh_tally, 2 * (rows + 1));
    bool *taken = FH_TAKE(&arena, bool, members->count);
    bool ok = fh_arena_check(&arena, status);
    if (ok) {
        all->members = members;
        all->trips = memset(trips, 0, FH_MAX_BINS * sizeof *trips);
        all->common = &ensemble->whole;
        all->blocks = blocks;
        all->pooled = (sums){.block = tally, .total = tally + rows};
        all->next = (sums){.block = tally + rows + 1, .total = tally + 2 * rows + 1};
        ok = pool_all(all, taken, status);
    }
    /* Members count by their visits, so one that is stuck can outweigh the trips of all others. */
    for (int k = 0; ok && k < all->common->bins.count; k++)
        trips[k] = fmin(trips[k], fh_square(all->visits[k]) / all->noise[k]);
    if (ok)
        store(all, ensemble, blocks);
    fh_arena_free(&arena);
    return ok;
}
