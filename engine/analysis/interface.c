#include "analysis/interface.h"

#include <gsl/gsl_math.h>
#include <stdlib.h>
#include <string.h>

#include "base/smooth.h"

/* Near the ground state the levels form a comb, one spin flip from tooth to tooth. A Gaussian half as wide
 * turns it into a density, and leaves any peak that is many flips wide as it was. In units of the bins: */
static double comb_width(const fh_state *state, const fh_scales *scales)
{
    return scales->site_coupling / 2 / state->bins.width;
}

/* Wider bins may hold unequal numbers of levels, and their probabilities then form a sawtooth. So the density
 * is built from the energies within the bins, and blurred over at least this part of one. */
static const double narrowest_blur = 0.6;

static void blur_levels(const fh_spectrum *spectrum, const fh_state *state, double beta, double width,
                        double *density)
{
    double probability[FH_COUNT(spectrum->line)];
    fh_canonical_lines(spectrum, beta, probability);
    const int reach = (int)(5 * width) + 1;
    memset(density, 0, (size_t)state->bins.count * sizeof *density);
    for (int n = 0; n < spectrum->count; n++) {
        const fh_line *line = &spectrum->line[n];
        const double place = (line->energy - fh_bin_centre(state->bins, 0)) / state->bins.width;
        for (int k = FH_MAX(0, line->bin - reach); k < state->bins.count && k <= line->bin + reach; k++)
            density[k] += probability[n] * exp(-fh_square((k - place) / width) / 2);
    }
}

/* ln P on the bins. Extremes of a noisy curve are biased, so it is smoothed, by parabolas: they keep the
 * height of a peak. */
static bool log_density(const fh_spectrum *spectrum, const fh_state *state, const fh_scales *scales,
                        double beta, double *curve)
{
    double density[FH_MAX_BINS], known[FH_MAX_BINS];
    blur_levels(spectrum, state, beta, fmax(narrowest_blur, comb_width(state, scales)), density);
    for (int k = 0; k < state->bins.count; k++) {
        known[k] = density[k] > 0;
        density[k] = density[k] > 0 ? log(density[k]) : 0;
    }
    return fh_smooth_locally(density, known, state->bins.count, 2, 1.5, curve);
}

/* The edge of the curve's concave hull that starts at `left`. Returns its other end. */
static int hull_edge(const double *curve, int left, int last)
{
    int right = left + 1;
    for (int k = right + 1; k <= last; k++)
        if ((curve[k] - curve[left]) / (k - left) >= (curve[right] - curve[left]) / (right - left))
            right = k;
    return right;
}

typedef struct {
    int left, lowest, right;
    double depth;
} dip_bins;

/* The double tangent: of the hull's edges that pass over any bin from `from` to `to`, the one over the
 * deepest dip. */
static dip_bins deepest_dip(const double *curve, int first, int last, int from, int to)
{
    enum { NARROWEST = 4 };
    dip_bins best = {0};
    for (int left = first, right; left < last && left <= to; left = right) {
        right = hull_edge(curve, left, last);
        for (int k = left + 1; k < right && right > from && right - left >= NARROWEST; k++) {
            const double depth =
                curve[left] + (curve[right] - curve[left]) * (k - left) / (right - left) - curve[k];
            if (depth > best.depth)
                best = (dip_bins){left, k, right, depth};
        }
    }
    return best;
}

typedef struct {
    double position, height;
} extremum;

/* Of curve - tilt * k, by the parabola through three bins. `blur` is the variance of the part of the blurring
 * that only the bins need. It has raised P by blur P''/2. */
static extremum extremum_near(const double *curve, int bins, int k, double tilt, double blur)
{
    if (k == 0 || k == bins - 1)
        return (extremum){k, curve[k] - tilt * k};
    const double slope = (curve[k + 1] - curve[k - 1]) / 2 - tilt,
                 bend = curve[k + 1] - 2 * curve[k] + curve[k - 1];
    const double shift = bend != 0 ? fh_clamp(-slope / bend, -1, 1) : 0;
    return (extremum){k + shift, curve[k] - tilt * k + shift * (slope + shift * bend / 2) - blur * bend / 2};
}

/* Newton's method on the logarithm of the ratio, whose derivative is the distance between the peaks. */
static double balance_weights(const fh_spectrum *spectrum, const fh_state *state, double q, double beta,
                              double dip, double distance)
{
    double probability[FH_MAX_BINS];
    for (int step = 0; step < 16; step++) {
        double ordered = 0;
        fh_canonical_bins(spectrum, beta, state->bins.count, probability);
        for (int k = 0; k < state->bins.count; k++)
            ordered += probability[k] * fh_clamp(dip - k + 0.5, 0, 1);
        beta -= log(ordered / (q * (1 - ordered))) / distance;
    }
    return beta;
}

static double distance_of_phases(const fh_spectrum *spectrum, double beta, double dip)
{
    double probability[FH_COUNT(spectrum->line)], weight[2] = {0}, energy[2] = {0};
    fh_canonical_lines(spectrum, beta, probability);
    for (int n = 0; n < spectrum->count; n++) {
        const double ordered = fh_clamp(dip - spectrum->line[n].bin + 0.5, 0, 1);
        for (int phase = 0; phase < 2; phase++) {
            const double part = probability[n] * (phase == 0 ? ordered : 1 - ordered);
            weight[phase] += part;
            energy[phase] += part * spectrum->line[n].energy;
        }
    }
    return energy[1] / weight[1] - energy[0] / weight[0];
}

