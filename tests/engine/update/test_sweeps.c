/* Sweeps of lattices that span several vectors, chunks and alias tables. */
#include "support.h"
#include "update/attempts.h"

static const char *const models[] = {
    "q=3 sigma=0.5 size=2311",
    "q=6 sigma=0.9 size=64",
    "q=6 sigma=0.4 size=1024",
    "q=5 sigma=0.8 lattice=square size=35",
    "q=2 sigma=1 lattice=cubic size=7",
    "q=10 lattice=square size=37",
    "q=40 lattice=square size=33 boundary=helical",
    "q=3 lattice=cubic size=11",
    "q=4 sigma=1 lattice=square size=36",
    "q=8 lattice=triangular size=70x19",
    "q=3 lattice=honeycomb size=25 boundary=open",
    "q=5 lattice=square size=32",
    "q=7 lattice=square size=20 random_bonds=1,3",
    "spin=clock q=12 lattice=square size=16",
    "q=3 graph",
    "spin=vector components=2 sigma=0.5 size=1111",
    "spin=vector sigma=1 lattice=square size=13",
    "spin=vector components=8 lattice=triangular size=37x31 boundary=open",
    "spin=nematic lattice=cubic size=11",
    "spin=nematic graph",
    "q=3 lattice=square size=37 field=0.1 random_fields=-0.3,0.2",
    "q=3 sigma=0.5 size=300 field=-0.1",
    "q=3 lattice=cubic size=6 j=-1",
    "spin=clock q=6 lattice=kagome size=9 field=0.2",
    "spin=clock q=20 sigma=0.5 size=131",
    "spin=blume-capel lattice=triangular size=37x9 boundary=open anisotropy=2",
    "spin=blume-capel sigma=0.5 lattice=square size=13 field=0.1 anisotropy=3",
    "spin=vector lattice=fcc size=3 j=-1 field=0.5 anisotropy=0.3",
    "spin=vector components=2 sigma=0.5 size=200 field=0.3"};

/* Leaves the state's spins in the model's arena. */
static fh_microstate after_sweeps(fh_model *model, fh_dynamics dynamics)
{
    fh_status status = {0};
    fh_sampler sampler = {0};
    fh_microstate now = {.random = random_stream(5)};
    now.spin = random_spins(model, &now.random);
    assert_true(fh_sampler_attach(&sampler, model, dynamics, &now, &status));
    fh_ensemble ensemble =
        ensemble_on(model, (fh_window){-INFINITY, INFINITY},
                    16); /* with the weights of a fixed temperature, but not marked as canonical */
    fh_state *state = &ensemble.whole;
    fh_state_make_canonical(state, fh_beta_scale(&model->scales));
    state->temperature = 0;
    assert_true(fh_sampler_prepare(&sampler, &ensemble, &status));
    for (int sweep = 0; sweep < 8; sweep++)
        fh_sampler_sweep(&sampler, state, &now);
    fh_sampler_release(&sampler);
    return now;
}

static void assert_one_trajectory(const char *words, fh_dynamics dynamics)
{
    fh_model *model = model_of(words);
    model->isa = FH_PORTABLE;
    const fh_microstate reference = after_sweeps(model, dynamics);
    for (model->isa = FH_AVX2; model->isa < FH_ISA_COUNT && fh_isa_available(model->isa); model->isa++) {
        const fh_microstate now = after_sweeps(model, dynamics);
        assert_memory_equal(now.spin, reference.spin, fh_configuration_bytes(model));
        assert_true(now.position == reference.position && now.order == reference.order);
    }
    fh_model_free(model);
}

TEST(all_kernels_give_one_trajectory)
{
    for (size_t n = 0; n < FH_COUNT(models); n++)
        for (fh_update_kind update = 0; update < FH_UPDATES; update++)
            if (serves(update, models[n]))
                assert_one_trajectory(models[n], (fh_dynamics){.update = update});
    for (size_t n = 0; n < FH_COUNT(models); n++) {
        const fh_spec spec = spec_of(models[n]);
        if (fh_cheapest_axis(&spec.model, INFINITY) == FH_BY_COARSE_ENERGY)
            assert_one_trajectory(models[n], (fh_dynamics){FH_CLUSTER, FH_BY_COARSE_ENERGY});
    }
}

TEST(the_energy_that_an_update_carries_is_that_of_its_spins)
{
    for (size_t n = 0; n < FH_COUNT(models); n++) {
        fh_model *model = model_of(models[n]);
        for (fh_update_kind update = 0; update < FH_UPDATES; update++) {
            if (!serves(update, models[n]))
                continue;
            const fh_microstate now = after_sweeps(model, (fh_dynamics){.update = update});
            assert_close(now.position, direct_energy(model, now.spin), 1e-6 * model->scales.total_coupling);
        }
        fh_model_free(model);
    }
}

