/* One round of a learning walk. */
#include "support.h"

/* S is far lower in the walker's bin than anywhere else, and the bin is much narrower than a move. */
static bool leaves_a_trap(double push)
{
    fh_model *model = model_of("q=3 sigma=0.5 size=4096");
    const double beta = fh_beta_scale(&model->scales);
    fh_status status = {0};
    fh_sampler sampler = {0};
    fh_microstate now = {.random = random_stream(1)};
    now.spin = random_spins(model, &now.random);
    assert_true(fh_sampler_attach(&sampler, model, (fh_dynamics){.update = FH_CLUSTER}, &now, &status));
    fh_ensemble ensemble = ensemble_on(model, (fh_window){-INFINITY, INFINITY}, FH_MAX_BINS);
    fh_state *state = &ensemble.whole;
    fh_state_make_canonical(state, beta);
    const int trap = fh_bin_of(state->bins, now.position);
    state->entropy[trap] -= 1e4;

    const fh_protocol protocol = {.sweeps = 4, .turning_points = {-INFINITY, INFINITY}, .push = push * beta};
    fh_walk_history history = {0};
    fh_observations *observed = FH_TAKE(&model->arena, fh_observations, 1);
    assert_true(
        fh_learning_walk(model, &ensemble, 0, &protocol, &sampler, &now, &history, observed, NULL, &status));
    fh_sampler_release(&sampler);
    fh_model_free(model);
    return fh_bin_of(state->bins, now.position) != trap;
}

TEST(a_pushed_walker_that_fails_every_test_is_moved_on)
{
    assert_true(leaves_a_trap(0.01));
}

TEST(a_walker_that_is_not_pushed_keeps_to_its_weights)
{
    assert_false(leaves_a_trap(0));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_pushed_walker_that_fails_every_test_is_moved_on),
                                       cmocka_unit_test(a_walker_that_is_not_pushed_keeps_to_its_weights)};
    return cmocka_run_group_tests_name("a learning walk", tests, NULL, NULL);
}
