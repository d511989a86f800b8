/* A rough beta(E) over all energies. Nothing is known yet, so each sweep runs at the temperature read from
 * the one before, pushed towards the other end. Learning begins with it, and results are checked against it.
 * A run that begins otherwise makes one apart, which leaves no trace in its weights or its sweeps. */
#include "learn/method.h"

/* In sweeps of each walker. */
static const double longest_survey = 10000, slow_passage = 500;

void fh_learner_request_survey(fh_learner *learner)
{
    learner->survey = (fh_survey){.under_way = learner->step == FH_SURVEY ||
                                               !fh_sees_all(&learner->ensemble, &learner->scales)};
    if (learner->survey.under_way)
        fh_survey_lay_bins(&learner->survey, &learner->scales);
}

bool fh_learner_surveys_apart(const fh_learner *learner)
{
    return learner->survey.under_way && learner->step != FH_SURVEY;
}

const fh_ensemble *fh_learner_ensemble(const fh_learner *learner)
{
    return fh_learner_surveys_apart(learner) ? &learner->survey.axis : &learner->ensemble;
}

double fh_survey_sweeps_left(const fh_learner *learner)
{
    const fh_learning_options *options = &learner->options;
    return fmin(longest_survey * (double)options->walkers,
                options->sweep_limit > 0 ? (double)options->sweep_limit : INFINITY) -
           learner->survey.sweeps;
}

/* A frozen system reads as colder than it is, so the push grows while passages are slow. Spins that trap
 * defects are never cooled, since the decay of those would look like a transition. */
static double plan(const fh_learner *learner, fh_protocol *protocol)
{
    const fh_scales *scales = &learner->scales;
    const double replicas = (double)fh_learner_replicas(learner), least_push = 0.02 * fh_beta_scale(scales);
    const double passage = learner->survey.sweeps / (replicas + learner->survey.passages);
    const double push =
        fmax(fh_largest_push(scales), least_push) * fh_square(fmax(1, passage / slow_passage));
    *protocol = (fh_protocol){.dynamics = {.update = FH_CLUSTER},
                              .turning_points = fh_turning_points((fh_window){-INFINITY, INFINITY}, scales),
                              .push = fmin(push, fh_coldest_beta(scales, 0)),
                              .follows_readings = true,
                              .only_heats = scales->spin.traps_defects,
                              .reading_interval = 1};
    return fmin(2 * FH_FEWEST_VISITS * replicas, fh_survey_sweeps_left(learner));
}

void fh_survey_absorb(fh_learner *learner, const fh_round *round)
{
    fh_survey *survey = &learner->survey;
    survey->sweeps += round->sweeps;
    for (int64_t w = 0; w < fh_learner_replicas(learner); w++) {
        survey->passages += round->observed[w]->passages;
        for (int k = 0; k < survey->axis.bins; k++) {
            survey->information[k] += round->observed[w]->bin[k].information;
            survey->readings[k] += round->observed[w]->bin[k].beta;
        }
    }
    const bool enough = fh_pushed_enough(learner, round->protocol, survey->sweeps, survey->passages);
    survey->complete = enough || survey->passages >= 2;
    survey->under_way = !enough && fh_survey_sweeps_left(learner) > 0;
    if (!survey->under_way)
        fh_smooth_readings(&survey->axis, &learner->scales, survey->readings, survey->information,
                           survey->beta);
}

static bool absorb(fh_learner *learner, const fh_round *round)
{
    (void)round;
    return !learner->survey.under_way;
}

const fh_method fh_first_survey = {NULL, plan, absorb};
