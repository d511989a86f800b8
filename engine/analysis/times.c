#include "analysis/times.h"

#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* Interpolated from the passages between levels. */
double fh_round_trips(const fh_sample *sample, fh_window ends)
{
    if (!(ends.lowest < ends.highest))
        return 0;
    /* Level a ends at position a + 1, and level b starts at position b. */
    const double a = fh_clamp(fh_level_position(sample->state->bins, ends.lowest) - 1, 0, FH_LEVELS - 2);
    const double b = fh_clamp(fh_level_position(sample->state->bins, ends.highest), a + 1, FH_LEVELS - 1);
    /* For a diffusing walk the time of a round trip, not their number, is linear in the end points. */
    double time = 0;
    for (int corner = 0; corner < 4; corner++) {
        const int from = (int)a + corner % 2, to = (int)b + corner / 2;
        const double share = (1 - fabs(a - from)) * (1 - fabs(b - to));
        if (share > 1e-4) /* less is rounding, where an end lies just on a level */
            time += share / sample->total.passages[FH_MIN(from, to - 1)][to];
    }
    return 1 / time;
}

fh_window fh_within_reach(const fh_sample *sample, fh_window ends)
{
    const double level = sample->state->bins.width * sample->state->bins.count / FH_LEVELS;
    return sample->spectrum.count == 0
               ? ends
               : (fh_window){
                     FH_MAX(sample->spectrum.line[0].energy + level, ends.lowest),
                     FH_MIN(sample->spectrum.line[sample->spectrum.count - 1].energy - level, ends.highest)};
}

fh_window fh_resolvable_ends(const fh_sample *sample, fh_window ends)
{
    const double level = sample->state->bins.width * sample->state->bins.count / FH_LEVELS;
    const fh_window reached = fh_within_reach(sample, ends);
    if (reached.lowest < reached.highest || !(ends.lowest < ends.highest))
        return reached;
    return reached.lowest > ends.lowest ? (fh_window){reached.lowest, reached.lowest + level}
                                        : (fh_window){reached.highest - level, reached.highest};
}

double fh_tunneling_time(const fh_sample *sample, fh_window ends)
{
    return sample->total.sweeps / (4 * fh_round_trips(sample, ends));
}

static void estimate(const fh_sample *sample, const void *ends, double *time)
{
    *time = fh_tunneling_time(sample, *(const fh_window *)ends);
}

bool fh_tunneling_between(const fh_sample *sample, fh_window ends, fh_estimate *time, fh_status *status)
{
    return fh_estimate_by(FH_JACKKNIFE, sample, estimate, &ends, 1, time, status);
}

/* At least so many were made, since the ends are moved outward to levels. */
static double fewest_round_trips(const fh_sample *sample, fh_window ends)
{
    const double from = floor(fh_level_position(sample->state->bins, ends.lowest)) - 1,
                 to = ceil(fh_level_position(sample->state->bins, ends.highest));
    return from >= 0 && from < to && to < FH_LEVELS ? sample->total.passages[(int)from][(int)to] : 0;
}

/* A window may reach beyond the energies that count, into a tail that the ensemble neglects. A replica need
 * not go there. */
static double trips_at(const fh_sample *sample, double place, fh_window counting)
{
    if (sample->merged_trips)
        return sample->merged_trips[(int)place];
    const int w = fh_window_at(sample->walked, place);
    const fh_window whole = fh_domain_of(sample->walked, w),
                    part = {fmax(whole.lowest, counting.lowest), fmin(whole.highest, counting.highest)};
    return fmax(sample->total.window[FH_WINDOW_TRIPS][w], fewest_round_trips(sample, part));
}

/* It looks in every bin, and in every core, since a core may be narrower than a bin. */
static fh_crossings crossings(const fh_sample *sample, fh_window ends, fh_window counting)
{
    if (!fh_is_divided(sample) || !(ends.lowest <= ends.highest))
        return (fh_crossings){0};
    const double first = fh_bin_of(sample->state->bins, ends.lowest) + 0.5,
                 last = fh_bin_of(sample->state->bins, ends.highest) + 0.5;
    double trips[FH_MAX_BINS + FH_MAX_WINDOWS];
    fh_crossings found = {.least = INFINITY};
    size_t count = 0;
    for (int n = -sample->walked->states; n < sample->state->bins.count; n++) {
        const fh_window core =
            n < 0 && !sample->merged_trips ? sample->walked->part[-n - 1].core : (fh_window){n, n + 1};
        const double place = (core.lowest + core.highest) / 2;
        if (place < first || place > last)
            continue;
        trips[count] = trips_at(sample, place, counting);
        if (trips[count++] < found.least)
            found = (fh_crossings){trips[count - 1],
                                   .energy = sample->state->bins.origin + place * sample->state->bins.width};
    }
    found.median = gsl_stats_median(trips, 1, count);
    return found;
}

fh_crossings fh_crossings_between(const fh_sample *sample, fh_window ends)
{
    return crossings(sample, ends, ends);
}

/* A single window is crossed between the same parts of its visits as one of several. */
double fh_trips_across(const fh_sample *sample, double energy)
{
    const fh_bins bins = sample->state->bins;
    double visits[FH_MAX_BINS];
    fh_histogram_of(&sample->total, bins.count, visits);
    const double margin = 1.0 / 12, half = bins.width / 2;
    const fh_window ends = {fh_bin_centre(bins, (int)fh_quantile(visits, bins.count, margin)),
                            fh_bin_centre(bins, (int)fh_quantile(visits, bins.count, 1 - margin))};
    const double of_window =
        crossings(sample, (fh_window){energy - half, energy + half}, (fh_window){-INFINITY, INFINITY}).least;
    return sample->merged_trips ? of_window
                                : fmax(of_window, fh_round_trips(sample, fh_within_reach(sample, ends)));
}