/* The mean of ln(weight) of both sides of the dip, with the tilt of extremum_near. */
static double log_weight_of_phases(const fh_spectrum *spectrum, const fh_state *state, double beta,
                                   double tilt, double dip)
{
    double probability[FH_COUNT(spectrum->line)], weight[2] = {0};
    fh_canonical_lines(spectrum, beta, probability);
    for (int n = 0; n < spectrum->count; n++) {
        const double place = (spectrum->line[n].energy - fh_bin_centre(state->bins, 0)) / state->bins.width;
        weight[place > dip] += probability[n] * exp(-tilt * (place - dip));
    }
    return log(weight[0] * weight[1]) / 2 - tilt * dip;
}

fh_interface fh_find_interface(const fh_spectrum *spectrum, const fh_state *state, const fh_scales *scales,
                               double beta)
{
    const fh_interface none = {NAN, NAN, NAN, NAN, NAN, NAN, NAN, NAN};
    double curve[FH_MAX_BINS];
    if (isnan(beta) || spectrum->count < 3 || !log_density(spectrum, state, scales, beta, curve))
        return none;
    const fh_averages mean = fh_canonical(spectrum, beta);
    const dip_bins found = deepest_dip(curve, spectrum->line[0].bin, spectrum->line[spectrum->count - 1].bin,
                                       fh_bin_of(state->bins, mean.energy - sqrt(mean.variance) / 2),
                                       fh_bin_of(state->bins, mean.energy + sqrt(mean.variance) / 2));
    if (found.depth == 0)
        return none;

    const int bins = state->bins.count, left = found.left, right = found.right;
    const double blur = fmax(0, fh_square(narrowest_blur) - fh_square(comb_width(state, scales)));
    double tilt = (curve[right] - curve[left]) / (right - left);
    extremum ordered, disordered;
    for (int pass = 0; pass < 4; pass++) {
        ordered = extremum_near(curve, bins, left, tilt, blur);
        disordered = extremum_near(curve, bins, right, tilt, blur);
        tilt += (disordered.height - ordered.height) / (disordered.position - ordered.position);
    }
    const extremum dip = extremum_near(curve, bins, found.lowest, tilt, blur);
    const double start = fh_bin_centre(state->bins, 0),
                 distance = (disordered.position - ordered.position) * state->bins.width;
    const double by_weight =
        balance_weights(spectrum, state, scales->spin.ordered_phases, beta, dip.position, distance);
    const double blurred_over =
        sqrt(2 * M_PI) * fmax(narrowest_blur, comb_width(state, scales)) * state->bins.width;
    return (fh_interface){.beta = beta + tilt / state->bins.width,
                          .ordered = start + ordered.position * state->bins.width,
                          .disordered = start + disordered.position * state->bins.width,
                          .dip = start + dip.position * state->bins.width,
                          .free_energy = ordered.height - dip.height,
                          .beta_by_weight = by_weight,
                          .latent_heat_by_phases = distance_of_phases(spectrum, by_weight, dip.position),
                          .free_energy_by_weights =
                              log_weight_of_phases(spectrum, state, beta, tilt, dip.position) - dip.height +
                              log(blurred_over / scales->typical_coupling / sqrt(scales->sites))};
}

/* The bins from the top to where the curve has fallen so far on one side, or to its end. */
static double flank(const double *curve, int first, int last, int top, int side, double fall)
{
    int k = top;
    while (k + side >= first && k + side <= last && curve[k + side] > curve[top] - fall)
        k += side;
    const bool ends = k + side < first || k + side > last;
    return abs(k - top) + (ends ? 0 : (curve[k] - curve[top] + fall) / (curve[k] - curve[k + side]));
}

/* In bins. A Gaussian falls by 1/2 at one standard deviation. Parabolas over 0.4 of that leave the top of a
 * skewed peak where it was. */
static double steady_top(const double *curve, int first, int last, double top, double fall)
{
    int k = (int)fh_clamp(round(top), first, last);
    const double width =
        0.2 * (flank(curve, first, last, k, -1, fall) + flank(curve, first, last, k, 1, fall));
    double known[FH_MAX_BINS], near[3];
    for (int n = 0; n <= last; n++)
        known[n] = n >= first;
    for (int steps = 0; width > 1.5 && k > first && k < last && steps < 4 * width; steps++) {
        for (int n = 0; n < 3; n++)
            near[n] = fh_smooth_at(curve, known, last + 1, 2, width, k + n - 1);
        if (near[1] >= fmax(near[0], near[2]))
            return k - 1 + extremum_near(near, 3, 1, 0, 0).position;
        k += near[2] > near[0] ? 1 : -1;
    }
    return top;
}

fh_window fh_steady_peaks(const fh_spectrum *spectrum, const fh_state *state, const fh_scales *scales,
                          fh_interface found)
{
    double curve[FH_MAX_BINS], peak[2] = {found.ordered, found.disordered};
    if (isnan(found.beta) || !log_density(spectrum, state, scales, found.beta, curve))
        return (fh_window){NAN, NAN};
    const double start = fh_bin_centre(state->bins, 0), width = state->bins.width;
    for (int n = 0; n < 2; n++)
        peak[n] =
            start + width * steady_top(curve, spectrum->line[0].bin, spectrum->line[spectrum->count - 1].bin,
                                       (peak[n] - start) / width, fmin(0.5, found.free_energy / 2));
    return (fh_window){peak[0], peak[1]};
}

double fh_dip_at(const fh_spectrum *spectrum, const fh_state *state, const fh_scales *scales,
                 fh_interface found)
{
    double curve[FH_MAX_BINS];
    if (isnan(found.beta) || !log_density(spectrum, state, scales, found.beta, curve))
        return NAN;
    const double share = (found.dip - found.ordered) / (found.disordered - found.ordered);
    return (1 - share) * fh_interpolate(state->bins, curve, found.ordered) +
           share * fh_interpolate(state->bins, curve, found.disordered) -
           fh_interpolate(state->bins, curve, found.dip);
}
