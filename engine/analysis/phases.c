#include "analysis/phases.h"

#include <gsl/gsl_math.h>
#include <math.h>

#include "analysis/times.h"

/* A peak counts from this height, as the edge of a window does. */
static const double least_height = 3e-4;
/* A smaller rise of ln P is the survey's noise. */
static const double least_rise = 1;

/* S is ln q in the ground state, and nearly N ln q at infinite temperature. Most of what the survey's
 * integral misses of that comes from barriers, which heating and cooling cross out of equilibrium. */
static double sum_rule_error(const fh_survey *survey, const fh_scales *scales)
{

    if (isinf(scales->spin.entropy))
        return 0;
    double missing = (scales->sites - 1) * scales->spin.entropy -
                     log(fmax(1, sqrt(2 * M_PI) * scales->hot_deviation / scales->site_coupling));
    for (int k = 0; k < survey->bins.count; k++) {
        const double from = fmax(scales->ground_energy, fh_bin_edge(survey->bins, k)),
                     to = fmin(scales->hot_energy, fh_bin_edge(survey->bins, k + 1));
        missing -= survey->beta[k] * fmax(0, to - from);
    }
    return fabs(missing);
}

/* Follows ln P from the energy where the data end, at which it is `height`, down or up the axis. Returns the
 * energy of a peak that may count, or NaN. */
static double peak_beyond(const fh_sample *sample, double beta, double edge, double height, int direction)
{
    const fh_bins axis = sample->survey->bins;
    const double missed = sum_rule_error(sample->survey, sample->scales);
    double valley = height, found = NAN, highest = log(least_height), energy = edge;
    for (int k = fh_bin_of(axis, edge) + direction; k >= 0 && k < axis.flat; k += direction) {
        const double next = fh_bin_centre(axis, k);
        height += (fh_interpolate(axis, sample->survey->beta, (energy + next) / 2) - beta) * (next - energy);
        energy = next;
        valley = fmin(valley, height);
        const double doubt = missed + sample->scales->spin.survey_error * beta * fabs(energy - edge);
        if (height > valley + least_rise && height + doubt > highest) {
            highest = height + doubt;
            found = energy;
        }
    }
    return found;
}

void fh_check_other_phases(const fh_sample *sample, double beta, fh_warnings *warnings)
{
    if (!sample->survey)
        return;
    double probability[FH_MAX_BINS], highest = 0;
    fh_canonical_bins(&sample->spectrum, beta, sample->state->bins.count, probability);
    for (int k = 0; k < sample->state->bins.count; k++)
        highest = fmax(highest, probability[k]);
    for (int direction = -1; direction <= 1; direction += 2) {
        const fh_line *end = &sample->spectrum.line[direction < 0 ? 0 : sample->spectrum.count - 1];
        const double height = log(fmax(probability[end->bin] / highest, 1e-300));
        const double energy = peak_beyond(sample, beta, end->energy, height, direction);
        if (!isnan(energy))
            fh_warn(warnings, "unseen_phase", 0,
                    "a second phase near E/N = %.3g may count at T = %.6g, and this run never got there: %s",
                    energy / sample->scales->sites, 1 / beta,
                    fh_is_canonical(sample->state)
                        ? "leave out --temperature"
                        : "start anew with --window full, or a window that holds both phases");
    }
}

/* The energy beyond which lies half of the fourth moment on one side of the mean. That moment sets the error
 * of C_v. */
static double middle_of_tail(const fh_sample *sample, const double *probability, double mean, int direction)
{
    const fh_state *state = sample->state;
    double share[FH_MAX_BINS], sum = 0;
    for (int k = 0; k < state->bins.count; k++)
        sum += share[k] = probability[k] *
                          fh_square(fh_square(fmax(0, direction * (fh_bin_centre(state->bins, k) - mean))));
    return sum > 0 ? fh_bin_centre(state->bins, (int)fh_quantile(share, state->bins.count, 0.5)) : mean;
}

void fh_check_rare_energies(const fh_sample *sample, double beta, fh_warnings *warnings)
{
    double probability[FH_MAX_BINS];
    fh_canonical_bins(&sample->spectrum, beta, sample->state->bins.count, probability);
    const double mean = fh_canonical(&sample->spectrum, beta).energy, sweeps = sample->total.sweeps;
    const fh_window ends = fh_within_reach(sample, (fh_window){middle_of_tail(sample, probability, mean, -1),
                                                               middle_of_tail(sample, probability, mean, 1)});
    const double trips = fmax(fh_round_trips(sample, ends), fh_crossings_between(sample, ends).least);
    if (ends.lowest < ends.highest && trips < FH_FEWEST_ROUND_TRIPS && warnings->count == 0)
        fh_warn(warnings, "rare_tails", sweeps * 2 * FH_FEWEST_ROUND_TRIPS / fmax(trips, 1),
                "too few round trips between E/N = %.3g and %.3g, the tails that count at T = %.6g: %.0f, "
                "where an error bar needs %d",
                ends.lowest / sample->scales->sites, ends.highest / sample->scales->sites, 1 / beta,
                floor(trips), FH_FEWEST_ROUND_TRIPS);
}

/* Between two phases beta(E) runs backwards. And a pilot takes some hundred tau_eff, unless a walker had to
 * leave a phase that production never saw. */
void fh_check_without_survey(const fh_sample *sample, double equilibration, fh_warnings *warnings)
{
    const fh_state *state = sample->state;
    const int last = state->bins.flat - 1, inwards = FH_MAX(1, state->bins.flat / 8);
    const bool low = last > 0 && isfinite(state->domain.lowest) && state->slope[0] < state->slope[inwards];
    const bool high = last > 0 && state->domain.highest < sample->scales->hot_energy &&
                      state->slope[last] > state->slope[last - inwards];
    if (low || high)
        fh_warn(warnings, "unseen_phase", 0,
                "the window seems to end between two phases, at E/N = %.5g, and may leave one out: give a "
                "wider --window, or --window auto",
                (low ? state->domain.lowest : state->domain.highest) / sample->scales->sites);
    if (fh_is_canonical(state) && equilibration > 2000)
        fh_warn(warnings, "unseen_phase", 0,
                "the walkers needed %.0f times tau_eff to forget their starts, so a second phase is near "
                "that this run has not sampled: leave out --temperature",
                equilibration);
}
