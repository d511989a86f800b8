/* A rough beta(E) over all energies. Nothing is known yet, so each sweep runs at the temperature read from
 * the one before, pushed towards the other end. Learning begins with it, and results are checked against it.
 * A run that begins otherwise makes one apart, which leaves no trace in its weights or its sweeps. */
#include "learn/survey.h"

#include "learn/slopes.h"
#include "learn/window.h"

/* In sweeps of each walker. */
static const double longest_survey = 10000, slow_passage = 500;

/* Readings mean little within a few flips of the ground state, and no push gets past infinite temperature. */
fh_window fh_turning_points(fh_window window, const fh_scales *scales)
{
    const double margin = FH_TURNING_MARGIN * fh_window_length(window, scales), flips = 1.5;
    return (fh_window){fmax(fh_reachable(window, scales).lowest + margin,
                            scales->ground_energy + fmax(margin, flips * scales->site_coupling)),
                       fmin(window.highest - margin, scales->hot_energy - scales->hot_deviation)};
}

/* Each walker should go both ways, and small lattices can afford to do so many times. */
bool fh_pushed_enough(const fh_learner *learner, const fh_protocol *protocol, double sweeps, double passages)
{
    const double fewest_passages = fmax(8, 2 * (double)learner->options->walkers);
    return (passages >= fewest_passages ||
            protocol->turning_points.highest <= protocol->turning_points.lowest) &&
           sweeps * fh_sweep_work(learner->scales) >= FH_CHEAP_WORK;
}

static double sweeps_left(const fh_learner *learner)
{
    const fh_learning_options *options = learner->options;
    return fmin(longest_survey * (double)options->walkers,
                options->sweep_limit > 0 ? (double)options->sweep_limit : INFINITY) -
           learner->found->survey.sweeps;
}

/* A frozen system reads as colder than it is, so the push grows while passages are slow. Spins that trap
 * defects are never cooled, since the decay of those would look like a transition. */
static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    const fh_scales *scales = learner->scales;
    const double replicas = (double)fh_learning_replicas(learner), least_push = 0.02 * fh_beta_scale(scales);
    const double passage = learner->found->survey.sweeps / (replicas + learner->found->survey.passages);
    const double push =
        fmax(fh_largest_push(scales), least_push) * fh_square(fmax(1, passage / slow_passage));
    *protocol = (fh_protocol){.dynamics = {.update = FH_CLUSTER},
                              .turning_points = fh_turning_points((fh_window){-INFINITY, INFINITY}, scales),
                              .push = fmin(push, fh_coldest_of_all(scales)),
                              .follows_readings = true,
                              .only_heats = scales->spin.traps_defects,
                              .reading_interval = 1};
    return fmin(2 * FH_FEWEST_VISITS * replicas, sweeps_left(learner));
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    fh_survey *survey = &learner->found->survey;
    survey->sweeps += round->sweeps;
    for (int64_t w = 0; w < fh_learning_replicas(learner); w++) {
        survey->passages += round->observed[w]->passages;
        for (int k = 0; k < survey->bins.count; k++) {
            survey->information[k] += round->observed[w]->bin[k].information;
            survey->readings[k] += round->observed[w]->bin[k].beta;
        }
    }
    const bool enough = fh_pushed_enough(learner, round->protocol, survey->sweeps, survey->passages);
    const fh_window ends = round->protocol->turning_points;
    survey->complete = enough || survey->passages >= 2 || ends.highest <= ends.lowest;
    survey->under_way = !enough && sweeps_left(learner) > 0;
    if (!survey->under_way)
        fh_smooth_readings(survey->bins, learner->scales, survey->readings, survey->information,
                           survey->beta);
    return !survey->under_way;
}

const fh_scheme fh_survey_scheme = {.plan = plan, .absorb = absorb};
