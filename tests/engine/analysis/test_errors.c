/* The analysis, on made-up series whose answers are known. */
#include "support.h"

#include <gsl/gsl_cdf.h>

#include "analysis/autocorrelation.h"
#include "analysis/coverage.h"
#include "analysis/fit.h"
#include "analysis/thermo.h"
#include "analysis/times.h"
#include "ensemble/ensemble.h"

typedef struct {
    fh_scales scales;
    fh_ensemble ensemble;
    fh_blocks blocks;
    fh_binned binned;
    fh_sample sample;
    fh_summary summary;
} series;

enum { DEVIATION = 40, MEAN = -2000 };

static double gaussian(fh_random *random)
{
    return gsl_cdf_ugaussian_Pinv(fh_random_uniform(random));
}

/* A canonical walk at T = 1. Its correlation falls by `memory` at each sweep, except in a `slow_share` of the
 * variance, where it falls by `slow_memory`. With `gap`, it also jumps at random between two Gaussians. */
typedef struct {
    int sweeps;
    double memory, slow_memory, slow_share, gap;
    double level_spacing; /* or 0; the bins know nothing of it */
    bool without_binning;
} walk;

static double relaxed(double x, double memory, fh_random *random)
{
    return memory * x + sqrt(1 - memory * memory) * gaussian(random);
}

static double integrated_time(double memory)
{
    return (1 + memory) / (1 - memory) / 2;
}

static series *analysed(fh_arena *arena, walk plan)
{
    series *made = FH_TAKE(arena, series, 1);
    made->scales = (fh_scales){.spin = fh_potts_spin.traits(2),
                               .sites = 1000,
                               .total_coupling = 4000,
                               .ground_energy = -4000,
                               .hot_energy = -1000,
                               .hot_deviation = DEVIATION,
                               .site_coupling = 2};
    fh_ensemble_lay_bins(&made->ensemble, &made->scales, (fh_window){MEAN - 400, MEAN + 400}, 128, false);
    fh_state_make_canonical(&made->ensemble.whole, 1);
    fh_status status = {0};
    fh_blocks *blocks = &made->blocks;
    *blocks = fh_blocks_plan(&made->ensemble, &made->scales, &(fh_byproducts){0}, 1);
    assert_true(fh_blocks_allocate(blocks, arena, &status));

    fh_random random = random_stream(1);
    fh_climb climb = fh_climb_start();
    fh_tally tally = {0};
    made->binned.plan = fh_binning_plan_for(&made->ensemble, &made->scales, 16);
    fh_reweighting *table = fh_reweighting_new(&made->binned.plan, &made->ensemble.whole);
    fh_binning *binning = FH_TAKE(arena, fh_binning, 1);
    double fast = gaussian(&random), slow = gaussian(&random);
    for (int sweep = 1; sweep <= plan.sweeps; sweep++) {
        fast = relaxed(fast, plan.memory, &random);
        slow = relaxed(slow, plan.slow_memory, &random);
        const double x = sqrt(1 - plan.slow_share) * fast + sqrt(plan.slow_share) * slow;
        double energy = MEAN + DEVIATION * x + plan.gap * (fh_random_below(&random, 2) - 0.5);
        if (plan.level_spacing > 0)
            energy = plan.level_spacing * round(energy / plan.level_spacing);
        fh_tally_add(&tally, made->ensemble.whole.bins, (fh_measurement){.energy = energy, .weight = 1});
        fh_climb_follow(&climb, made->ensemble.whole.bins, energy, &tally);
        fh_binning_add(binning, &made->ensemble.whole, (fh_measurement){.energy = energy, .weight = 1});
        if (sweep % made->binned.plan.shortest_block == 0)
            fh_binning_close_block(binning, &made->ensemble.whole, table);
        tally.sweeps++;
        if (sweep % blocks->length == 0) {
            fh_blocks_put(blocks, blocks->filled, 0, &tally);
            fh_blocks_close(blocks);
            fh_tally_clear(&tally, blocks);
        }
    }
    fh_sample_init(&made->sample, &made->scales, &made->ensemble, blocks);
    fh_binned_gather(&made->binned, &(const fh_binning *){binning}, 1);
    made->sample.binned = plan.without_binning ? NULL : &made->binned;
    free(table);
    assert_true(fh_summarise(&made->sample, &made->summary, &status));
    return made;
}

TEST(tau_eff_is_the_integrated_autocorrelation_time)
{
    const double memory = 0.9, tau = integrated_time(memory), temperature = 1;
    fh_arena arena = {0};
    fh_status status = {0};
    const series *made = analysed(&arena, (walk){120 * 4096, .memory = memory});
    fh_estimate row[FH_OBSERVABLES];
    assert_true(fh_thermodynamics(&made->sample, &temperature, 1, row, &status));
    assert_agrees(row[FH_ENERGY_TIME], tau);
    assert_agrees(row[FH_ENERGY], MEAN / 1000.0);
    assert_agrees(row[FH_SPECIFIC_HEAT], fh_square(DEVIATION) / 1000);
    assert_true(row[FH_ENERGY_TIME].error < 0.03 * tau);
    assert_true(isnan(fh_cut_at(&made->sample, 1)) && made->summary.round_trips > 1000);
    assert_true(isnan(made->summary.estimate[FH_INTERFACE_FREE_ENERGY].value));
    fh_arena_free(&arena);
}

