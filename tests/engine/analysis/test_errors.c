/* The analysis, on made-up series whose answers are known. */
#include "support.h"

#include <gsl/gsl_cdf.h>

#include "analysis/fit.h"
#include "analysis/thermo.h"

typedef struct {
    fh_scales scales;
    fh_ensemble ensemble;
    fh_blocks blocks;
    fh_sample sample;
    fh_summary summary;
} series;

enum { DEVIATION = 40, MEAN = -2000 };

static double gaussian(fh_random *random)
{
    return gsl_cdf_ugaussian_Pinv(fh_random_uniform(random));
}

/* A canonical walk at T = 1 whose correlation falls by `memory` at each sweep. With `gap`, it also jumps at
 * random between two Gaussians that far apart. */
static series *analysed(fh_arena *arena, int sweeps, double memory, double gap)
{
    series *made = FH_TAKE(arena, series, 1);
    made->scales = (fh_scales){.q = 2,
                               .sites = 1000,
                               .ground_energy = -4000,
                               .hot_energy = -1000,
                               .hot_deviation = DEVIATION,
                               .site_coupling = 2};
    fh_ensemble_lay_bins(&made->ensemble, &made->scales, (fh_window){MEAN - 400, MEAN + 400}, 128, false);
    fh_ensemble_make_canonical(&made->ensemble, 1);
    fh_status status = {0};
    fh_blocks *blocks = &made->blocks;
    fh_blocks_plan(blocks, &made->ensemble, &made->scales, &(fh_extras){0}, 1);
    assert_true(fh_blocks_allocate(blocks, arena, &status));

    fh_random random = random_stream(1);
    fh_climb climb = fh_climb_start();
    fh_tally tally = {0};
    double x = gaussian(&random);
    for (int sweep = 1; sweep <= sweeps; sweep++) {
        x = memory * x + sqrt(1 - memory * memory) * gaussian(&random);
        const double energy = MEAN + DEVIATION * x + gap * (fh_random_below(&random, 2) - 0.5);
        fh_tally_add(&tally, &made->ensemble, (fh_measurement){.energy = energy, .weight = 1});
        fh_climb_follow(&climb, &made->ensemble, energy, &tally);
        tally.sweeps++;
        if (sweep % blocks->length == 0) {
            fh_blocks_put(blocks, blocks->filled, 0, &tally);
            fh_blocks_close(blocks);
            fh_tally_clear(&tally, blocks);
        }
    }
    fh_sample_init(&made->sample, &made->scales, &made->ensemble, blocks);
    assert_true(fh_summarise(&made->sample, &made->summary, &status));
    return made;
}

TEST(tau_eff_is_the_integrated_autocorrelation_time)
{
    const double memory = 0.9, tau = (1 + memory) / (1 - memory) / 2, temperature = 1;
    fh_arena arena = {0};
    fh_status status = {0};
    const series *made = analysed(&arena, 120 * 4096, memory, 0);
    fh_estimate row[FH_OBSERVABLES];
    assert_true(fh_thermodynamics(&made->sample, &temperature, 1, row, &status));
    assert_agrees(row[FH_ENERGY_TIME], tau);
    assert_agrees(row[FH_ENERGY], MEAN / 1000.0);
    assert_agrees(row[FH_SPECIFIC_HEAT], fh_square(DEVIATION) / 1000);
    assert_true(row[FH_ENERGY_TIME].error < 0.15 * tau);
    assert_int_equal(made->summary.warnings.count, 0);
    assert_true(isnan(made->summary.estimate[FH_INTERFACE_FREE_ENERGY].value));
    fh_arena_free(&arena);
}

TEST(a_series_that_is_too_short_for_its_memory_gets_warnings)
{
    fh_arena arena = {0};
    const fh_warnings *warnings = &analysed(&arena, 4096, 0.999, 0)->summary.warnings;
    bool trips = false, blocks = false;
    for (int n = 0; n < warnings->count; n++) {
        trips |= strstr(warnings->text[n], "too few round trips") != NULL;
        blocks |= strstr(warnings->text[n], "blocks too short") != NULL;
    }
    assert_true(trips && blocks);
    fh_arena_free(&arena);
}

/* Five deviations apart, the dip is 2 exp(-25/8) of the peaks. */
TEST(two_gaussians_give_their_dip_and_their_distance)
{
    fh_arena arena = {0};
    const fh_summary *summary = &analysed(&arena, 64 * 4096, 0, 5 * DEVIATION)->summary;
    assert_true(summary->between_peaks);
    assert_agrees(summary->estimate[FH_INTERFACE_FREE_ENERGY], 25.0 / 8 - log(2));
    assert_agrees(summary->estimate[FH_LATENT_HEAT], 5 * DEVIATION / 1000.0);
    assert_agrees(summary->estimate[FH_TC_EQUAL_HEIGHT], 1);
    /* Each sweep lies beyond a given peak with probability 1/4, so a round trip takes 8. */
    assert_close(summary->estimate[FH_TUNNELING_TIME].value, 2, 0.2);
    fh_arena_free(&arena);
}

TEST(a_straight_line_has_the_textbook_errors)
{
    const double design[] = {1, -1, 1, 0, 1, 1};
    fh_estimate y[] = {{1, 0.5}, {3.5, 0.5}, {3, 0.5}}, line[2];
    double chi_squared;
    fh_status status = {0};
    assert_true(fh_fit_linear(design, y, 3, 2, line, &chi_squared, &status));
    assert_close(line[0].value, 2.5, 1e-12);
    assert_close(line[0].error, 0.5 / sqrt(3), 1e-12);
    assert_close(line[1].value, 1, 1e-12);
    assert_close(line[1].error, 0.5 / sqrt(2), 1e-12);
    assert_close(chi_squared, 6, 1e-12);
    y[1].error = 0;
    assert_false(fh_fit_linear(design, y, 3, 2, line, &chi_squared, &status));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tau_eff_is_the_integrated_autocorrelation_time),
        cmocka_unit_test(a_series_that_is_too_short_for_its_memory_gets_warnings),
        cmocka_unit_test(two_gaussians_give_their_dip_and_their_distance),
        cmocka_unit_test(a_straight_line_has_the_textbook_errors)};
    return cmocka_run_group_tests_name("error bars", tests, NULL, NULL);
}
