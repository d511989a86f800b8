#include "support.h"

#include "ensemble/spectrum.h"

TEST(passages_are_the_climbs_that_a_plain_count_finds)
{
    const fh_state state = {.bins = {0, 1, .count = FH_LEVELS}};
    fh_random random = random_stream(1);
    fh_climb climb = fh_climb_start();
    fh_tally tally = {0};
    int level[3000] = {FH_LEVELS / 2};
    for (size_t t = 0; t < FH_COUNT(level); t++) {
        if (t > 0)
            level[t] = (int)fh_clamp(level[t - 1] + (int)fh_random_below(&random, 9) - 4, 0, FH_LEVELS - 1);
        fh_climb_follow(&climb, state.bins, level[t] + 0.5, &tally);
    }
    for (int low = 0; low < FH_LEVELS; low++)
        for (int high = low + 1; high < FH_LEVELS; high++) {
            int climbs = 0;
            bool was_low = false;
            for (size_t t = 0; t < FH_COUNT(level); t++) {
                climbs += was_low && level[t] >= high;
                was_low = level[t] <= low || (was_low && level[t] < high);
            }
            assert_close(tally.passages[low][high], climbs, 0);
        }
}

/* A Gaussian density of states, tallied on a fine grid under weights that are somewhat wrong. At any beta the
 * canonical variance is then exactly that of the Gaussian. */
static double variance_error(int bins)
{
    const double deviation = 30, beta = 0.1;
    const fh_scales scales = {.spin.states = 2, .sites = 1000};
    fh_state state = {.bins = {-400, 600.0 / bins, .count = bins}};
    for (int k = 0; k < bins; k++) {
        state.entropy[k] = -0.45 * fh_square(fh_bin_centre(state.bins, k) / deviation);
        state.slope[k] = -0.9 * fh_bin_centre(state.bins, k) / fh_square(deviation);
    }
    fh_tally tally = {0};
    for (int step = 0; step < 60000; step++) {
        const double energy = -400 + (step + 0.5) / 100;
        const double weight = exp(-fh_square(energy / deviation) / 2 - fh_entropy(&state, energy));
        fh_tally_add(&tally, state.bins, (fh_measurement){.energy = energy, .weight = weight});
    }
    fh_spectrum spectrum;
    fh_spectrum_from_tally(&spectrum, &tally, &state, &scales);
    return fh_canonical(&spectrum, beta).variance / fh_square(deviation) - 1;
}

/* Counting at the centres of the bins would be off by 2% and 0.5%. */
TEST(reweighting_does_not_feel_the_width_of_the_bins)
{
    assert_close(variance_error(40), 0, 1e-4);
    assert_close(variance_error(80), 0, 1e-5);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(passages_are_the_climbs_that_a_plain_count_finds),
                                       cmocka_unit_test(reweighting_does_not_feel_the_width_of_the_bins)};
    return cmocka_run_group_tests_name("tallies", tests, NULL, NULL);
}
