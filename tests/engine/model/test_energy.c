#include "support.h"

#include "potts/coarse_energy.h"
#include "potts/thermometer.h"

static const char *const models[] = {"q=2 sigma=0.5 size=4",
                                     "q=3 sigma=0.2 size=257",
                                     "q=6 sigma=0.9 size=512",
                                     "q=64 sigma=1.5 size=101",
                                     "q=4 sigma=0.7 lattice=square size=11",
                                     "q=3 sigma=1 lattice=cubic size=6",
                                     "q=5 sigma=0.7 lattice=square size=32",
                                     "q=3 size=77",
                                     "q=2 lattice=square size=2",
                                     "q=7 lattice=square size=19",
                                     "q=30 lattice=square size=19 boundary=helical",
                                     "q=3 lattice=cubic size=7",
                                     "q=3 lattice=cubic size=5 boundary=helical",
                                     "q=3 lattice=triangular size=9x11",
                                     "q=2 lattice=triangular size=2",
                                     "q=255 lattice=honeycomb size=7",
                                     "q=4 lattice=honeycomb size=40x3 boundary=open",
                                     "q=3 lattice=cubic size=9x8x3 boundary=open",
                                     "q=3 graph"};

TEST(the_energy_is_the_sum_over_pairs_and_never_below_the_ground_state)
{
    fh_random random = random_stream(1);
    for (size_t n = 0; n < FH_COUNT(models); n++) {
        fh_model *model = model_of(models[n]);
        const fh_meter *meter = meter_for(model);
        uint8_t *spin = fh_spins_new(model, &model->arena);
        const double ground = model->scales.ground_energy;
        assert_true(fh_potts_spin.measure(meter, spin).energy == ground);
        assert_close(fh_order_of(model, spin), 1, 1e-15);
        for (uint32_t length = 1; length <= 256; length *= 4) {
            fill_spins(model, &random, length, spin);
            const double energy = fh_potts_spin.measure(meter, spin).energy;
            assert_close(energy, direct_energy(model, spin),
                         model->kind->index == FH_LONG_RANGE ? -1e-6 * ground : 0);
            assert_true(energy >= ground);
        }
        fh_model_free(model);
    }
}

TEST(local_fields_are_the_sums_over_partners)
{
    fh_random random = random_stream(2);
    for (size_t n = 0; n < FH_COUNT(models); n++) {
        fh_model *model = model_of(models[n]);
        const fh_potts_pairs *pairs = fh_potts_on[model->kind->index];
        const fh_fields fields = fh_thermometer_new(model, pairs, true, &model->arena)->fields;
        uint8_t *spin = fh_spins_new(model, &model->arena);
        fill_spins(model, &random, 2, spin);
        pairs->fields(&fields, spin);
        for (uint32_t i = 0; i < model->sites; i += 3) {
            double field[FH_MAX_STATES] = {0};
            for (uint32_t j = 0; j < model->sites; j++)
                field[spin[j]] += j == i ? 0 : coupling_between(model, i, j);
            for (size_t state = 0; state < (size_t)model->q; state++)
                assert_close(fields.field[state * fields.stride + i] * model->field_unit, field[state],
                             2e-6 * model->scales.strongest_site);
        }
        fh_model_free(model);
    }
}

/* The reference is the literal update's energy, by a transform in double precision. */
static void assert_bound(const char *words)
{
    fh_random random = random_stream(3);
    fh_model *model = model_of(words);
    fh_microstate literal = {.spin = fh_spins_new(model, &model->arena)};
    fh_sampler sampler = {0};
    for (uint32_t length = 1; length <= 10000; length *= 100) {
        fill_spins(model, &random, length, literal.spin);
        assert_true(fh_sampler_attach(&sampler, model, (fh_dynamics){.update = FH_LITERAL}, &literal,
                                      &(fh_status){0}));
        assert_close(fh_potts_spin.measure(meter_for(model), literal.spin).energy, literal.position,
                     -1e-6 * model->scales.ground_energy);
    }
    fh_sampler_release(&sampler);
    fh_model_free(model);
}

TEST(single_precision_keeps_its_bound_on_large_lattices)
{
    assert_bound("q=3 sigma=0.5 size=65536");
    assert_bound("q=4 sigma=0.5 lattice=square size=128");
    assert_bound("q=2 sigma=0.5 lattice=cubic size=32");
}

TEST(the_coarse_energy_stays_well_within_its_margin_at_all_temperatures)
{
    static const char *const steered[] = {"q=3 sigma=0.5 size=2048",
                                          "q=6 sigma=0.9 size=1009",
                                          "q=2 sigma=0.1 size=20000",
                                          "q=2 sigma=0.9 size=20000",
                                          "q=6 sigma=1.2 lattice=square size=64",
                                          "q=2 sigma=0.3 lattice=square size=84"};
    for (size_t n = 0; n < FH_COUNT(steered); n++) {
        fh_model *model = model_of(steered[n]);
        const fh_coarse_meter coarse = fh_coarse_meter_new(model, &model->arena);
        fh_microstate state = {.random = random_stream(n), .spin = fh_spins_new(model, &model->arena)};
        fh_sampler sampler = {0};
        uint32_t population[FH_MAX_STATES];
        assert_close(fh_coarse_energy(&coarse, state.spin, population), model->scales.ground_energy, 1e-6);
        assert_true(
            fh_sampler_attach(&sampler, model, (fh_dynamics){.update = FH_CLUSTER}, &state, &(fh_status){0}));
        for (int sweep = 0; sweep < 100; sweep++) {
            fh_sampler_sweep_canonical(&sampler, fh_beta_scale(&model->scales) * (2 - sweep / 60.0), &state);
            assert_close(fh_coarse_energy(&coarse, state.spin, population), state.position,
                         fh_axes[FH_BY_COARSE_ENERGY]->margin(model) / 2);
        }
        fh_sampler_release(&sampler);
        fh_model_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_energy_is_the_sum_over_pairs_and_never_below_the_ground_state),
        cmocka_unit_test(local_fields_are_the_sums_over_partners),
        cmocka_unit_test(single_precision_keeps_its_bound_on_large_lattices),
        cmocka_unit_test(the_coarse_energy_stays_well_within_its_margin_at_all_temperatures)};
    return cmocka_run_group_tests_name("energy", tests, NULL, NULL);
}
