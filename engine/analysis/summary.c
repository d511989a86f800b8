#include "analysis/summary.h"

#include <gsl/gsl_cdf.h>
#include <math.h>

#include "analysis/autocorrelation.h"
#include "analysis/coverage.h"
#include "analysis/interface.h"
#include "analysis/thermo.h"
#include "analysis/times.h"

typedef fh_summary_plan plan;

/* Returns the ends of a round trip. */
static fh_window evaluate(const fh_sample *sample, const plan *chosen, double *value)
{
    const double sites = sample->scales->sites;
    for (int r = 0; r < FH_RESPONSES; r++) {
        const fh_peak peak = fh_climb_to_peak(&sample->spectrum, (fh_response)r, chosen->peak[r].beta);
        value[FH_TC_CV + 2 * r] = fh_control_at(sample->scales, peak.beta);
        value[FH_CV_MAX + 2 * r] = peak.height;
    }
    const fh_interface interface = fh_find_interface(&sample->spectrum, sample->state, sample->scales,
                                                     chosen->two_peaks ? chosen->peak[FH_CV].beta : NAN);
    value[FH_TC_EQUAL_HEIGHT] = fh_control_at(sample->scales, interface.beta);
    value[FH_TC_BY_WEIGHT] = fh_control_at(sample->scales, interface.beta_by_weight);
    value[FH_INTERFACE_FREE_ENERGY] = interface.free_energy;
    value[FH_BARRIER_BY_WEIGHTS] = interface.free_energy_by_weights;
    const fh_window peaks = fh_steady_peaks(&sample->spectrum, sample->state, sample->scales, interface);
    value[FH_ENERGY_ORDERED] = peaks.lowest / sites;
    value[FH_ENERGY_DISORDERED] = peaks.highest / sites;
    value[FH_LATENT_HEAT] = (peaks.highest - peaks.lowest) / sites;
    value[FH_LATENT_HEAT_BY_PHASES] = interface.latent_heat_by_phases / sites;
    const fh_fisher_zero zero = fh_follow_fisher_zero(&sample->spectrum, chosen->zero);
    value[FH_ZERO_REAL] = zero.real;
    value[FH_ZERO_IMAGINARY] = zero.imaginary;

    fh_window ends = {interface.ordered, interface.disordered};
    if (!chosen->two_peaks) {
        const fh_averages mean = fh_canonical(
            &sample->spectrum,
            chosen->follows_peak ? fh_beta_of_control(sample->scales, value[FH_TC_CV]) : chosen->beta);
        ends = (fh_window){mean.energy - sqrt(mean.variance), mean.energy + sqrt(mean.variance)};
    }
    ends = fh_resolvable_ends(sample, ends);
    value[FH_TRIP_LENGTH] = (ends.highest - ends.lowest) / sites;
    value[FH_TUNNELING_TIME] = fh_tunneling_time(sample, ends);
    value[FH_TAU_EFF] = NAN; /* it needs no resampling */
    return ends;
}

static void estimate(const fh_sample *sample, const void *chosen, double *value)
{
    evaluate(sample, chosen, value);
}

/* A peak whose distribution is cut off is an artefact of the cut, and is not reported. */
static plan make_plan(const fh_sample *sample, double *highest_peak)
{
    const bool canonical = fh_is_canonical(sample->state);
    plan chosen;
    fh_find_peaks(&sample->spectrum, sample->scales, chosen.peak);
    chosen.beta = canonical ? sample->state->beta[0] : chosen.peak[FH_CV].beta;
    if (isnan(chosen.beta))
        chosen.beta = sample->state->beta[sample->spectrum.line[sample->spectrum.count / 2].bin];
    for (int r = 0; r < FH_RESPONSES; r++) {
        highest_peak[r] = chosen.peak[r].beta;
        const double beta = chosen.peak[r].beta =
            isnan(fh_cut_at(sample, highest_peak[r])) ? highest_peak[r] : NAN;
        chosen.peak_width[r] = fmin(0.75 / sqrt(fh_canonical(&sample->spectrum, beta).variance), beta / 4);
    }
    chosen.zero = fh_first_fisher_zero(&sample->spectrum, chosen.peak[FH_CV].beta);
    chosen.two_peaks = !isnan(chosen.peak[FH_CV].beta);
    chosen.follows_peak = chosen.two_peaks && !canonical;
    return chosen;
}

/* Blocks of x relaxation times miss up to (1 - exp(-x))/x of a variance. */
static double share_seen(double x)
{
    return 1 + expm1(-fmax(1, x)) / fmax(1, x);
}

/* What blocks miss is known, and can be put back, so they can be many, and the errors steady. Without
 * binning the round trips tell the relaxation time. */
