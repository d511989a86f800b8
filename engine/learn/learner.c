#include "learn/learner.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "ensemble/target.h"
#include "ensemble/transitions.h"
#include "learn/division.h"
#include "learn/method.h"
#include "learn/window.h"

static const double longest_round_seconds = 0.25;

static double plan_warm_up(const fh_learner *learner, fh_protocol *protocol)
{
    protocol->dynamics.update = FH_CLUSTER;
    return learner->stage_length - learner->stage_sweeps;
}

static bool absorb_warm_up(fh_learner *learner, const fh_round *round)
{
    (void)round;
    return learner->stage_sweeps >= learner->stage_length;
}

static const fh_method *method_of(const fh_learner *learner)
{
    static const fh_method warm_up = {NULL, plan_warm_up, absorb_warm_up};
    static const fh_method *const schemes[] = {&fh_flatten, &fh_wang_landau, &fh_berg, &fh_transition_matrix};
    const fh_method *const steps[] = {&fh_first_survey, &fh_drive, schemes[learner->options.scheme], &warm_up,
                                      &fh_pilot};
    return steps[learner->step];
}

static void begin_step(fh_learner *learner, fh_step step)
{
    learner->step = step;
    learner->step_sweeps = 0;
    fh_next_stage(learner);
    learner->stage = 0;
    memset(learner->memory, 0, sizeof learner->memory);
    memset(learner->proposals, 0, sizeof learner->proposals);
    if (step != FH_WARM_UP) {
        memset(learner->first_visit, 0, sizeof learner->first_visit);
        memset(learner->labelled, 0, sizeof learner->labelled);
    }
    if ((step == FH_SCHEME || step == FH_WARM_UP) && learner->ensemble.windows.count <= 1)
        fh_divide_like(learner, &learner->ensemble);
    if (method_of(learner)->begin)
        method_of(learner)->begin(learner);
}

/* Each walker spends a round trip under the final weights. `done` sweeps had weights that were nearly so. */
static void warm_up(fh_learner *learner, double done)
{
    begin_step(learner, FH_WARM_UP);
    learner->stage_length = fmax(learner->round_trip * (double)learner->options.walkers - done,
                                 FH_FEWEST_VISITS * (double)fh_learner_replicas(learner));
}

static fh_window given_window(const fh_learner *learner)
{
    const fh_window given = learner->options.window;
    return fh_window_is_given(learner)
               ? (fh_window){given.lowest * learner->scales.sites, given.highest * learner->scales.sites}
               : (fh_window){-INFINITY, INFINITY};
}

void fh_learner_begin(fh_learner *learner, const fh_ensemble *guess, double guess_sites)
{
    const fh_learning_options *options = &learner->options;
    fh_step first = FH_SURVEY;
    if (!isnan(options->temperature))
        first = FH_PILOT;
    else if (guess)
        first = options->scheme == FH_AUTO ? FH_DRIVE : FH_SCHEME;
    else if (options->start != FH_FROM_SURVEY && fh_window_is_given(learner))
        first = FH_SCHEME;

    const double ratio = guess ? learner->scales.sites / guess_sites : 1;
    fh_window window = first == FH_SURVEY ? (fh_window){-INFINITY, INFINITY} : given_window(learner);
    if (guess && !fh_window_is_given(learner))
        window = (fh_window){guess->window.lowest * ratio, guess->window.highest * ratio};
    learner->step = first;
    fh_window_open(learner, window);
    if (first == FH_PILOT)
        fh_ensemble_make_canonical(&learner->ensemble, 1 / options->temperature);
    if (guess) {
        fh_ensemble_resample(&learner->ensemble, &learner->scales, guess, ratio);
        const double faint = 1e-3 * fh_square(learner->scales.typical_coupling); /* beside one reading */
        for (int k = 0; k < learner->ensemble.bins; k++) {
            learner->total[k].information = faint;
            learner->total[k].beta = learner->total[k].information * learner->ensemble.slope[k];
        }
    }
    begin_step(learner, first);
}

void fh_learner_warm_up(fh_learner *learner)
{
    warm_up(learner, 0);
}

/* The default lets any scheme finish that is making progress. A canonical walk may never equilibrate, and
 * production shows that anyway, so its pilot is kept short. */
