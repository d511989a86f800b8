/* Learning with no spins: a random walk over the levels of a made-up density of states. */
#include "support.h"

#include "ensemble/target.h"

enum { LEVELS = 200, LONGEST_STEP = 12, WALKERS = 4 };

/* Level n has the energy n - LEVELS. Its ln g is -INFINITY where there is no state. */
typedef struct {
    double entropy[LEVELS];
    double hindrance[LEVELS]; /* the share of the moves into and out of a level that is not even proposed */
} landscape;

/* Its slope falls to 0 at infinite temperature, near the top. */
static double smooth_entropy(double level)
{
    return 1.5 * level * (1 - level / (2 * 180));
}

static landscape smooth(void)
{
    landscape made = {0};
    for (int n = 0; n < LEVELS; n++)
        made.entropy[n] = smooth_entropy(n);
    return made;
}

/* As a cluster move does, this proposes a step that is canonical at beta(E), and then corrects for that. */
static double sweep(void *workspace, const fh_state *weights, fh_microstate *now)
{
    const landscape *made = workspace;
    const int from = (int)now->position + LEVELS,
              to = from + (int)fh_random_below(&now->random, 2 * LONGEST_STEP + 1) - LONGEST_STEP;
    if (to < 0 || to >= LEVELS ||
        fh_random_uniform(&now->random) < fmax(made->hindrance[from], made->hindrance[to]))
        return 0;
    const double energy = to - LEVELS,
                 beta = (fh_beta(weights, energy) + fh_beta(weights, now->position)) / 2;
    if (!(fh_random_uniform(&now->random) <
          exp(made->entropy[to] - made->entropy[from] - beta * (to - from))))
        return 0;
    now->proposal = energy;
    const double gain = fh_entropy(weights, now->position) - fh_entropy(weights, energy) + beta * (to - from);
    if (!fh_inside(weights->domain, energy) || !(fh_random_uniform(&now->random) < exp(gain)))
        return 0;
    now->position = energy;
    now->order = 1 - (double)to / LEVELS;
    return 1;
}

static void *new_thermometer(const fh_model *model, bool counts_transitions, fh_arena *arena)
{
    (void)model;
    (void)counts_transitions;
    (void)arena;
    return NULL;
}

/* It knows only the smooth part of the landscape, and reads 5% too cold. */
static fh_beta_reading read_temperature(void *thermometer, const void *energy, double guess)
{
    (void)thermometer;
    (void)guess;
    const double level = *(const double *)energy + LEVELS;
    return (fh_beta_reading){1.05 * (smooth_entropy(level + 0.5) - smooth_entropy(level - 0.5)), 1};
}

static void learn(fh_findings *found, landscape *made, fh_scheme_kind scheme, fh_target_kind target)
{
    fh_model model = {&(fh_spin){.new_thermometer = new_thermometer, .read_temperature = read_temperature},
                      .scales = {.spin = fh_potts_spin.traits(4),
                                 .sites = 100,
                                 .total_coupling = LEVELS,
                                 .ground_energy = -LEVELS,
                                 .hot_energy = -20,
                                 .hot_deviation = 10,
                                 .site_coupling = 4,
                                 .typical_coupling = 1,
                                 .level_spacing = 1,
                                 .strongest_site = LONGEST_STEP,
                                 .partners = 4}};
    model.scales.spin.hot_cost = 20.0 / LEVELS;
    const fh_sampler sampler = {&(fh_update){.sweep = sweep}, .workspace = made};
    fh_spec spec = spec_of("q=4 size=100 window=full");
    spec.learning.scheme = scheme;
    spec.learning.target = target;
    memset(found, 0, sizeof *found);
    fh_learner *learner = fh_learner_new(&spec.learning, &spec.model, &model.scales, found, &model.arena);
    fh_learner_begin(learner, NULL, 0);
    fh_learner_request_survey(learner);

    fh_microstate state[WALKERS];
    fh_walk_history history[WALKERS] = {0};
    fh_observations observed[WALKERS];
    const fh_observations *all[WALKERS];
    for (int w = 0; w < WALKERS; w++) {
        state[w] = (fh_microstate){
            .random = random_stream((uint64_t)w), .position = -20, .spin = &state[w].position};
        all[w] = &observed[w];
    }
    while (learner->step != FH_LEARNED) {
        const fh_protocol protocol = fh_learner_protocol(learner);
        fh_status status = {0};
        for (int w = 0; w < WALKERS; w++)
            assert_true(fh_learning_walk(&model, fh_learner_ensemble(learner), 0, &protocol, &sampler,
                                         &state[w], &history[w], &observed[w], NULL, &status));
        fh_learner_absorb(learner, &(fh_round){&protocol, .observed = all});
    }
    fh_arena_free(&model.arena);
    assert_true(found->converged);
}

