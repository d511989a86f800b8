#include "learn/learner.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "ensemble/ladder.h"
#include "learn/census.h"
#include "learn/division.h"
#include "learn/slopes.h"
#include "learn/survey.h"
#include "learn/window.h"

#define DECLARE(name, constant, word) extern const fh_scheme fh_##name##_scheme;
#define SCHEME(name, constant, word) &fh_##name##_scheme,
FH_EACH_SCHEME(DECLARE)
extern const fh_scheme fh_drive_scheme, fh_pull_scheme, fh_warm_up_scheme, fh_pilot_scheme;

static const fh_scheme *scheme_of(const fh_learning_options *options, const fh_scales *scales, int64_t step)
{
    static const fh_scheme *const chosen[] = {FH_EACH_SCHEME(SCHEME)};
    const fh_scheme *const steps[] = {&fh_survey_scheme,
                                      fh_walks_in_term(scales) ? &fh_pull_scheme : &fh_drive_scheme,
                                      chosen[options->scheme], &fh_warm_up_scheme, &fh_pilot_scheme};
    return steps[step];
}

/* `auto` learns in the quickest way, so that all updates get the same weights. A tiny system would not fill
 * the vectors of a local sweep. Several windows are placed by their cost, which must be that of clusters. */
fh_learner *fh_learner_new(const fh_learning_options *options, const fh_model_spec *model,
                           const fh_scales *scales, fh_findings *found, fh_arena *arena)
{
    const fh_spin *spin = fh_spin_of(model);
    const fh_coupling_kind *kind = fh_kind_of(model);
    const fh_update_kind chosen = (fh_update_kind)options->update,
                         quickest = kind->has_sublattices && !fh_is_tiny(scales) ? FH_MIXED : FH_CLUSTER,
                         update = options->scheme == FH_AUTO ? (options->windows > 1 ? FH_CLUSTER : quickest)
                                  : fh_update_for(chosen, spin, kind)->prepare ? FH_CLUSTER
                                                                               : chosen;
    size_t bytes = 0;
    for (fh_step step = 0; step < FH_LEARNED; step++)
        bytes = FH_MAX(bytes, scheme_of(options, scales, step)->bytes);
    fh_learner *learner = FH_KEEP(arena, fh_learner, options, scales, found, &found->ensemble.whole, spin,
                                  kind, update, quickest, fh_cheapest_axis(model, scales->sites),
                                  fh_canonical_temperature(model), .own = fh_arena_take(arena, 1, bytes));
    if (learner) {
        fh_ensemble_lay_bins(&learner->everything, scales, (fh_window){fh_lowest_energy(scales), INFINITY}, 0,
                             false);
        learner->everything.whole.bins =
            found->survey.bins.count > 0 ? found->survey.bins : learner->everything.whole.bins;
        fh_state_make_canonical(&learner->everything.whole, fh_beta_scale(scales));
    }
    return learner;
}

static void begin_step(fh_learner *learner, fh_step step)
{
    fh_findings *found = learner->found;
    learner->step = step;
    learner->step_sweeps = 0;
    learner->stage = (fh_stage){0};
    memset(learner->proposals, 0, sizeof learner->proposals);
    learner->achieved = (fh_achievements){0};
    if (step != FH_WARM_UP) {
        learner->blended = (fh_achievements){0};
        memset(found->first_visit, 0, sizeof found->first_visit);
        memset(found->labelled, 0, sizeof found->labelled);
    }
    if ((step == FH_SCHEME || step == FH_WARM_UP) && found->ensemble.states < learner->options->windows)
        fh_divide_like(learner, &found->ensemble);
    if (scheme_of(learner->options, learner->scales, step)->begin)
        scheme_of(learner->options, learner->scales, step)->begin(learner);
}

void fh_learner_warm_up(fh_learner *learner, double done)
{
    begin_step(learner, FH_WARM_UP);
    double trips = (double)learner->options->walkers;
    if (fh_targets[learner->options->target]->tempers) {
        if (!fh_is_ladder(&learner->found->ensemble))
            fh_ladder_place(&learner->found->ensemble, learner->scales, (int)learner->options->rungs);
        trips *= (double)learner->options->rungs / 2;
    }
    *(double *)learner->own = fmax(learner->found->round_trip * trips - done,
                                   FH_FEWEST_VISITS * (double)fh_learning_replicas(learner));
}

static fh_window given_window(const fh_learner *learner)
{
    const fh_window given = learner->options->window;
    const fh_scales *scales = learner->scales;
    const fh_window full = fh_walks_in_term(scales) ? (fh_window){scales->term.lowest, scales->term.highest}
                                                    : (fh_window){-INFINITY, INFINITY};
    /* These pass over the NaN of a window that is not given. */
    return (fh_window){fmax(full.lowest, given.lowest * scales->sites),
                       fmin(full.highest, given.highest * scales->sites)};
}

