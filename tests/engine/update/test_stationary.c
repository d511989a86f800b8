/* Every update, through production, against the enumeration of a small model, or for continuous spins
 * against independent configurations. The weights are far from
 * canonical, beta(E) is not their slope, and the window cuts off states. */
#include "support.h"

#include "potts/coarse_energy.h"

enum { BLOCKS = 32, MOMENTS = 3 };

typedef struct {
    const fh_model *model;
    fh_ensemble ensemble;
    double weight, sum[MOMENTS]; /* of E, E^2 and m */
    fh_estimate mean[MOMENTS];
} problem;

static void add_state(void *context, double energy, double order, double count)
{
    problem *exact = context;
    const double weight = fh_inside(exact->ensemble.whole.domain, energy)
                              ? count * exp(-fh_entropy(&exact->ensemble.whole, energy))
                              : 0;
    exact->weight += weight;
    exact->sum[0] += weight * energy;
    exact->sum[1] += weight * energy * energy;
    exact->sum[2] += weight * order;
}

static void draw_independent_states(fh_model *model, problem *exact)
{
    enum { STATES = 8000 };
    const fh_spin *spin = model->spin;
    fh_random random = random_stream(99);
    void *spins = random_spins(model, &random), *meter = meter_for(model);
    double mean[MOMENTS][BLOCKS];
    for (int block = 0; block < BLOCKS; block++) {
        exact->weight = exact->sum[0] = exact->sum[1] = exact->sum[2] = 0;
        for (int n = 0; n < STATES; n++) {
            spin->randomise(model, spins, &random);
            const fh_macrostate measured = spin->measure(meter, spins);
            add_state(exact, measured.energy, measured.order, 1);
        }
        for (int n = 0; n < MOMENTS; n++)
            mean[n][block] = exact->sum[n] / exact->weight;
    }
    for (int n = 0; n < MOMENTS; n++)
        exact->mean[n] = mean_of(mean[n], BLOCKS);
}

static problem solved(fh_model *model)
{
    const fh_scales *scales = &model->scales;
    const double range = scales->hot_energy - scales->ground_energy;
    const double mean_slope = scales->spin.modes > 0 ? 0.5 * fh_beta_scale(scales)
                                                     : 0.75 * (scales->sites - 1) * log(model->q) / range;
    problem exact = {.model = model};
    fh_state *state = &exact.ensemble.whole;
    fh_ensemble_lay_bins(&exact.ensemble, scales, (fh_window){-INFINITY, scales->hot_energy - 0.0713 * range},
                         64, false);
    for (int k = 0; k < state->bins.count; k++) {
        const double x = (k + 0.5) / state->bins.count;
        state->slope[k] = mean_slope * (1.6 - 1.2 * x);
        state->beta[k] = mean_slope * (1.35 - 0.6 * x + 0.1 * sin(9 * x));
    }
    fh_state_integrate(state);
    if (scales->spin.modes > 0) {
        draw_independent_states(model, &exact);
        return exact;
    }
    enumerate_model(model, add_state, &exact);
    for (int n = 0; n < MOMENTS; n++)
        exact.mean[n].value = exact.sum[n] / exact.weight;
    return exact;
}

static void average(const fh_tally *tally, const fh_state *state, int block, double mean[MOMENTS][BLOCKS])
{
    double weight = 0, total[MOMENTS] = {0};
    for (int k = 0; k < state->bins.count; k++) {
        const double *sum = tally->bin[k], centre = fh_bin_centre(state->bins, k);
        weight += sum[FH_SUM_1];
        total[0] += centre * sum[FH_SUM_1] + sum[FH_SUM_X];
        total[1] += centre * centre * sum[FH_SUM_1] + 2 * centre * sum[FH_SUM_X] + sum[FH_SUM_XX];
        total[2] += sum[FH_SUM_M];
    }
    for (int n = 0; n < MOMENTS; n++)
        mean[n][block] = total[n] / weight;
}

static void assert_samples(const problem *exact, fh_dynamics dynamics, int64_t interval)
{
    fh_arena arena = {0};
    fh_walker *walker = FH_TAKE(&arena, fh_walker, 1);
    walker->data.now = (fh_microstate){.random = random_stream(dynamics.update + FH_UPDATES * dynamics.axis),
                                       .spin = exact->model->spin->new_aligned(exact->model, &arena)};
    fh_set_to_ground(exact->model, walker->data.now.spin);
    const fh_task task = {walker, exact->model, &exact->ensemble,
                          .assignment = {.production = true,
                                         .interval = interval,
                                         .first_sweep = interval,
                                         .protocol = {.sweeps = 4000 * interval, .dynamics = dynamics}}};
    double mean[MOMENTS][BLOCKS];
    for (int block = -1; block < BLOCKS; block++) { /* the first is a warm-up */
        memset(&walker->data.tally, 0, sizeof walker->data.tally);
        fh_task_perform(&task);
        average(&walker->data.tally, &exact->ensemble.whole, FH_MAX(block, 0), mean);
    }
    assert_int_equal(walker->report.status.code, FH_OK);
    fh_sampler_release(&walker->sampler);
    fh_arena_free(&arena);
    for (int n = 0; n < MOMENTS; n++) {
        const fh_estimate measured = mean_of(mean[n], BLOCKS);
        const double error = hypot(measured.error, exact->mean[n].error);
        assert_close(measured.value, exact->mean[n].value, STANDARD_ERRORS * error);
        const double size = n == 0 ? sqrt(exact->mean[1].value) : measured.value; /* <E> may be near 0 */
        assert_true(error < 0.02 * size); /* or the test could not fail */
    }
}