TEST(without_binning_tau_eff_comes_from_the_jackknife)
{
    fh_arena arena = {0};
    const series *made = analysed(&arena, (walk){120 * 4096, .memory = 0.9, .without_binning = true});
    const fh_estimate time = made->summary.estimate[FH_TAU_EFF];
    assert_agrees(time, integrated_time(0.9));
    assert_close(time.error / time.value, sqrt(2.0 / 119), 1e-12);
    fh_arena_free(&arena);
}

/* Half of the time lies in a hundredth of the variance, which a cut at six times the rest would miss. */
TEST(tau_eff_includes_a_slow_tail)
{
    const walk plan = {1 << 21, .memory = 0.6, .slow_memory = 0.995, .slow_share = 0.01};
    const double tau = 0.99 * integrated_time(plan.memory) + 0.01 * integrated_time(plan.slow_memory);
    fh_arena arena = {0};
    const fh_estimate time = analysed(&arena, plan)->summary.estimate[FH_TAU_EFF];
    assert_agrees(time, tau);
    assert_true(time.error < 0.07 * tau);
    fh_arena_free(&arena);
}

/* Independent Gaussian samples, reweighted by t deviations, have tau_eff = (1 + t^2) exp(t^2)/2. */
TEST(tau_eff_follows_the_temperature)
{
    fh_arena arena = {0};
    fh_status status = {0};
    const series *made = analysed(&arena, (walk){.sweeps = 1 << 19});
    for (int n = -3; n <= 3; n++) {
        const double t = 0.23 * n, temperature = 1 / (1 + t / DEVIATION);
        fh_estimate row[FH_OBSERVABLES];
        assert_true(fh_thermodynamics(&made->sample, &temperature, 1, row, &status));
        assert_agrees(row[FH_ENERGY_TIME], (1 + t * t) * exp(t * t) / 2);
        assert_true(row[FH_ENERGY_TIME].error < 0.02 * row[FH_ENERGY_TIME].value);
    }
    fh_arena_free(&arena);
}

TEST(a_series_that_is_too_short_for_its_memory_shows_that)
{
    fh_arena arena = {0};
    const fh_summary *summary = &analysed(&arena, (walk){4096, .memory = 0.999})->summary;
    assert_true(summary->round_trips < 20 && 128 * summary->estimate[FH_TAU_EFF].value > 4096);
    fh_arena_free(&arena);
}

/* Five deviations apart, the dip is 2 exp(-25/8) of the peaks. */
TEST(two_gaussians_give_their_dip_and_their_distance)
{
    fh_arena arena = {0};
    const fh_summary *summary = &analysed(&arena, (walk){64 * 4096, .gap = 5 * DEVIATION})->summary;
    assert_true(summary->between_peaks);
    assert_agrees(summary->estimate[FH_INTERFACE_FREE_ENERGY], 25.0 / 8 - log(2));
    assert_agrees(summary->estimate[FH_LATENT_HEAT], 5 * DEVIATION / 1000.0);
    assert_agrees(summary->estimate[FH_TC_EQUAL_HEIGHT], 1);
    /* Each sweep lies beyond a given peak with probability 1/4, so a round trip takes 8. */
    assert_close(summary->estimate[FH_TUNNELING_TIME].value, 2, 0.2);
    fh_arena_free(&arena);
}

/* The bins are 6.25 wide, and hold one level or two. */
TEST(levels_that_beat_against_the_bins_do_not_move_the_peaks)
{
    fh_arena arena = {0};
    const fh_summary *summary =
        &analysed(&arena, (walk){64 * 4096, .gap = 5 * DEVIATION, .level_spacing = 5.5})->summary;
    assert_agrees(summary->estimate[FH_INTERFACE_FREE_ENERGY], 25.0 / 8 - log(2));
    assert_agrees(summary->estimate[FH_LATENT_HEAT], 5 * DEVIATION / 1000.0);
    assert_true(summary->estimate[FH_LATENT_HEAT].error < 0.002);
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
    assert_false(fh_fit_linear((const double[]){1, 2, 1, 2, 1, 2}, y, 3, 2, line, &chi_squared, &status));
}

TEST(one_window_that_nobody_crosses_is_found)
{
    fh_arena arena = {0};
    series *made = analysed(&arena, (walk){4096, .memory = 0.9});
    double even[FH_MAX_BINS];
    for (int k = 0; k < made->ensemble.whole.bins.count; k++)
        even[k] = 1;
    fh_windows_place(&made->ensemble, &made->scales, 5, even);

    memset(made->sample.total.passages, 0, sizeof made->sample.total.passages);
    for (int middle = 2; middle < 50; middle *= 20) {
        for (int w = 0; w < 5; w++)
            made->sample.total.window[FH_WINDOW_TRIPS][w] = w == 2 ? middle : 100;
        const fh_crossings found = fh_crossings_between(&made->sample, (fh_window){MEAN - 300, MEAN + 300});
        assert_true(found.least == middle && found.median == 100);
        assert_close(found.energy, MEAN, 80);
    }
    fh_arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_window_that_nobody_crosses_is_found),
        cmocka_unit_test(tau_eff_is_the_integrated_autocorrelation_time),
        cmocka_unit_test(without_binning_tau_eff_comes_from_the_jackknife),
        cmocka_unit_test(tau_eff_includes_a_slow_tail),
        cmocka_unit_test(tau_eff_follows_the_temperature),
        cmocka_unit_test(a_series_that_is_too_short_for_its_memory_shows_that),
        cmocka_unit_test(two_gaussians_give_their_dip_and_their_distance),
        cmocka_unit_test(levels_that_beat_against_the_bins_do_not_move_the_peaks),
        cmocka_unit_test(a_straight_line_has_the_textbook_errors)};
    return cmocka_run_group_tests_name("error bars", tests, NULL, NULL);
}