void fh_learner_begin(fh_learner *learner, const fh_ensemble *guess, double guess_sites)
{
    const fh_learning_options *options = learner->options;
    fh_step first = fh_walks_in_term(learner->scales) ? FH_DRIVE : FH_SURVEY;
    if (!isnan(learner->temperature))
        first = FH_PILOT;
    else if (guess)
        first = options->scheme == FH_AUTO ? FH_DRIVE : FH_SCHEME;
    else if (options->start != FH_FROM_SURVEY && fh_window_is_given(learner))
        first = FH_SCHEME;

    const double ratio = guess ? learner->scales->sites / guess_sites : 1;
    fh_window window = first == FH_SURVEY ? (fh_window){-INFINITY, INFINITY} : given_window(learner);
    if (guess && !fh_window_is_given(learner))
        window = (fh_window){guess->whole.domain.lowest * ratio, guess->whole.domain.highest * ratio};
    learner->step = first;
    fh_window_open(learner, window);
    if (first == FH_PILOT)
        fh_state_make_canonical(learner->state, 1 / learner->temperature);
    if (guess) {
        fh_state_resample(learner->state, learner->scales, guess, ratio);
        const double faint = 1e-3 * fh_square(learner->scales->typical_coupling); /* beside one reading */
        for (int k = 0; k < learner->state->bins.count; k++) {
            learner->total[k].information = faint;
            learner->total[k].beta = learner->total[k].information * learner->state->slope[k];
        }
    }
    begin_step(learner, first);
}

void fh_learner_request_survey(fh_learner *learner)
{
    const bool wanted = learner->step == FH_SURVEY ||
                        !(fh_sees_all(learner->state, learner->scales) || fh_walks_in_term(learner->scales));
    learner->found->survey =
        (fh_survey){wanted ? learner->everything.whole.bins : (fh_bins){0}, .under_way = wanted};
}

bool fh_learner_surveys_apart(const fh_learner *learner)
{
    return learner->found->survey.under_way && learner->step != FH_SURVEY;
}

const fh_ensemble *fh_learner_ensemble(const fh_learner *learner)
{
    return fh_learner_surveys_apart(learner) ? &learner->everything : &learner->found->ensemble;
}

fh_protocol fh_learner_protocol(const fh_learner *learner)
{
    const double longest_round = 2.5e8; /* in work, for each replica */
    const bool surveys = learner->found->survey.under_way;
    const fh_window visited = fh_visited_range(learner, 1);
    const double margin = fmax(0.499 * learner->state->bins.width, /* a level may lie anywhere in its bin */
                               FH_TURNING_MARGIN * fh_window_share(learner->found->ensemble.states) *
                                   (visited.highest - visited.lowest));
    fh_protocol protocol = {.dynamics = {.update = learner->update},
                            .turning_points = {-INFINITY, INFINITY},
                            .new_windows = learner->stage.sweeps == 0};
    if (visited.lowest <= visited.highest)
        protocol.turning_points =
            (fh_window){visited.lowest + margin, fmin(visited.highest - margin, learner->scales->hot_energy)};
    /* A walk that starts with no S(E) must find the low energies for itself. */
    if (learner->step == FH_SCHEME && learner->step_sweeps + (double)learner->moves == 0 &&
        fh_start_in_force(learner) != FH_FROM_SURVEY)
        protocol.restart = FH_RESTART_HOT;
    double wanted = scheme_of(learner->options, learner->scales, surveys ? FH_SURVEY : learner->step)
                        ->plan(learner, &protocol);
    if (!surveys && learner->step != FH_WARM_UP)
        wanted = fmin(wanted, fh_sweep_limit(learner) - learner->found->sweeps);
    if (fh_walks_in_term(learner->scales)) /* it has no thermometer */
        protocol.reading_interval = 0;
    /* A cheaper axis is off by far less than a bin, which is all that weights can resolve. */
    const fh_update *update = fh_learner_update(learner, protocol.dynamics.update);
    if (update->any_axis && !protocol.count_transitions)
        protocol.dynamics.axis = learner->cheapest_axis;
    const double sweeps_in_reading = 6,
                 readings = protocol.reading_interval > 0 ? 1 / (double)protocol.reading_interval : 0;
    protocol.work = fh_update_work(update, learner->scales) +
                    sweeps_in_reading * readings * fh_sweep_work(learner->scales);
    protocol.sweeps = (int64_t)fmax(
        1, fmin(ceil(wanted / (double)fh_learning_replicas(learner)), longest_round / protocol.work));
    return protocol;
}