static void choose_blocks(fh_sample *sample, const plan *chosen, fh_summary *summary)
{
    const double sweeps = sample->total.sweeps;
    double value[FH_QUANTITIES];
    summary->between_peaks = chosen->two_peaks;
    summary->ends = evaluate(sample, chosen, value);
    summary->round_trips = fh_round_trips(sample, summary->ends);
    summary->crossings = fh_crossings_between(sample, summary->ends).least;
    const double relaxations_in_trip = 5; /* 4 over a barrier, and 7 for a walk that diffuses */
    if (fh_is_divided(sample)) {
        fh_sample_regroup(sample, fmax(24, summary->crossings / 2));
        const double seen =
            share_seen(relaxations_in_trip * summary->crossings / (double)fh_sample_blocks(sample));
        sample->variance_seen = 1 - (1 - seen) * (1 - 1 / (double)sample->groups);
        return;
    }
    /* Leaps make a term forget its sign at once, and hide the slow way to the barrier and back. */
    const double relaxations_in_leaping_trip = 16,
                 hidden = fh_walks_in_term(sample->scales)
                              ? sweeps / summary->round_trips / relaxations_in_leaping_trip
                              : 0,
                 shown = fh_relaxation_time(sample), relaxation = hidden > shown ? hidden : shown;
    if (!isfinite(relaxation)) {
        const double trips = summary->round_trips;
        fh_sample_regroup(sample, fmax(fh_clamp(trips / 2, 16, 32), trips / 8));
        sample->variance_seen = share_seen(relaxations_in_trip * trips / (double)fh_sample_blocks(sample));
        return;
    }
    fh_sample_regroup(sample, fmax(32, sweeps / (10 * relaxation)));
    sample->variance_seen = share_seen(sweeps / (double)fh_sample_blocks(sample) / relaxation);
}

/* The best of many candidates passes three standard errors with ease, so the odds of that are shared out
 * among them (Bonferroni). Returns the standard errors that it must pass. */
static double significance(const fh_sample *sample, double candidates)
{
    return gsl_cdf_tdist_Qinv(gsl_cdf_ugaussian_Q(3) / candidates,
                              fmax(1, (double)fh_sample_blocks(sample) - 1));
}

static void estimate_dip(const fh_sample *sample, const void *found, double *depth)
{
    *depth = fh_dip_at(&sample->spectrum, sample->state, sample->scales, *(const fh_interface *)found);
}

/* The search picks the best of some hundreds of triples of energies. A dip under `shallowest` may be what is
 * left of the comb of levels, and one over `deep` is real even if too few blocks have crossed it to give an
 * error. */
static bool dip_is_real(const fh_sample *sample, double beta, fh_status *status)
{
    const double candidates = 400, shallowest = 0.02, deep = 2;
    const fh_interface found = fh_find_interface(&sample->spectrum, sample->state, sample->scales, beta);
    fh_estimate depth;
    /* Peaks that one spin can bridge are two levels, and not two phases. */
    const bool phases = found.beta > 0 && found.disordered - found.ordered > sample->scales->strongest_site;
    if (!phases || !(found.free_energy > shallowest) ||
        !fh_estimate_by(FH_JACKKNIFE, sample, estimate_dip, &found, 1, &depth, status))
        return false;
    return found.free_energy > deep || depth.value > significance(sample, candidates) * depth.error;
}

/* How far each response falls on the hot side of its peak and on the cold side, one width away and two. The
 * mean of the nearer falls is its curvature. */
enum { SIDES = 2, REACHES = 2, CURVATURE = SIDES * REACHES, FALLS };
static void estimate_falls(const fh_sample *sample, const void *context, double *fall)
{
    const plan *chosen = context;
    for (int r = 0; r < FH_RESPONSES; r++, fall += FALLS) {
        const double beta = chosen->peak[r].beta, top = fh_canonical(&sample->spectrum, beta).response[r];
        for (int reach = 0; reach < REACHES; reach++)
            for (int side = 0; side < SIDES; side++) {
                const double step = (2 * side - 1) * (reach + 1) * chosen->peak_width[r];
                fall[SIDES * reach + side] =
                    1 - fh_canonical(&sample->spectrum, beta + step).response[r] / top;
            }
        fall[CURVATURE] = (fall[0] + fall[1]) / 2;
    }
}

/* The factor by which an error is too large for a fall to stand so many errors clear. */
static double doubt_of_fall(fh_estimate fall, double errors)
{
    return fall.value > 0 && fall.error >= 0 ? errors * fall.error / fall.value : INFINITY;
}

/* A shoulder has curvature too, so a slight fall on either side must stand by itself. Or else one further out
 * must, as surely as the curvature. */