static void assert_all_updates(const char *words)
{
    fh_model *model = model_of(words);
    const problem exact = solved(model);
    const fh_spec spec = spec_of(words);
    const bool mixed_is_cluster = fh_update_for(FH_MIXED, model->spin, model->kind) ==
                                  fh_update_for(FH_CLUSTER, model->spin, model->kind);
    for (fh_update_kind update = 0; update < FH_UPDATES; update++)
        for (fh_axis_kind axis = 0; axis < FH_AXES && !(update == FH_MIXED && mixed_is_cluster); axis++)
            if ((axis == FH_BY_ENERGY && serves(update, words)) ||
                (fh_update_for(update, model->spin, model->kind)->any_axis &&
                 axis == fh_cheapest_axis(&spec.model, INFINITY)))
                assert_samples(&exact, (fh_dynamics){update, axis}, axis == FH_BY_ENERGY ? 1 : 3);
    fh_model_free(model);
}

TEST(an_even_chain)
{
    assert_all_updates("q=3 sigma=0.3 size=6");
}

TEST(an_odd_chain_of_many_states)
{
    assert_all_updates("q=6 sigma=0.9 size=9");
}

TEST(a_periodic_square_lattice)
{
    assert_all_updates("q=2 lattice=square size=4");
}

TEST(nearest_neighbours_on_a_helix_and_a_ring)
{
    assert_all_updates("q=3 lattice=square size=3 boundary=helical");
    assert_all_updates("q=4 size=9");
}

TEST(a_cubic_lattice)
{
    assert_all_updates("q=3 lattice=cubic size=2");
}

TEST(other_lattices_and_open_edges)
{
    assert_all_updates("q=3 lattice=triangular size=3");
    assert_all_updates("q=2 lattice=honeycomb size=3x2");
    assert_all_updates("q=3 lattice=square size=2x4 boundary=open");
    assert_all_updates("q=3 lattice=triangular size=3 boundary=open");
}

TEST(a_long_range_square_lattice)
{
    assert_all_updates("q=2 sigma=0.6 lattice=square size=4");
}

TEST(a_graph_with_strong_and_weak_edges)
{
    assert_all_updates("q=3 graph");
}

TEST(vector_and_nematic_spins)
{
    assert_all_updates("spin=vector components=2 sigma=0.3 size=6");
    assert_all_updates("spin=vector lattice=square size=2x3 boundary=open");
    assert_all_updates("spin=nematic size=4");
    assert_all_updates("spin=vector components=5 size=4");
}

TEST(fields_signs_and_tables)
{
    assert_all_updates("q=3 lattice=square size=3 field=0.4 random_fields=-0.9,0.3");
    assert_all_updates("q=3 lattice=square size=2x4 j=-1 field=0.3");
    assert_all_updates("spin=blume-capel lattice=square size=3 field=0.2 anisotropy=1 random_bonds=-0.5,1,1");
    assert_all_updates("spin=blume-capel sigma=0.5 size=8 field=0.3 anisotropy=2");
    assert_all_updates("spin=clock q=5 sigma=0.5 size=6 field=0.5");
    assert_all_updates("spin=vector size=4 j=-1 field=0.7 anisotropy=-0.5");
}

TEST(a_chain_that_is_steered_by_a_poor_energy)
{
    fh_status status = {0};
    fh_model *model = model_of("q=2 sigma=0.5 size=18");
    assert_true(fh_coarse_prepare(model, 3, &status));

    const fh_coarse_meter coarse = fh_coarse_meter_new(model, &model->arena);
    uint8_t *spin = fh_spins_new(model, &model->arena);
    uint32_t population[FH_MAX_STATES];
    memset(spin, 1, 9);
    assert_true(fabs(fh_coarse_energy(&coarse, spin, population) - direct_energy(model, spin)) > 1);

    const problem exact = solved(model);
    assert_samples(&exact, (fh_dynamics){FH_CLUSTER, FH_BY_COARSE_ENERGY}, 3);
    fh_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(an_even_chain),
                                       cmocka_unit_test(an_odd_chain_of_many_states),
                                       cmocka_unit_test(a_periodic_square_lattice),
                                       cmocka_unit_test(nearest_neighbours_on_a_helix_and_a_ring),
                                       cmocka_unit_test(a_cubic_lattice),
                                       cmocka_unit_test(other_lattices_and_open_edges),
                                       cmocka_unit_test(a_long_range_square_lattice),
                                       cmocka_unit_test(a_graph_with_strong_and_weak_edges),
                                       cmocka_unit_test(vector_and_nematic_spins),
                                       cmocka_unit_test(fields_signs_and_tables),
                                       cmocka_unit_test(a_chain_that_is_steered_by_a_poor_energy)};
    return cmocka_run_group_tests_name("stationary distribution", tests, NULL, NULL);
}