/* ln of the histogram that the weights give, up to a constant. */
static double log_visits(const landscape *made, const fh_ensemble *ensemble, int level)
{
    return made->entropy[level] - fh_entropy(&ensemble->whole, level - LEVELS);
}

/* No level may get less than a third of what another gets, each in units of its target. */
static void assert_meets_target(const landscape *made, const fh_ensemble *ensemble)
{
    double lowest = INFINITY, highest = -INFINITY;
    for (int n = 0; n < ensemble->whole.bins.flat; n++)
        if (isfinite(made->entropy[n])) {
            assert_true(ensemble->target[n] > 0);
            lowest = fmin(lowest, log_visits(made, ensemble, n) - log(ensemble->target[n]));
            highest = fmax(highest, log_visits(made, ensemble, n) - log(ensemble->target[n]));
        }
    assert_close(highest - lowest, 0, log(3));
}

static void assert_learned_flat(landscape made, fh_scheme_kind scheme)
{
    fh_findings *found = malloc(sizeof *found);
    learn(found, &made, scheme, FH_FLAT);
    assert_meets_target(&made, &found->ensemble);
    for (int n = 0; n < found->ensemble.whole.bins.flat; n++)
        assert_true(found->ensemble.target[n] == 1 || !isfinite(made.entropy[n]));
    free(found);
}

TEST(a_smooth_landscape_by_each_scheme_that_needs_no_spins)
{
    for (fh_scheme_kind scheme = FH_AUTO; scheme <= FH_BERG; scheme++)
        assert_learned_flat(smooth(), scheme);
}

TEST(gaps)
{
    landscape made = smooth();
    for (int n = 0; n < 100; n++)
        made.entropy[n] = n % 20 > 0 && n % 20 < 8 ? -INFINITY : made.entropy[n];
    assert_learned_flat(made, FH_AUTO);
}

TEST(a_comb)
{
    landscape made = smooth();
    for (int n = 0; n < 100; n++)
        made.entropy[n] -= n % 4 * 0.7;
    assert_learned_flat(made, FH_AUTO);
}

TEST(a_barrier_that_the_thermometer_cannot_see)
{
    landscape made = smooth();
    for (int n = 0; n < LEVELS; n++)
        made.entropy[n] -= 15 * exp(-fh_square((n - 90) / 35.0));
    assert_learned_flat(made, FH_AUTO);
}

/* A full share would hold a walker for a thousand sweeps at a time. */
TEST(a_ground_state_that_is_rarely_proposed_is_reached_but_is_no_trap)
{
    landscape made = smooth();
    made.hindrance[0] = 0.995;
    made.entropy[0] -= 1;
    fh_findings *found = malloc(sizeof *found);
    learn(found, &made, FH_AUTO, FH_FLAT);
    assert_meets_target(&made, &found->ensemble);
    assert_true(log_visits(&made, &found->ensemble, 0) < log_visits(&made, &found->ensemble, 100) - log(3));
    free(found);
}

TEST(every_target_is_met)
{
    landscape made = smooth();
    fh_findings *found = malloc(sizeof *found);
    for (fh_target_kind target = 0; target < FH_TARGETS; target++) {
        if (fh_targets[target]->tempers) /* it aims for no histogram */
            continue;
        learn(found, &made, FH_AUTO, target);
        assert_meets_target(&made, &found->ensemble);
    }
    free(found);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_smooth_landscape_by_each_scheme_that_needs_no_spins),
        cmocka_unit_test(gaps),
        cmocka_unit_test(a_comb),
        cmocka_unit_test(a_barrier_that_the_thermometer_cannot_see),
        cmocka_unit_test(a_ground_state_that_is_rarely_proposed_is_reached_but_is_no_trap),
        cmocka_unit_test(every_target_is_met)};
    return cmocka_run_group_tests_name("made-up landscapes", tests, NULL, NULL);
}
