/* Every kind of spin. */
#include "support.h"

static const char *const models[] = {"q=3 sigma=0.5 size=500",
                                     "q=7 lattice=square size=20",
                                     "spin=vector components=2 sigma=0.5 size=500",
                                     "spin=vector components=5 lattice=honeycomb size=15 boundary=open",
                                     "spin=nematic lattice=cubic size=9",
                                     "spin=clock q=5 sigma=0.5 size=500 field=0.3",
                                     "spin=blume-capel lattice=kagome size=14 anisotropy=0.5",
                                     "spin=table lattice=square size=22",
                                     "spin=vector lattice=bcc size=6 field=1 anisotropy=2"};

TEST(every_kind_of_spin_has_models_here)
{
    bool seen[FH_SPINS] = {false};
    for (size_t n = 0; n < FH_COUNT(models); n++)
        seen[spec_of(models[n]).model.spin] = true;
    for (int kind = 0; kind < FH_SPINS; kind++)
        assert_true(seen[kind]);
}

TEST(aligned_spins_have_the_lowest_energy_and_random_ones_that_of_infinite_temperature)
{
    enum { SAMPLES = 400 };
    for (size_t n = 0; n < FH_COUNT(models); n++) {
        fh_model *model = model_of(models[n]);
        const fh_spin *spin = model->spin;
        void *meter = meter_for(model), *spins = spin->new_aligned(model, &model->arena);
        fh_random random = random_stream(n);
        double energy[SAMPLES];
        for (int s = 0; s < SAMPLES; s++) {
            spin->randomise(model, spins, &random);
            assert_true(spin->valid(model->q, spins, model->sites));
            energy[s] = spin->measure(meter, spins).energy;
        }
        const fh_estimate mean = mean_of(energy, SAMPLES);
        assert_agrees(mean, model->scales.hot_energy);
        assert_close(mean.error * sqrt(SAMPLES) / model->scales.hot_deviation, 1,
                     STANDARD_ERRORS / sqrt(2 * SAMPLES));

        spin->align(model, spins);
        const fh_macrostate ground = spin->measure(meter, spins);
        assert_close(ground.energy / model->scales.ground_energy, 1,
                     model->spin == &fh_potts_spin ? 0 : 1e-6);
        assert_close(ground.order, 1, model->spin == &fh_potts_spin ? 0 : 1e-6);
        memset(spins, 0xff, fh_configuration_bytes(model));
        assert_false(spin->valid(model->q, spins, model->sites));
        fh_model_free(model);
    }
}

TEST(the_moves_of_canonical_configurations_tell_their_temperature)
{
    enum { READINGS = 200 };
    for (size_t n = 0; n < FH_COUNT(models); n++) {
        fh_model *model = model_of(models[n]);
        const double beta = 0.7 * fh_beta_scale(&model->scales);
        const fh_spin *spin = model->spin;
        void *thermometer = spin->new_thermometer(model, false, &model->arena);
        fh_microstate now = {.random = random_stream(n), .spin = spin->new_aligned(model, &model->arena)};
        fh_sampler sampler = {0};
        fh_status status = {0};
        assert_true(fh_sampler_attach(&sampler, model, (fh_dynamics){.update = FH_CLUSTER}, &now, &status));
        double reading[READINGS];
        for (int r = -10; r < READINGS; r++) {
            for (int sweep = 0; sweep < 8; sweep++)
                fh_sampler_sweep_canonical(&sampler, beta, &now);
            reading[FH_MAX(r, 0)] = spin->read_temperature(thermometer, now.spin, 1.1 * beta).beta;
        }
        const fh_estimate mean = mean_of(reading, READINGS);
        assert_agrees(mean, beta);
        assert_true(mean.error < 0.015 * beta);
        fh_sampler_release(&sampler);
        fh_model_free(model);
    }
}

TEST(continuous_spins_keep_their_length)
{
    fh_model *model = model_of("spin=vector components=4 size=5");
    for (fh_update_kind update = FH_CLUSTER; update <= FH_SINGLE; update++) {
        fh_microstate now = {.random = random_stream(update)};
        now.spin = random_spins(model, &now.random);
        fh_sampler sampler = {0};
        fh_status status = {0};
        assert_true(fh_sampler_attach(&sampler, model, (fh_dynamics){.update = update}, &now, &status));
        for (int sweep = 0; sweep < 100000; sweep++)
            fh_sampler_sweep_canonical(&sampler, 2, &now);
        assert_true(model->spin->valid(model->q, now.spin, model->sites));
        fh_sampler_release(&sampler);
    }
    fh_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_spin_has_models_here),
        cmocka_unit_test(aligned_spins_have_the_lowest_energy_and_random_ones_that_of_infinite_temperature),
        cmocka_unit_test(the_moves_of_canonical_configurations_tell_their_temperature),
        cmocka_unit_test(continuous_spins_keep_their_length)};
    return cmocka_run_group_tests_name("spins", tests, NULL, NULL);
}
