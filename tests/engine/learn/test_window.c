/* The window that learning asks for. */
#include "support.h"

#include "learn/window.h"

/* Two phases at x = -1 and 1, on a window that cuts the second at about e^-7. */
static double needed_growth(double error_of_last_slope)
{
    fh_model *model = model_of("q=10 lattice=square size=256");
    fh_findings *found = FH_TAKE(&model->arena, fh_findings, 1);
    fh_state *state = &found->ensemble.whole;
    const fh_learning_options options = {0};
    const fh_learner *learner =
        FH_KEEP(&model->arena, fh_learner, &options, &model->scales, found, state, .step = FH_DRIVE);
    const double centre = -1.3 * model->sites, half = 0.3 * model->sites, barrier = 60;
    const fh_window window = {centre - 1.4 * half, centre + 1.16 * half};
    fh_ensemble_lay_bins(&found->ensemble, &model->scales, window, 256, false);
    for (int k = 0; k < state->bins.count; k++) {
        const double energy = fh_bin_centre(state->bins, k), x = (energy - centre) / half;
        state->entropy[k] = 1.4 * energy - barrier * fh_square(x * x - 1);
        state->slope[k] = 1.4 - 4 * barrier * x * (x * x - 1) / half;
    }
    state->slope[state->bins.count - 1] += error_of_last_slope;
    const double growth =
        (fh_window_needed(learner, FH_DEPTH).highest - window.highest) / (window.highest - window.lowest);
    fh_model_free(model);
    return growth;
}

TEST(a_wrong_slope_at_the_edge_does_not_blow_the_window_up)
{
    const double right = needed_growth(0);
    assert_true(right > 0.01 && right < 0.05);
    assert_close(needed_growth(0.01), right, 0.02);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_wrong_slope_at_the_edge_does_not_blow_the_window_up)};
    return cmocka_run_group_tests_name("the window", tests, NULL, NULL);
}