static double sweep_limit(const fh_learner *learner)
{
    if (learner->options.sweep_limit > 0)
        return (double)learner->options.sweep_limit;
    const double seconds = (1e-9 * fh_sweep_work(&learner->scales));
    const double pilot_seconds = 10, two_pilot_stages = 24, ample_sweeps = 2e7, sweeps_for_each_spin = 4000;
    if (learner->step == FH_PILOT)
        return fmax(pilot_seconds / seconds, two_pilot_stages * (double)learner->options.walkers);
    return fmax(ample_sweeps, sweeps_for_each_spin * learner->scales.sites);
}

int64_t fh_learner_replicas(const fh_learner *learner)
{
    return learner->options.walkers *
           FH_MAX(FH_MIN(learner->options.windows, 2), fh_learner_ensemble(learner)->windows.count);
}

fh_protocol fh_learner_protocol(const fh_learner *learner)
{
    const fh_window visited = fh_visited_range(learner, 1);
    const double margin = FH_TURNING_MARGIN * fh_window_share(FH_MAX(1, learner->ensemble.windows.count)) *
                          (visited.highest - visited.lowest);
    fh_protocol protocol = {.dynamics = {.update = fh_learning_update(learner)},
                            .turning_points = {-INFINITY, INFINITY},
                            .new_windows = learner->stage_sweeps == 0};
    if (visited.lowest <= visited.highest)
        protocol.turning_points =
            (fh_window){visited.lowest + margin, fmin(visited.highest - margin, learner->scales.hot_energy)};
    double wanted =
        (learner->survey.under_way ? &fh_first_survey : method_of(learner))->plan(learner, &protocol);
    if (!learner->survey.under_way && learner->step != FH_WARM_UP)
        wanted = fmin(wanted, sweep_limit(learner) - learner->sweeps);
    /* The coarse energy is off by far less than a bin, which is all that weights can resolve. */
    if (fh_update_for(protocol.dynamics.update, learner->spin, learner->kind)->any_axis &&
        !protocol.count_transitions)
        protocol.dynamics.axis = learner->cheapest_axis;
    const double seconds =
        1e-9 * fh_protocol_work(&protocol,
                                fh_update_for(protocol.dynamics.update, learner->spin, learner->kind),
                                &learner->scales);
    protocol.sweeps = (int64_t)fmax(
        1, fmin(ceil(wanted / (double)fh_learner_replicas(learner)), longest_round_seconds / seconds));
    return protocol;
}

static void add_observations(fh_learner *learner, const fh_observations *observed, double *visits)
{
    const size_t windows = (size_t)learner->ensemble.windows.count;
    for (size_t w = 0; w < windows; w++)
        learner->stage_trips[w] += observed->window_trips[w];
    learner->stage_passages = windows > 1 ? 2 * gsl_stats_min(learner->stage_trips, 1, windows)
                                          : learner->stage_passages + observed->passages;
    for (int k = 0; k < learner->ensemble.bins; k++) {
        const fh_bin_observations *seen = &observed->bin[k];
        fh_bin_observations *total = &learner->total[k];
        visits[k] += seen->visits;
        learner->stage_visits[k] += seen->visits;
        learner->proposals[k] += observed->proposals[k];
        for (int heading = 0; heading < 2 && learner->step == FH_SCHEME && windows <= 1; heading++)
            learner->labelled[k][heading] += observed->labelled[k][heading];
        *total = (fh_bin_observations){total->visits + seen->visits, total->order + seen->order,
                                       total->order_squared + seen->order_squared,
                                       total->information + seen->information, total->beta + seen->beta};
        if (seen->visits > 0 && learner->first_visit[k] == 0 && learner->step != FH_WARM_UP) {
            learner->first_visit[k] = learner->step_sweeps;
            learner->stage_discoveries++;
        }
    }
}