static void plain_metropolis_sweep(const fh_model *model, const fh_state *state, fh_microstate *now)
{
    uint8_t *spin = now->spin;
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        fh_attempts attempts;
        const size_t count = fh_draw_attempts(model, &now->random, &attempts, done, 0);
        for (size_t n = 0; n < count; n++) {
            const uint32_t i = attempts.site[n];
            const unsigned to = (spin[i] + attempts.turn[n]) % (unsigned)model->q;
            double after = now->position;
            for (uint32_t j = 0; j < model->sites; j++)
                after +=
                    j == i ? 0 : coupling_between(model, i, j) * ((spin[j] == spin[i]) - (spin[j] == to));
            if (fh_inside(state->domain, after) &&
                fh_entropy(state, after) - fh_entropy(state, now->position) <= attempts.allowance[n]) {
                spin[i] = (uint8_t)to;
                now->position = after;
            }
        }
    }
}

/* The weights jump between bins, and the walk runs into the top of its window. */
TEST(a_long_chain_makes_the_moves_of_plain_metropolis)
{
    static const char *const chains[] = {"q=3 sigma=0.5 size=601", "q=20 sigma=0.9 size=512"};
    static const double jump[] = {0.01, 0.5};
    for (size_t n = 0; n < FH_COUNT(chains); n++) {
        fh_model *model = model_of(chains[n]);
        fh_status status = {0};
        fh_sampler sampler = {0};
        fh_microstate fast = {.random = random_stream(n),
                              .spin = model->spin->new_aligned(model, &model->arena)};
        fh_ensemble ensemble =
            ensemble_on(model, (fh_window){-INFINITY, 0.45 * model->scales.ground_energy}, 200);
        fh_state *state = &ensemble.whole;
        fh_state_make_canonical(state, 0.3 * fh_beta_scale(&model->scales));
        for (int bin = 0; bin < state->bins.count; bin++)
            state->entropy[bin] += jump[n] * fh_random_uniform(&fast.random);
        assert_true(fh_sampler_attach(&sampler, model, (fh_dynamics){.update = FH_SINGLE}, &fast, &status));
        fh_microstate plain = fast;
        plain.spin = model->spin->new_aligned(model, &model->arena);
        for (int sweep = 0; sweep < 8; sweep++) {
            fh_sampler_sweep(&sampler, state, &fast);
            plain_metropolis_sweep(model, state, &plain);
        }
        assert_memory_equal(fast.spin, plain.spin, model->sites);
        assert_true(fast.position > state->domain.highest - 4 * model->scales.site_coupling);
        fh_sampler_release(&sampler);
        fh_model_free(model);
    }
}

static fh_estimate canonical_energy(fh_model *model, fh_update_kind update, double beta)
{
    enum { BLOCKS = 20, SWEEPS = 25 };
    fh_status status = {0};
    fh_sampler sampler = {0};
    fh_microstate now = {.random = random_stream(update),
                         .spin = model->spin->new_aligned(model, &model->arena)};
    assert_true(fh_sampler_attach(&sampler, model, (fh_dynamics){.update = update}, &now, &status));
    double mean[BLOCKS + 2] = {0};
    for (int sweep = 0; sweep < (BLOCKS + 2) * SWEEPS; sweep++) {
        fh_sampler_sweep_canonical(&sampler, beta, &now);
        mean[sweep / SWEEPS] += now.position / SWEEPS;
    }
    fh_sampler_release(&sampler);
    return mean_of(mean + 2, BLOCKS);
}

/* Well into the ordered phase, where far bonds matter and both decorrelate in a few sweeps. */
TEST(clusters_and_single_spins_agree_beyond_the_reach_of_enumeration)
{
    static const char *const large[] = {"q=2 sigma=0.1 size=2311", "q=2 sigma=0.5 lattice=square size=35",
                                        "q=2 sigma=0.5 lattice=cubic size=7", "q=2 lattice=cubic size=11",
                                        "spin=vector components=2 sigma=0.1 size=1111"};
    for (size_t n = 0; n < FH_COUNT(large); n++) {
        fh_model *model = model_of(large[n]);
        const double beta = 1.7 * fh_beta_scale(&model->scales);
        const fh_estimate cluster = canonical_energy(model, FH_CLUSTER, beta),
                          single = canonical_energy(model, FH_SINGLE, beta);
        assert_close(cluster.value, single.value, STANDARD_ERRORS * hypot(cluster.error, single.error));
        fh_model_free(model);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_kernels_give_one_trajectory),
        cmocka_unit_test(the_energy_that_an_update_carries_is_that_of_its_spins),
        cmocka_unit_test(a_long_chain_makes_the_moves_of_plain_metropolis),
        cmocka_unit_test(clusters_and_single_spins_agree_beyond_the_reach_of_enumeration)};
    return cmocka_run_group_tests_name("sweeps", tests, NULL, NULL);
}
