#include "analysis/warnings.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "analysis/times.h"

void fh_warn(fh_warnings *warnings, const char *code, double sweeps, const char *format, ...)
{
    if (!warnings || warnings->count == FH_MAX_WARNINGS)
        return;
    char *text = warnings->text[warnings->count];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof warnings->text[0], format, arguments);
    va_end(arguments);
    if (sweeps > 0)
        snprintf(text + strlen(text), sizeof warnings->text[0] - strlen(text),
                 "; raise --sweeps to %.0e or more", sweeps);
    warnings->code[warnings->count++] = code;
    warnings->sweeps_advised = fmax(warnings->sweeps_advised, sweeps);
}

void fh_check_round_trips(const fh_sample *sample, fh_window ends, fh_warnings *warnings)
{
    const double lag_of_a_barrier = 6;
    const fh_crossings crossings = fh_crossings_between(sample, ends);
    const double trips = fmax(fh_round_trips(sample, ends), crossings.least),
                 sweeps = sample->total.sweeps * 2 * FH_FEWEST_ROUND_TRIPS / fmax(trips, 1),
                 energy = crossings.energy / sample->scales->sites;
    if (trips >= FH_FEWEST_ROUND_TRIPS)
        return;
    if (!fh_is_divided(sample))
        fh_warn(warnings, "few_round_trips", sweeps, "too few round trips: %.0f, where an error bar needs %d",
                floor(trips), FH_FEWEST_ROUND_TRIPS);
    else if (crossings.median > lag_of_a_barrier * (trips + 1))
        fh_warn(warnings, "stuck_replicas", sweeps,
                "replicas are stuck on either side of E/N = %.4g, as at a droplet or strip transition: %.0f "
                "round trips across it and %.0f in a typical window, where an error bar needs %d",
                energy, floor(trips), floor(crossings.median), FH_FEWEST_ROUND_TRIPS);
    else
        fh_warn(warnings, "few_round_trips", sweeps,
                "too few round trips in the window at E/N = %.4g: %.0f, where an error bar needs %d", energy,
                floor(trips), FH_FEWEST_ROUND_TRIPS);
}

/* An error needs 16 blocks, and blocks of length b understate a variance by about tau/b. */
void fh_check_blocks(const fh_sample *sample, fh_effective_time tau_eff, fh_warnings *warnings)
{
    const double length = sample->total.sweeps / fmin(16, (double)fh_sample_blocks(sample)),
                 time = tau_eff.time.value;
    if (length < 8 * time || length < 8)
        fh_warn(warnings, "short_blocks",
                fmax(fmax(1e3, tau_eff.sweeps_needed), sample->total.sweeps * 30 * time / length),
                "blocks too short: %.0f sweeps at most against tau_eff = %.3g, so the errors are too small",
                length, time);
    else if (tau_eff.sweeps_needed > 0)
        fh_warn(
            warnings, "slow_tail", tau_eff.sweeps_needed,
            "too short to see the slow tail of the correlations, so tau_eff and the errors may be too small");
}

/* A window that cuts a Gaussian at 3e-4 of its height lowers the variance by 5e-4. Where nothing is cut, the
 * data end at the rarest sweep, and all is well if one more would carry little weight, even `gain` times as
 * much. */
static bool end_is_negligible(const fh_sample *sample, const double *probability, int bin, bool cut,
                              double gain)
{
    double highest = 0, measurements = 0;
    for (int k = 0; k < sample->state->bins.count; k++) {
        highest = fmax(highest, probability[k]);
        measurements += sample->total.bin[k][FH_SUM_1];
    }
    const double visits = fmax(1, sample->total.bin[bin][FH_SUM_1]);
    return cut ? probability[bin] < 3e-4 * highest
               : gain * probability[bin] / visits < fmax(5e-4, 3 / measurements);
}

/* The next level may lie a whole spin flip beyond the last that was seen. Reweighting raises it by this
 * factor more. Data that span a typical flip have seen such ones, and can miss only what a stronger adds. */
static double gain_across_a_gap(const fh_sample *sample, const fh_line *const end[2], int side, double beta)
{
    const fh_scales *scales = sample->scales;
    const double room = side == 0 ? end[0]->energy - scales->ground_energy
                                  : fh_highest_energy(scales) - end[1]->energy,
                 seen =
                     end[1]->energy - end[0]->energy > 2 * scales->site_coupling ? scales->site_coupling : 0,
                 gap = scales->spin.flip * fmin(room, scales->strongest_site - seen);
    return exp(fmax(0, (2 * side - 1) * (sample->state->slope[end[side]->bin] - beta) * gap));
}