/* Turns flat weights into those of the target in the options. */
static void reshape(fh_learner *learner)
{
    fh_spectrum spectrum;
    double before[FH_MAX_BINS];
    memcpy(before, learner->ensemble.target, sizeof before);
    fh_spectrum_from_weights(&spectrum, &learner->ensemble, learner->ensemble.target, &learner->scales);
    fh_ensemble_reshape(&learner->ensemble, fh_targets[learner->options.target],
                        &(fh_learned){&learner->ensemble, &learner->scales, &spectrum, learner->labelled});
    if (learner->options.target != FH_FLAT)
        fh_divide_for_target(learner, before);
}

void fh_learner_inherit(fh_learner *learner, const fh_learner *source)
{
    learner->ensemble = source->ensemble;
    learner->round_trip =
        source->round_trip * fh_trip_share(learner->options.windows) / fh_trip_share(source->options.windows);
    learner->converged = source->converged;
    learner->survey = source->survey;
    memcpy(learner->labelled, source->labelled, sizeof learner->labelled);
    fh_divide_like(learner, &source->ensemble);
    if (source->options.target != learner->options.target)
        reshape(learner);
    warm_up(learner, 0);
}

static void finish_step(fh_learner *learner)
{
    fh_window window = given_window(learner);
    switch (learner->step) {
    case FH_SURVEY:
        fh_slopes_from_readings(learner);
        fh_ensemble_integrate(&learner->ensemble);
        if (!fh_window_is_fixed(learner))
            window = fh_window_needed(learner, 2 * FH_ROUGH_DEPTH);
        learner->step = FH_DRIVE;
        fh_window_move(learner, window);
        begin_step(learner, FH_DRIVE);
        break;
    case FH_DRIVE:
        if (learner->options.start != FH_FROM_SURVEY)
            fh_window_open(learner, learner->ensemble.window);
        begin_step(learner, FH_SCHEME);
        break;
    case FH_SCHEME:
        learner->converged = !fh_window_must_move(learner, &window);
        if (learner->converged) {
            for (int k = 0; k < learner->ensemble.flat_bins; k++)
                learner->ensemble.target[k] *= learner->first_visit[k] > 0;
            fh_divide_by_cost(learner);
            reshape(learner);
            const bool unchanged = learner->options.target == FH_FLAT && learner->options.windows == 1;
            warm_up(learner, unchanged ? learner->step_sweeps / 2 : 0);
        } else {
            learner->moves++;
            fh_window_move(learner, window);
            begin_step(learner, FH_SCHEME);
        }
        break;
    default:
        learner->converged |= learner->step == FH_PILOT;
        learner->step = FH_LEARNED;
    }
}

/* Production goes on with the weights as they are, and its results carry a warning. */
static void give_up(fh_learner *learner)
{
    if (learner->step == FH_PILOT) {
        learner->step = FH_LEARNED;
        return;
    }
    fh_ensemble_aim_flat(&learner->ensemble);
    fh_slopes_from_readings(learner);
    reshape(learner);
    learner->round_trip = fmin(learner->round_trip, learner->sweeps / (double)learner->options.walkers);
    warm_up(learner, 0);
}

void fh_learner_absorb(fh_learner *learner, const fh_protocol *protocol,
                       const fh_observations *const *observed, const double *const *matrices)
{
    double visits[FH_MAX_BINS] = {0};
    const int64_t replicas = fh_learner_replicas(learner);
    const fh_round round = {protocol, observed, (double)(protocol->sweeps * replicas), visits};
    const bool apart = fh_learner_surveys_apart(learner);
    if (learner->survey.under_way)
        fh_survey_absorb(learner, &round);
    if (apart)
        return;
    const size_t entries =
        protocol->count_transitions ? fh_matrix_size(&learner->ensemble, &learner->scales) : 0;
    learner->sweeps += round.sweeps;
    learner->step_sweeps += round.sweeps;
    learner->stage_sweeps += round.sweeps;
    for (int64_t w = 0; w < replicas; w++) {
        add_observations(learner, observed[w], visits);
        for (size_t n = 0; n < entries; n++)
            learner->matrix[n] += matrices[w][n];
    }
    if (method_of(learner)->absorb(learner, &round))
        finish_step(learner);
    const bool limited =
        learner->step != FH_SURVEY && learner->step != FH_WARM_UP && learner->step != FH_LEARNED;
    if (limited && learner->sweeps >= sweep_limit(learner))
        give_up(learner);
}
