#include "analysis/rebin.h"

/* The energies that a bin takes in. */
static fh_window reach_of(const fh_state *state, int bin)
{
    return (fh_window){bin == 0 ? state->domain.lowest : state->bins.origin + bin * state->bins.width,
                       bin + 1 == state->bins.count ? state->domain.highest
                                                    : state->bins.origin + (bin + 1) * state->bins.width};
}

/* Adds a piece of an old bin, as two energies that have its mean and variance. As in a &sample->spectrum, m
 * is taken as linear in the energy. */
static void add_share(fh_rebinning *map, int from, double part, double mean, double variance)
{
    const fh_state *old = map->sample->state, *common = map->common;
    const double *all = map->sample->total.bin[from], weight = all[FH_SUM_1];
    const double x = all[FH_SUM_X] / weight, spread = all[FH_SUM_XX] / weight - x * x;
    const int to = fh_bin_of(common->bins, fh_bin_centre(old->bins, from) + mean);
    if (!isfinite(map->entropy[to]) || map->shares == (int)FH_COUNT(map->share))
        return;
    fh_bin_share *share = &map->share[map->shares++];
    *share = (fh_bin_share){.from = from, .to = to};
    for (int side = -1; side <= 1; side += 2) {
        const double at = mean + side * sqrt(fmax(0, variance)), energy = fh_bin_centre(old->bins, from) + at,
                     y = energy - fh_bin_centre(common->bins, to),
                     lever = spread > 1e-6 * fh_square(old->bins.width) ? (at - x) / spread : 0;
        const double factor =
            part / 2 * exp(fh_entropy_in_bin(old, from, energy) - map->entropy[to] - common->slope[to] * y);
        share->factor += factor;
        share->sum[FH_SUM_ACCEPTED] += factor * all[FH_SUM_ACCEPTED];
        for (int s = FH_SUM_TWISTS; s < FH_SUM_REST; s++)
            share->sum[s] += factor * all[s];
        share->sum[FH_SUM_XX] += factor * weight * y * y;
        for (size_t n = 0; n < FH_COUNT(fh_sums_with_x); n++) {
            const double plain = all[fh_sums_with_x[n][0]];
            const double here = plain + (n > 0) * lever * (all[fh_sums_with_x[n][1]] - plain * x);
            share->sum[fh_sums_with_x[n][0]] += factor * here;
            share->sum[fh_sums_with_x[n][1]] += factor * here * y;
        }
    }
}

/* The bin's visits are spread evenly over the interval that has their mean and variance, which is cut at
 * each new edge within the bin. Even levels count as intervals of one spacing. */
static void split_bin(fh_rebinning *map, int from)
{
    const fh_state *old = map->sample->state, *common = map->common;
    const double *all = map->sample->total.bin[from], centre = fh_bin_centre(old->bins, from);
    const double spacing = map->sample->scales->level_spacing, mean = all[FH_SUM_X] / all[FH_SUM_1],
                 variance = fmax(0, all[FH_SUM_XX] / all[FH_SUM_1] - mean * mean),
                 half = sqrt(3 * variance + fh_square(spacing) / 4), slack = 1e-3 * old->bins.width;
    const fh_window reach = reach_of(old, from);
    const int first = fh_bin_of(common->bins, fmax(reach.lowest, centre + mean - half) + slack),
              last = fh_bin_of(common->bins, fmin(reach.highest, centre + mean + half) - slack);
    if (first >= last) {
        add_share(map, from, 1, mean, variance);
        return;
    }
    for (int to = first; to <= last; to++) {
        const double low = to == first ? mean - half : reach_of(common, to).lowest - centre,
                     high = to == last ? mean + half : reach_of(common, to).highest - centre;
        add_share(map, from, (high - low) / (2 * half), (low + high) / 2,
                  (fh_square(high - low) - fh_square(spacing)) / 12);
    }
}

void fh_rebinning_plan(fh_rebinning *map, const fh_sample *sample, const fh_state *common)
{
    const fh_state *old = sample->state;
    const double slack = fmax(1e-6 * common->bins.width, sample->scales->level_spacing / 2);
    map->sample = sample;
    map->common = common;
    map->shares = 0;
    for (int k = 0; k < common->bins.count; k++) {
        const fh_window reach = reach_of(common, k);
        const bool whole =
            reach.lowest >= old->domain.lowest - slack && reach.highest <= old->domain.highest + slack;
        map->entropy[k] = whole ? fh_entropy(old, fh_bin_centre(common->bins, k)) : INFINITY;
    }
    for (int k = 0; k < old->bins.count; k++)
        if (sample->total.bin[k][FH_SUM_1] > 1e-6)
            split_bin(map, k);
}

/* The old climbs between the two energies at which the new levels a and b end and start. */
static double climbs(const fh_rebinning *map, const fh_tally *block, int a, int b)
{
    const double level = map->common->bins.width * map->common->bins.count / FH_LEVELS;
    const double from =
                     fh_level_position(map->sample->state->bins, map->common->bins.origin + (a + 1) * level) -
                     1,
                 to = fh_level_position(map->sample->state->bins, map->common->bins.origin + b * level);
    double sum = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int low = (int)floor(from) + corner % 2, high = (int)floor(to) + corner / 2;
        if (low >= 0 && high >= 1 && low < FH_LEVELS - 1 && high < FH_LEVELS)
            sum +=
                (1 - fabs(from - low)) * (1 - fabs(to - high)) * block->passages[FH_MIN(low, high - 1)][high];
    }
    return sum;
}

/* A block puts its share of what all the data put, and then its own departure from that, moved to the new
 * centre. */
void fh_rebin(const fh_rebinning *map, const fh_tally *block, const fh_byproducts *byproducts,
              fh_tally *carried)
{
    for (const fh_bin_share *share = map->share; share < map->share + map->shares; share++) {
        const double *own = block->bin[share->from], *all = map->sample->total.bin[share->from];
        const double part = own[FH_SUM_1] / all[FH_SUM_1],
                     shift = fh_bin_centre(map->sample->state->bins, share->from) -
                             fh_bin_centre(map->common->bins, share->to);
        double departure[FH_SUMS];
        for (int s = 0; s < FH_SUMS; s++)
            departure[s] = own[s] - part * all[s];
        departure[FH_SUM_XX] += 2 * shift * departure[FH_SUM_X];
        for (size_t n = 0; n < FH_COUNT(fh_sums_with_x); n++)
            departure[fh_sums_with_x[n][1]] += shift * departure[fh_sums_with_x[n][0]];
        for (int s = 0; s < FH_SUMS; s++)
            carried->bin[share->to][s] += part * share->sum[s] + share->factor * departure[s];
        for (size_t n = 0; byproducts && n < FH_SEPARATIONS; n++)
            carried->byproduct[(size_t)share->to * FH_SEPARATIONS + n] +=
                share->factor * block->byproduct[fh_sums_in_bin(byproducts, share->from) + n];
    }
    carried->sweeps += block->sweeps;
    for (int a = 0; a < FH_LEVELS; a++)
        for (int b = a + 1; b < FH_LEVELS; b++)
            carried->passages[a][b] += climbs(map, block, a, b);
}
