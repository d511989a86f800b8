#include "analysis/pool.h"

#include <string.h>

#include "analysis/rebin.h"
#include "analysis/times.h"
#include "base/smooth.h"
#include "ensemble/join.h"

static fh_window span_of(const fh_ensemble *ensemble)
{
    return (fh_window){ensemble->origin, ensemble->origin + ensemble->bins * ensemble->width};
}

void fh_pool_outline(fh_pool_member *member, const fh_sample *sample)
{
    member->ensemble = *sample->ensemble;
    member->sweeps = sample->total.sweeps;
    member->lanes = sample->blocks.lanes;
    for (int k = 0; k < sample->ensemble->bins; k++)
        member->visits[k] = fmax(0, sample->total.bin[k][FH_SUM_1]);
}

static double visits_at(const fh_pool_member *member, double energy)
{
    const fh_ensemble *own = &member->ensemble;
    return fh_inside(span_of(own), energy) ? member->visits[fh_bin_of(own, energy)] / own->width : 0;
}

/* What lies within a bin is not known. So narrower bins than a member's would hide that its own are too wide.
 */
void fh_pool_lay_bins(const fh_pool_members *members, const fh_scales *scales, fh_ensemble *ensemble)
{
    const fh_pool_member *member = members->member;
    const fh_ensemble *first = &member->ensemble;
    fh_window window = first->window, span = span_of(first);
    double width = first->width, visits[FH_MAX_BINS] = {0};
    bool same_bins = true;
    for (size_t n = 0; n < members->count; n++) {
        const fh_ensemble *own = &member[n].ensemble;
        window =
            (fh_window){fmin(window.lowest, own->window.lowest), fmax(window.highest, own->window.highest)};
        span = (fh_window){fmin(span.lowest, own->origin), fmax(span.highest, span_of(own).highest)};
        width = fmax(width, own->width);
        same_bins &= own->origin == first->origin && own->width == first->width && own->bins == first->bins;
    }
    *ensemble = *first;
    if (!same_bins)
        fh_ensemble_lay_bins(
            ensemble, scales,
            (fh_window){fmax(span.lowest, window.lowest), fmin(span.highest, window.highest)},
            (int)fmin(FH_MAX_BINS, ceil((span.highest - span.lowest) / width - 1e-6)), false);
    ensemble->window = window;
    ensemble->windows.count = 1;
    for (int k = 0; k < ensemble->bins; k++) {
        const double energy = fh_bin_centre(ensemble, k);
        double slope = 0, beta = 0;
        for (size_t n = 0; n < members->count; n++) {
            const fh_ensemble *own = &member[n].ensemble;
            const double weight = visits_at(&member[n], energy);
            visits[k] += weight;
            slope += weight * own->slope[fh_bin_of(own, energy)];
            beta += weight * fh_beta(own, energy);
        }
        ensemble->slope[k] = slope / visits[k];
        ensemble->beta[k] = beta / visits[k];
    }
    fh_fill_gaps(ensemble->slope, visits, ensemble->bins);
    fh_fill_gaps(ensemble->beta, visits, ensemble->bins);
}

/* Blocks on the common bins, as sampled under exp(-entropy). */
typedef struct {
    double entropy[FH_MAX_BINS];
    fh_tally *block, *total;
} sums;

typedef struct {
    const fh_pool_members *members;
    double *trips;
    const fh_ensemble *bins;
    const fh_blocks *blocks;
    sums pooled, next;
    fh_rebinning map;
    fh_tally own; /* on a member's bins */
} pool;