static void add_observations(fh_learner *learner, const fh_observations *observed, double *visits)
{
    const size_t windows = (size_t)learner->found->ensemble.states;
    for (size_t w = 0; w < windows; w++)
        learner->stage.trips[w] += observed->window_trips[w];
    learner->stage.passages = windows > 1 ? 2 * gsl_stats_min(learner->stage.trips, 1, windows)
                                          : learner->stage.passages + observed->passages;
    for (int k = 0; k < learner->state->bins.count; k++) {
        const fh_bin_observations *seen = &observed->bin[k];
        fh_bin_observations *total = &learner->total[k];
        visits[k] += seen->visits;
        learner->stage.visits[k] += seen->visits;
        learner->proposals[k] += observed->proposals[k];
        for (int heading = 0; heading < 2 && learner->step == FH_SCHEME && windows <= 1; heading++)
            learner->found->labelled[k][heading] += observed->labelled[k][heading];
        *total = (fh_bin_observations){total->visits + seen->visits, total->order + seen->order,
                                       total->order_squared + seen->order_squared,
                                       total->information + seen->information, total->beta + seen->beta};
        if (seen->visits > 0 && learner->found->first_visit[k] == 0 && learner->step != FH_WARM_UP) {
            learner->found->first_visit[k] = learner->step_sweeps;
            learner->stage.discoveries++;
        }
    }
}

/* Turns flat weights into those of the target in the options. */
static void reshape(fh_learner *learner)
{
    fh_ensemble *ensemble = &learner->found->ensemble;
    fh_spectrum spectrum;
    double before[FH_MAX_BINS];
    memcpy(before, ensemble->target, sizeof before);
    fh_spectrum_from_weights(&spectrum, ensemble, ensemble->target, learner->scales);
    fh_ensemble_reshape(ensemble, fh_targets[learner->options->target],
                        &(fh_learned){ensemble, learner->scales, &spectrum, learner->found->labelled});
    if (learner->options->target != FH_FLAT)
        fh_divide_for_target(learner, before);
}

void fh_learner_inherit(fh_learner *learner, const fh_findings *source,
                        const fh_learning_options *its_options)
{
    fh_findings *found = learner->found;
    *found = (fh_findings){source->ensemble, source->survey, source->converged,
                           .round_trip = source->round_trip * fh_trip_share(learner->options->windows) /
                                         fh_trip_share(its_options->windows)};
    memcpy(found->labelled, source->labelled, sizeof found->labelled);
    fh_divide_like(learner, &source->ensemble);
    if (its_options->target != learner->options->target)
        reshape(learner);
    fh_learner_warm_up(learner, 0);
}

