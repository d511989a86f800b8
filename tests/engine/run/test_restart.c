#include "support.h"

#include <unistd.h>

#include "files/layout.h"

static fh_run *saved_and_read(fh_run *run)
{
    fh_status status = {0};
    const scratch_path path = scratch_file("", 0);
    fh_run_collect(run);
    assert_true(fh_run_write(run, path.text, path.text, true, &status));
    fh_run_free(run);
    run = fh_run_load(path.text, &status);
    unlink(path.text);
    assert_true(run && fh_run_wake(run, &status));
    return run;
}

/* One copy runs straight through. The other has two threads, shorter rounds, and is often put to disk. */
static void assert_restarts_exactly(const char *words)
{
    fh_run *straight = run_begun(words), *broken = run_begun(words);
    run_to_end(straight, 1, 1);
    for (int round = 0, next = 1; broken->learner || fh_run_sweeps_left(broken) > 0; round++) {
        run_round(broken, 2e-4, 2);
        if (round == next || (broken->produced > 0 && round % 16 == 0)) {
            broken = saved_and_read(broken);
            next = round + 1 + round / 3;
        }
    }
    fh_sample first, second;
    fh_sample_init(&first, &straight->scales, &straight->found.ensemble, &straight->blocks);
    fh_sample_init(&second, &broken->scales, &broken->found.ensemble, &broken->blocks);
    assert_close(first.total.sweeps, (double)straight->spec.sweeps, 0);
    assert_memory_equal(&first.total, &second.total, sizeof first.total);
    assert_memory_equal(&straight->binned, &broken->binned, sizeof straight->binned);
    assert_memory_equal(first.state->entropy, second.state->entropy,
                        (size_t)first.state->bins.count * sizeof(double));
    fh_run_free(straight);
    fh_run_free(broken);
}

TEST(auto_weights_with_single_spins)
{
    assert_restarts_exactly("q=3 sigma=0.5 size=48 update=single sweeps=6000 learning_sweeps=6e4");
}

TEST(wang_landau_with_by_products)
{
    assert_restarts_exactly("q=7 lattice=square size=7 scheme=wang-landau final_ln_f=0.01 sweeps=6000 "
                            "structure_factor=true clusters_at=0.8 time_series=true");
}

TEST(walks_in_a_term)
{
    assert_restarts_exactly(
        "q=3 lattice=square size=5 temperature=0.9 walk=field sweeps=4000 learning_sweeps=8000");
    assert_restarts_exactly(
        "spin=blume-capel sigma=0.5 size=9 temperature=1 walk=anisotropy sweeps=2000 learning_sweeps=4000");
    assert_restarts_exactly("spin=vector size=20 temperature=1 walk=field sweeps=2000 learning_sweeps=4000");
}

TEST(the_transition_matrix)
{
    assert_restarts_exactly(
        "q=2 lattice=square size=6 scheme=transition-matrix sweeps=6000 learning_sweeps=4e4");
}

TEST(berg_with_steering)
{
    assert_restarts_exactly(
        "q=3 sigma=0.5 size=64 scheme=berg measure_every=3 sweeps=6000 learning_sweeps=4e4");
}

TEST(the_updates_with_a_bath)
{
    assert_restarts_exactly(
        "q=3 sigma=0.5 size=48 update=multibond ensemble=optimal sweeps=6000 learning_sweeps=4e4");
    assert_restarts_exactly(
        "q=7 lattice=square size=6 update=demon ensemble=1/k sweeps=6000 learning_sweeps=4e4");
}

TEST(several_windows)
{
    assert_restarts_exactly(
        "q=7 lattice=square size=8 windows=3 walkers=2 ensemble=optimal sweeps=6000 learning_sweeps=4e4");
}

TEST(bursts_and_tempering)
{
    assert_restarts_exactly("q=7 lattice=square size=8 update=heat-bath sweeps=6000 learning_sweeps=6e3");
    assert_restarts_exactly("q=7 lattice=square size=8 update=mixed ensemble=tempering walkers=2 sweeps=3000 "
                            "learning_sweeps=6e3");
}

TEST(continuous_spins)
{
    assert_restarts_exactly(
        "spin=vector components=2 sigma=0.5 size=24 update=single sweeps=3000 learning_sweeps=2e4");
    assert_restarts_exactly("spin=nematic lattice=cubic size=3 windows=2 sweeps=3000 learning_sweeps=2e4");
}

TEST(a_canonical_run)
{
    assert_restarts_exactly(
        "q=4 sigma=1 lattice=square size=6 temperature=2 update=literal sweeps=3000 walkers=3");
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(auto_weights_with_single_spins),
                                       cmocka_unit_test(wang_landau_with_by_products),
                                       cmocka_unit_test(walks_in_a_term),
                                       cmocka_unit_test(the_transition_matrix),
                                       cmocka_unit_test(berg_with_steering),
                                       cmocka_unit_test(the_updates_with_a_bath),
                                       cmocka_unit_test(several_windows),
                                       cmocka_unit_test(bursts_and_tempering),
                                       cmocka_unit_test(continuous_spins),
                                       cmocka_unit_test(a_canonical_run)};
    return cmocka_run_group_tests_name("restarts", tests, NULL, NULL);
}
