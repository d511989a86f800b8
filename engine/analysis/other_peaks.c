#include "analysis/other_peaks.h"

#include <gsl/gsl_sort.h>
#include <math.h>

#include "analysis/coverage.h"

/* C_v is averaged over ln T +- REACH steps, which hides noise and the comb of the bins. */
enum { STEPS = 400, REACH = 2 };
static const double step = 0.05;
/* A peak counts if C_v falls to this share of it on both sides, before it rises higher. */
static const double deep_enough = 0.8;

/* From hot to cold. */
typedef struct {
    double beta[STEPS], heat[STEPS];
    double fall[STEPS]; /* of the energy, over the reach */
} curve;

static void trace(const fh_spectrum *spectrum, const fh_scales *scales, curve *c)
{
    const double hottest = 0.05 * scales->spin.mean_field_beta / scales->strongest_site;
    double energy[STEPS];
    for (int n = 0; n < STEPS; n++) {
        c->beta[n] = hottest * exp(n * step);
        energy[n] = fh_canonical(spectrum, c->beta[n]).energy;
    }
    for (int n = 0; n < STEPS; n++) {
        c->fall[n] = energy[FH_MAX(0, n - REACH)] - energy[FH_MIN(STEPS - 1, n + REACH)];
        c->heat[n] = c->fall[n] * c->beta[n] / scales->sites / (2 * sinh(REACH * step));
    }
}

/* Where the curve has fallen deep enough below its height at `top`, or -1 if it rises above that first. */
static int foot(const curve *c, int top, int direction)
{
    for (int n = top + direction; n >= 0 && n < STEPS && c->heat[n] <= c->heat[top]; n += direction)
        if (c->heat[n] < deep_enough * c->heat[top])
            return n;
    return -1;
}

static bool is_peak(const curve *c, int n)
{
    const double least_heat = 1e-4;
    return n > 0 && c->heat[n] > fmax(least_heat, c->heat[n - 1]) && foot(c, n, -1) >= 0 &&
           foot(c, n, 1) >= 0;
}

/* True if no deep valley lies between the peak at `top` and this temperature. */
static bool on_same_hill(const curve *c, int top, double beta)
{
    if (isnan(beta))
        return false;
    const int other = (int)fh_clamp(round(log(beta / c->beta[0]) / step), 0, STEPS - 1);
    for (int n = FH_MIN(top, other); n < FH_MAX(top, other); n++)
        if (c->heat[n] < deep_enough * fmin(c->heat[top], c->heat[other]))
            return false;
    return true;
}

static bool is_new(const curve *c, int top, double own_beta, const fh_other_peaks *peaks)
{
    bool known = on_same_hill(c, top, own_beta) || peaks->count == FH_COUNT(peaks->temperature);
    for (int n = 0; n < peaks->count; n++)
        known |= on_same_hill(c, top, 1 / peaks->temperature[n]);
    return !known;
}

static void spectrum_of_survey(const fh_survey *survey, const fh_scales *scales, fh_spectrum *spectrum)
{
    spectrum->sites = scales->sites;
    spectrum->count = survey->bins.flat;
    double entropy = 0;
    for (int k = 0; k < spectrum->count; k++) {
        entropy += k > 0 ? (survey->beta[k - 1] + survey->beta[k]) / 2 * survey->bins.width : 0;
        spectrum->line[k] = (fh_line){fh_bin_centre(survey->bins, k), entropy, .bin = k};
    }
}

fh_other_peaks fh_find_other_peaks(const fh_sample *sample, double beta)
{
    fh_other_peaks peaks = {0};
    fh_spectrum surveyed;
    curve c;

    trace(&sample->spectrum, sample->scales, &c);
    for (int n = 0; n < STEPS; n++)
        if (is_peak(&c, n) && is_new(&c, n, beta, &peaks)) {
            const double top = fh_climb_to_peak(&sample->spectrum, FH_CV, c.beta[n]).beta;
            if (!isnan(top) && isnan(fh_cut_at(sample, top)))
                peaks.temperature[peaks.count++] = 1 / top;
        }
    if (sample->survey && !fh_is_tiny(sample->scales)) {
        const double fewest_bins = 6;
        spectrum_of_survey(sample->survey, sample->scales, &surveyed);
        trace(&surveyed, sample->scales, &c);
        for (int n = 0; n < STEPS; n++)
            if (is_peak(&c, n) && c.fall[n] > fewest_bins * sample->survey->bins.width &&
                is_new(&c, n, beta, &peaks) && !isnan(fh_cut_at(sample, c.beta[n])))
                peaks.temperature[peaks.count++] = 1 / c.beta[n];
    }
    gsl_sort(peaks.temperature, 1, (size_t)peaks.count);
    return peaks;
}