static void finish_step(fh_learner *learner)
{
    fh_window window = given_window(learner);
    switch (learner->step) {
    case FH_SURVEY:
        fh_slopes_from_readings(learner);
        fh_state_integrate(learner->state);
        if (!fh_window_is_fixed(learner))
            window = fh_window_needed(learner, 2 * FH_ROUGH_DEPTH);
        learner->step = FH_DRIVE;
        fh_window_move(learner, window);
        begin_step(learner, FH_DRIVE);
        break;
    case FH_DRIVE:
        if (learner->options->start != FH_FROM_SURVEY)
            fh_window_open(learner, learner->state->domain);
        begin_step(learner, FH_SCHEME);
        break;
    case FH_SCHEME:
        learner->found->converged = !fh_window_must_move(learner, &window);
        if (learner->found->converged) {
            for (int k = 0; k < learner->state->bins.flat; k++)
                learner->found->ensemble.target[k] *= learner->found->first_visit[k] > 0;
            fh_divide_by_cost(learner);
            reshape(learner);
            const bool unchanged = learner->options->target == FH_FLAT && learner->options->windows == 1;
            fh_learner_warm_up(learner, unchanged ? learner->step_sweeps / 2 : 0);
        } else {
            learner->moves++;
            fh_window_move(learner, window);
            begin_step(learner, FH_SCHEME);
        }
        break;
    default:
        learner->found->converged |= learner->step == FH_PILOT;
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
    learner->found->stuck_at = fh_where_stuck(learner);
    fh_ensemble_aim_flat(&learner->found->ensemble);
    fh_slopes_from_readings(learner);
    reshape(learner);
    learner->found->round_trip =
        fmin(learner->found->round_trip, learner->found->sweeps / (double)learner->options->walkers);
    fh_learner_warm_up(learner, 0);
}

/* A blend that came with the weights stays as it is. */
static void choose_shares(fh_learner *learner, const fh_round *round)
{
    fh_state *state = learner->state;
    const bool warms_up = learner->step == FH_WARM_UP,
               inherited = warms_up && state->blend.clusters > 0 &&
                           fh_tries_of(&learner->blended, FH_CLUSTER_SWEEP) == 0;
    for (int64_t r = 0; r < fh_learning_replicas(learner); r++) {
        fh_achievements_add(&learner->achieved, &round->observed[r]->achieved);
        if (!inherited)
            fh_achievements_add(&learner->blended, &round->observed[r]->blended);
    }
    if (learner->spin->general && !warms_up)
        fh_choose_shares(&learner->achieved, fh_learner_update(learner, FH_SINGLE), learner->scales,
                         state->share);
    if (fh_is_tiny(learner->scales))
        state->blend = (fh_blend){0, learner->kind->has_sublattices};
    else
        fh_choose_blend(&learner->blended, &state->blend);
}

void fh_learner_absorb(fh_learner *learner, fh_round *round)
{
    round->sweeps = (double)(round->protocol->sweeps * fh_learning_replicas(learner));
    if (fh_learner_surveys_apart(learner)) {
        fh_survey_scheme.absorb(learner, round);
        return;
    }
    learner->found->sweeps += round->sweeps;
    learner->step_sweeps += round->sweeps;
    learner->stage.sweeps += round->sweeps;
    const double discoveries = (double)learner->stage.discoveries, passages = learner->stage.passages;
    for (int64_t r = 0; r < fh_learning_replicas(learner); r++)
        add_observations(learner, round->observed[r], round->visits);
    choose_shares(learner, round);
    if (learner->step != FH_SCHEME || learner->step_sweeps == round->sweeps ||
        (double)learner->stage.discoveries > discoveries ||
        (learner->stage.passages > passages && fh_window_covered(learner)))
        learner->last_progress = learner->found->sweeps;
    if (scheme_of(learner->options, learner->scales, learner->step)->absorb(learner, round))
        finish_step(learner);
    const bool limited =
        learner->step != FH_SURVEY && learner->step != FH_WARM_UP && learner->step != FH_LEARNED;
    if (limited && learner->found->sweeps >= fh_sweep_limit(learner))
        give_up(learner);
}

bool fh_learner_has_one_level(const fh_learner *learner)
{
    const fh_window visited = fh_visited_range(learner, 0);
    return learner->found->stuck_at != 0 && learner->options->sweep_limit == 0 &&
           visited.lowest == visited.highest && isfinite(learner->options->window.lowest);
}

void fh_learner_transfer(fh_file *file, fh_learner *learner)
{
    const size_t bins = (size_t)learner->state->bins.count;
    fh_stage *stage = &learner->stage;
    fh_file_number(file, "learner/windows", FH_INT64, &learner->moves);
    fh_file_real(file, "learner/step_sweeps", &learner->step_sweeps);
    fh_file_number(file, "learner/stage", FH_INT64, &stage->number);
    fh_file_number(file, "learner/stage_discoveries", FH_INT64, &stage->discoveries);
    fh_file_real(file, "learner/stage_sweeps", &stage->sweeps);
    fh_file_real(file, "learner/stage_passages", &stage->passages);
    fh_file_array(file, "learner/stage_visits", FH_DOUBLE, stage->visits, FH_SHAPE(bins), NULL);
    fh_file_array(file, "learner/total", FH_DOUBLE, learner->total,
                  FH_SHAPE(bins, sizeof(fh_bin_observations) / sizeof(double)), NULL);
    fh_file_later_real(file, "learner/last_progress", &learner->last_progress, learner->found->sweeps);
    if (fh_file_holds(file, "learner/proposals", true))
        fh_file_array(file, "learner/proposals", FH_DOUBLE, learner->proposals, FH_SHAPE(bins), NULL);
    if (fh_file_holds(file, "learner/blended", learner->kind->has_sublattices))
        fh_file_array(file, "learner/blended", FH_DOUBLE, &learner->blended, FH_SHAPE(2, FH_ZONES, FH_MOVES),
                      NULL);
    if (learner->spin->general)
        fh_file_array(file, "learner/achieved", FH_DOUBLE, &learner->achieved,
                      FH_SHAPE(2, FH_ZONES, FH_MOVES), NULL);
    if (fh_file_holds(file, "learner/stage_trips", true))
        fh_file_array(file, "learner/stage_trips", FH_DOUBLE, stage->trips, FH_SHAPE(FH_MAX_WINDOWS), NULL);
    if (scheme_of(learner->options, learner->scales, learner->step)->transfer)
        scheme_of(learner->options, learner->scales, learner->step)->transfer(file, learner);
}