/* The weights may have kept the walk out of the next bin. Reweighting raises it by this factor more. */
static double gain_behind_a_wall(const fh_state *state, const fh_line *end, int side)
{
    const int next = end->bin + 2 * side - 1;
    return next < 0 || next >= state->bins.count
               ? 1
               : exp(fmax(0, fh_entropy_in_bin(state, next, end->energy) -
                                 fh_entropy_in_bin(state, end->bin, end->energy)));
}

bool fh_check_coverage(const fh_sample *sample, double beta, const char *code, const char *subject,
                       fh_warnings *warnings)
{
    const fh_state *state = sample->state;
    const fh_scales *scales = sample->scales;
    double probability[FH_MAX_BINS];
    fh_canonical_bins(&sample->spectrum, beta, state->bins.count, probability);
    const fh_line *end[2] = {&sample->spectrum.line[0], &sample->spectrum.line[sample->spectrum.count - 1]};
    const double limit[2] = {state->domain.lowest, state->domain.highest};
    const bool canonical = fh_is_canonical(state);
    const bool from_ground =
        isinf(limit[0]) && end[0]->bin == 0 && state->bins.origin < scales->ground_energy;
    for (int side = from_ground ? 1 : 0; side < 2; side++) {
        /* A multicanonical walk that stopped short of infinite temperature is as good as cut off. */
        const bool cut =
            isfinite(limit[side]) || (!canonical && (side == 0 || end[1]->energy < scales->hot_energy));
        if (end_is_negligible(sample, probability, end[side]->bin, cut,
                              canonical ? gain_across_a_gap(sample, end, side, beta)
                                        : gain_behind_a_wall(state, end[side], side)))
            continue;
        const bool at_limit =
            fabs(end[side]->energy - limit[side]) < 2 * state->bins.width + scales->site_coupling;
        fh_warn(warnings, code, 0, "%s: the distribution at T = %.6g is cut by %s at E/N = %.5g; %s", subject,
                1 / beta, at_limit ? "the window" : "the end of the sampled range",
                end[side]->energy / scales->sites,
                at_limit && fh_sees_all(state, scales)
                    ? "for colder ones give a --window LO:HI that is lower, or that --temperature"
                : at_limit  ? "give a wider --window, or --window full"
                : canonical ? "run at that --temperature, or leave the option out"
                            : "the walk did not get further, so raise --sweeps");
        return false;
    }
    return true;
}

/* Within a bin the reweighting factor is exp(t y), with y of unit variance, and is right up to t^2. The
 * variance within a bin is right only up to t, times the skewness of y. That is small where P(E) spans many
 * bins. Elsewhere a few uneven levels may make it as large as the bin allows. */
void fh_check_bin_width(const fh_sample *sample, double beta, double relative_error, fh_warnings *warnings)
{
    double probability[FH_MAX_BINS], error = 0, within_bins = 0, variance_error = 0, worst_variance_error = 0;
    fh_canonical_bins(&sample->spectrum, beta, sample->state->bins.count, probability);
    for (const fh_line *line = sample->spectrum.line;
         line + 1 < sample->spectrum.line + sample->spectrum.count; line++)
        if (line[0].bin == line[1].bin) {
            const double deviation = (line[1].energy - line[0].energy) / 2;
            const double t = (sample->state->slope[line->bin] - beta) * deviation;
            error += probability[line->bin] * fabs(t * t * t) / 6;
            const double share = probability[line->bin] * deviation * deviation;
            within_bins += share;
            variance_error += share * fabs(t);
            worst_variance_error += share * fabs(t) * sample->state->bins.width / (2 * deviation);
        }
    const double variance = fh_canonical(&sample->spectrum, beta).variance;
    const bool resolved = within_bins < 0.1 * variance;
    if (error > 0.01 || variance_error > 0.05 * variance ||
        (!resolved && worst_variance_error > fmax(2 * relative_error, 1e-3) * variance))
        fh_warn(warnings, "wide_bins", 0,
                "bins too wide for the distribution at T = %.6g: give a narrower --window or more --bins",
                1 / beta);
}