static bool same_energies(const fh_pool_member *a, const fh_pool_member *b)
{
    const fh_window first = span_of(&a->ensemble), second = span_of(&b->ensemble);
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

/* tally[bin] += change * all[bin] */
static void add_to_bin(fh_tally *tally, const fh_tally *all, int bin, double change,
                       const fh_byproducts *byproducts)
{
    for (int s = 0; s < FH_SUMS; s++)
        tally->bin[bin][s] += change * all->bin[bin][s];
    for (size_t n = fh_sums_in_bin(byproducts, bin); n < fh_sums_in_bin(byproducts, bin + 1); n++)
        tally->byproduct[n] += change * all->byproduct[n];
}

static void take_over_joins(const fh_pool_data *member, fh_tally *block)
{
    const double step = 1e-3;
    const fh_sample *sample = member->sample;
    if (sample->walked->windows.count <= 1)
        return;
    fh_tally moved = sample->total;
    fh_ensemble joined = *sample->ensemble;
    for (int k = 0; k < joined.bins; k++)
        moved.bin[k][FH_SUM_1] += step * block->bin[k][FH_SUM_1];
    for (int w = 0; w < joined.windows.count; w++)
        moved.window[FH_WINDOW_VISITS][w] += step * block->window[FH_WINDOW_VISITS][w];
    fh_join_tally(&joined, sample->walked, &moved, &sample->total);
    for (int k = 0; k < joined.bins; k++)
        add_to_bin(block, &sample->total, k, (joined.entropy[k] - sample->ensemble->entropy[k]) / step,
                   member->byproducts);
}

static bool carry_member(pool *all, size_t own, sums *carried, fh_status *status)
{
    const fh_pool_data data = all->members->read(all->members->reader, own, status), *member = &data;
    if (!member->sample)
        return false;
    const fh_blocks *blocks = &member->sample->blocks;
    const int64_t rows = all->blocks->filled, slots = fh_blocks_slots_used(blocks);
    fh_rebinning_plan(&all->map, member->sample, all->bins);
    memcpy(carried->entropy, all->map.entropy, sizeof carried->entropy);
    for (int64_t row = 0; row <= rows; row++) /* the total comes last */
        fh_tally_clear(&carried->block[row], all->blocks);
    for (int64_t lane = 0; lane < blocks->lanes; lane++) {
        double length, place = place_of_lane(all, own, lane, &length);
        for (int64_t slot = 0; slot < slots; slot++) {
            fh_tally_clear(&all->own, blocks);
            fh_blocks_get(blocks, slot, lane, 1, &all->own);
            take_over_joins(member, &all->own);
            const double middle = (place + all->own.sweeps / 2) / length;
            fh_rebin(&all->map, &all->own, all->blocks->byproduct_sums > 0 ? member->byproducts : NULL,
                     &carried->block[(int64_t)fh_clamp(middle * (double)rows, 0, (double)rows - 1)]);
            place += all->own.sweeps;
        }
    }
    for (int64_t row = 0; row < rows; row++)
        fh_tally_merge(carried->total, &carried->block[row], all->blocks);
    for (int k = 0; k < all->bins->bins; k++)
        if (fh_inside(span_of(member->sample->ensemble), fh_bin_centre(all->bins, k)))
            all->trips[k] += fh_trips_across(member->sample, fh_bin_centre(all->bins, k));
    return true;
}

/* The part of a bin's visits that is expected from `next`, if its weight is exp(f) times the other's. */
static double part_of_next(const pool *all, int bin, double f)
{
    const double pooled = all->pooled.entropy[bin], next = all->next.entropy[bin];
    return isinf(next) ? 0 : 1 / (1 + exp(next - pooled - f));
}

/* The visits that `next` has in these blocks, less those that are expected. It falls as f rises. */
static double surplus(const pool *all, int64_t row, double f)
{
    double sum = 0;
    for (int k = 0; k < all->bins->bins; k++) {
        const double next = all->next.block[row].bin[k][FH_SUM_1];
        sum += next - part_of_next(all, k, f) * (next + all->pooled.block[row].bin[k][FH_SUM_1]);
    }
    return sum;
}

/* The join of ensemble/join.h for two windows with any weights, which is Bennett's (1976). */
static void join_next(pool *all)
{
    const int64_t rows = all->blocks->filled;
    const int bins = all->bins->bins;
    const fh_byproducts carried = {.structure_factor = all->blocks->byproduct_sums > 0};
    double f = 0, part[FH_MAX_BINS], visits = 0, mean_part = 0, stiffness = 0;
    for (int halving = 30; halving >= -36; halving--)
        f += copysign(ldexp(1, halving), surplus(all, rows, f));
    fh_tally *total = &all->own;
    *total = *all->pooled.total;
    fh_tally_merge(total, all->next.total, all->blocks);
    for (int k = 0; k < bins; k++) {
        part[k] = part_of_next(all, k, f);
        visits += total->bin[k][FH_SUM_1];
        mean_part += total->bin[k][FH_SUM_1] * part[k];
        stiffness += total->bin[k][FH_SUM_1] * part[k] * (1 - part[k]);
    }
    for (int64_t row = 0; row < rows; row++) {
        const double change_of_f = surplus(all, row, f) / stiffness;
        fh_tally_merge(&all->pooled.block[row], &all->next.block[row], all->blocks);
        for (int k = 0; k < bins; k++)
            add_to_bin(&all->pooled.block[row], total, k, (mean_part / visits - part[k]) * change_of_f,
                       &carried);
    }
    *all->pooled.total = *total;
    for (int k = 0; k < bins; k++)
        all->pooled.entropy[k] = part[k] > 0.5 ? all->next.entropy[k] - f + log(part[k])
                                               : all->pooled.entropy[k] + log1p(-part[k]);
}

/* The member that shares the most visits with those that are pooled; `count` if none shares enough to join.
 */
static size_t choose_next(const pool *all, const bool *taken)
{
    double most = 10;
    size_t best = all->members->count;
    for (size_t n = 0; n < all->members->count; n++) {
        const fh_pool_member *member = &all->members->member[n];
        const fh_ensemble *own = &member->ensemble;
        double shared = 0;
        for (int k = 0; !taken[n] && k < all->bins->bins; k++) {
            const double centre = fh_bin_centre(all->bins, k), half = all->bins->width / 2;
            if (fh_inside(own->window, centre - half) && fh_inside(own->window, centre + half))
                shared +=
                    fmin(all->pooled.total->bin[k][FH_SUM_1], visits_at(member, centre) * all->bins->width);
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
    double known[FH_MAX_BINS], most = 0;
    for (int k = 0; k < ensemble->bins; k++)
        most = fmax(most, all->pooled.total->bin[k][FH_SUM_1]);
    for (int k = 0; k < ensemble->bins; k++) {
        known[k] = isfinite(ensemble->entropy[k] = all->pooled.entropy[k]);
        ensemble->target[k] = fmax(0, all->pooled.total->bin[k][FH_SUM_1]) / most;
    }
    fh_fill_gaps(ensemble->entropy, known, ensemble->bins);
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
        all->trips = memset(trips, 0, (size_t)ensemble->bins * sizeof *trips);
        all->bins = ensemble;
        all->blocks = blocks;
        all->pooled = (sums){.block = tally, .total = tally + rows};
        all->next = (sums){.block = tally + rows + 1, .total = tally + 2 * rows + 1};
        ok = pool_all(all, taken, status);
    }
    if (ok)
        store(all, ensemble, blocks);
    fh_arena_free(&arena);
    return ok;
}
