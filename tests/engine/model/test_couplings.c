#include "support.h"

#include <gsl/gsl_sf_zeta.h>

TEST(chain_couplings_are_the_sums_over_all_images)
{
    fh_model *model = model_of("q=3 sigma=1 size=11");
    for (uint32_t l = 1; l < 11; l++) /* for sigma = 1 the sum is elementary */
        assert_close(model->far->coupling[l], fh_square(M_PI / 11 / sin(M_PI * l / 11)), 1e-14);
    fh_model_free(model);
}

/* A site feels the whole infinite lattice, less its own images: the lattice sum times 1 - L^-s. */
static void assert_sum_rule(const char *words, double power, double lattice_sum)
{
    fh_model *model = model_of(words);
    assert_close(model->scales.site_coupling, lattice_sum * (1 - pow(model->size, -power)),
                 1e-13 * lattice_sum);
    fh_model_free(model);
}

/* 4 zeta(s/2) beta(s/2), with Dirichlet's beta (Lorenz, 1871). */
static double square_lattice_sum(double power)
{
    const double s = power / 2;
    return 4 * gsl_sf_zeta(s) * pow(4, -s) * (gsl_sf_hzeta(s, 0.25) - gsl_sf_hzeta(s, 0.75));
}

TEST(power_laws_obey_the_sum_rule_to_full_precision)
{
    assert_sum_rule("q=2 sigma=0.2 size=1009", 1.2, 2 * gsl_sf_zeta(1.2));
    assert_sum_rule("q=2 sigma=300 size=64", 301, 2);
    assert_sum_rule("q=2 sigma=0.1 lattice=square size=3", 2.1, square_lattice_sum(2.1));
    assert_sum_rule("q=2 sigma=0.8 lattice=square size=32", 2.8, square_lattice_sum(2.8));
    assert_sum_rule("q=2 sigma=2 lattice=square size=7", 4, square_lattice_sum(4));
    assert_sum_rule("q=2 sigma=50 lattice=square size=8", 52, square_lattice_sum(52));
    /* The constant for 1/r^4 on the simple cubic lattice (Jones and Ingham, 1925). */
    assert_sum_rule("q=2 sigma=1 lattice=cubic size=6", 4, 16.532315959761669);
}

TEST(ewald_sums_match_direct_ones_where_those_converge)
{
    enum { SIZE = 5, REACH = 12 };
    fh_model *model = model_of("q=2 sigma=9 lattice=cubic size=5");
    for (int d = 1; d < SIZE * SIZE * SIZE; d += 7) {
        const int x = d % SIZE, y = d / SIZE % SIZE, z = d / (SIZE * SIZE);
        double sum = 0;
        for (int a = -REACH; a <= REACH; a++)
            for (int b = -REACH; b <= REACH; b++)
                for (int c = -REACH; c <= REACH; c++)
                    sum +=
                        pow(fh_square(x + SIZE * a) + fh_square(y + SIZE * b) + fh_square(z + SIZE * c), -6);
        assert_close(model->far->coupling[d], sum, 1e-10 * sum);
    }
    fh_model_free(model);
}

/* Events on a pair come at the rate beta J, from whichever of its two ends the tables list. */
TEST(the_alias_tables_give_every_pair_its_coupling_once)
{
    enum { SIZE = 2400 };
    fh_model *model = model_of("q=2 sigma=0.5 size=2400");
    double rate[SIZE] = {[1] = model->nearest.coupling};
    for (const fh_alias_table *alias = model->far->alias; alias < model->far->alias + FH_ALIAS_TABLES;
         alias++)
        for (uint32_t k = 0; k < alias->columns; k++) {
            const double own = alias->threshold ? alias->threshold[k] * 0x1p-32 : 0,
                         column = alias->coupling / alias->columns;
            if (own > 0)
                rate[alias->item[alias->columns + k]] += own * column;
            rate[alias->item[k]] += (1 - own) * column;
        }
    for (int l = 1; l < SIZE; l++)
        assert_close((rate[l] + rate[SIZE - l]) / model->far->coupling[l], 1, 1e-6);
    fh_model_free(model);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(chain_couplings_are_the_sums_over_all_images),
                                       cmocka_unit_test(power_laws_obey_the_sum_rule_to_full_precision),
                                       cmocka_unit_test(ewald_sums_match_direct_ones_where_those_converge),
                                       cmocka_unit_test(the_alias_tables_give_every_pair_its_coupling_once)};
    return cmocka_run_group_tests_name("couplings", tests, NULL, NULL);
}