static double doubt_of_peak(const fh_estimate *fall, double needed)
{
    const double for_one_side = 3, slight = 0.1;
    double doubt = doubt_of_fall(fall[CURVATURE], needed);
    for (int side = 0; side < SIDES; side++)
        if (!(fall[side].value >= slight))
            doubt = fmax(doubt, fmin(doubt_of_fall(fall[side], for_one_side),
                                     doubt_of_fall(fall[SIDES + side], needed)));
    return doubt;
}

/* Noise has peaks too. Where the curvature is not known, neither is the place of the top, whatever its error
 * says. */
static bool check_curvatures(const fh_sample *sample, const plan *chosen, fh_summary *summary,
                             fh_status *status)
{
    const double candidates = 40, needed = significance(sample, candidates);
    fh_estimate fall[FH_RESPONSES][FALLS];
    if (!fh_estimate_by(FH_JACKKNIFE, sample, estimate_falls, chosen, (size_t)FH_RESPONSES * FALLS,
                        (fh_estimate *)fall, status))
        return false;
    for (int r = 0; r < FH_RESPONSES; r++) {
        const double beta = chosen->peak[r].beta, step = chosen->peak_width[r] / 2,
                     doubt = doubt_of_peak(fall[r], needed);
        const bool canonical = fh_is_canonical(sample->state);
        /* Where the data of a canonical run give out, any response bends down. */
        if (isnan(beta) || (doubt < 1 && (!canonical || (isnan(fh_cut_at(sample, beta - step)) &&
                                                         isnan(fh_cut_at(sample, beta + step))))))
            continue;
        if (canonical)
            summary->estimate[FH_CV_MAX + 2 * r].value = NAN;
        if (canonical || r == FH_BINDER)
            summary->estimate[FH_TC_CV + 2 * r].value = NAN;
        else
            summary->too_flat[r] = fh_clamp(fh_square(2 * doubt), 4, 100);
    }
    return true;
}

/* Noise has zeros too, wherever |Z| has sunk into it. A true one is sharp on the scale of the distribution.
 */
static void check_zero(const fh_sample *sample, fh_fisher_zero zero, fh_estimate *part)
{
    if (isnan(zero.real))
        return;
    const double blur = fh_fisher_zero_blur(&sample->spectrum, zero),
                 deviation = sqrt(fh_canonical(&sample->spectrum, zero.real).variance);
    const bool sharp = (part[0].error + part[1].error + blur) * deviation < 0.1 &&
                       zero.slope > 0.01 * deviation && isnan(fh_cut_at(sample, zero.real));
    for (int n = 0; n < 2; n++)
        part[n] = (fh_estimate){sharp ? part[n].value : NAN, hypot(part[n].error, blur)};
}

bool fh_summarise(fh_sample *sample, fh_summary *summary, fh_status *status)
{
    if (sample->spectrum.count == 0)
        return FH_FAIL(status, FH_FAILED, "the run has no production sweeps yet");
    *summary = (fh_summary){0};
    plan chosen = make_plan(sample, summary->highest_peak);
    choose_blocks(sample, &chosen, summary);
    chosen.two_peaks = chosen.two_peaks && dip_is_real(sample, chosen.peak[FH_CV].beta, status);
    choose_blocks(sample, &chosen, summary);

    const double control = fh_control_at(sample->scales, chosen.beta);
    const bool in_term = fh_walks_in_term(sample->scales);
    fh_estimate averages[FH_OBSERVABLES];
    if (status->code != FH_OK ||
        !fh_estimate_by(FH_HALF_SAMPLES, sample, estimate, &chosen, FH_QUANTITIES, summary->estimate,
                        status) ||
        !fh_thermodynamics(sample, &control, 1, averages, status))
        return false;
    summary->estimate[FH_TAU_EFF] = averages[FH_ENERGY_TIME];
    summary->energy_error = averages[in_term ? FH_TERM : FH_ENERGY].error;
    const fh_estimate response = averages[in_term ? FH_TERM_SUSCEPTIBILITY : FH_SPECIFIC_HEAT];
    summary->cv_relative_error = response.error / response.value;
    check_zero(sample, chosen.zero, summary->estimate + FH_ZERO_REAL);
    summary->plan = chosen;
    summary->crossings = floor(summary->crossings);
    summary->round_trips = floor(summary->round_trips);
    return check_curvatures(sample, &chosen, summary, status);
}

void fh_summarise_resample(const fh_sample *resample, fh_summary *summary)
{
    double value[FH_QUANTITIES];
    evaluate(resample, &summary->plan, value);
    for (int n = 0; n < FH_QUANTITIES; n++)
        summary->estimate[n] = (fh_estimate){isnan(summary->estimate[n].value) ? NAN : value[n], 0};
}
