#include "support.h"

static uint64_t identity_of(const char *words)
{
    const fh_spec spec = spec_of(words);
    return fh_spec_hash(&spec, FH_ROLE_IDENTITY);
}

TEST(identity_ignores_length_spelling_and_defaults)
{
    const uint64_t plain = identity_of("q=3 sigma=0.5 size=100");
    assert_int_equal(identity_of("size=1e2 sigma=.50 q=3 sweeps=77 seed=1 update=cluster"), plain);
    assert_int_not_equal(identity_of("q=3 sigma=0.5000000000000001 size=100"), plain);
    assert_int_not_equal(identity_of("q=3 sigma=0.5 size=100 seed=4294967297"), plain);
    assert_int_not_equal(identity_of("q=3 sigma=0.5 size=100 walkers=2"), plain);
}

TEST(any_real_survives_its_text)
{
    fh_random random = random_stream(1);
    const fh_parameter *real = fh_parameter_named("temperature");
    for (int trial = 0; trial < 1000; trial++) {
        fh_spec spec = fh_spec_default(), copy = spec;
        fh_status status = {0};
        char text[FH_VALUE_ROOM];
        spec.model.temperature = exp(80 * fh_random_uniform(&random) - 40);
        fh_spec_get(&spec, real, text);
        assert_true(fh_spec_set(&copy, real, text, &status));
        assert_true(copy.model.temperature == spec.model.temperature);
    }
}

TEST(a_bad_value_is_refused_by_name)
{
    static const char *const cases[][2] = {{"q", "1"},
                                           {"q", "256"},
                                           {"q", "2.5"},
                                           {"size", ""},
                                           {"size", "16x"},
                                           {"sigma", "0"},
                                           {"sigma", "nan"},
                                           {"sweeps", "1e99"},
                                           {"seed", "-1"},
                                           {"window", "-1:-2"},
                                           {"window", "-1"},
                                           {"update", "wolff"},
                                           {"clusters_at", "1,,2"},
                                           {"clusters_at", "1,2,3,4,5,6,7,8,9"}};
    for (size_t n = 0; n < FH_COUNT(cases); n++) {
        fh_spec spec = fh_spec_default();
        fh_status status = {0};
        assert_false(fh_spec_set(&spec, fh_parameter_named(cases[n][0]), cases[n][1], &status));
        assert_int_equal(status.code, FH_BAD_INPUT);
        assert_memory_equal(status.message, cases[n][0], strlen(cases[n][0]));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(identity_ignores_length_spelling_and_defaults),
                                       cmocka_unit_test(any_real_survives_its_text),
                                       cmocka_unit_test(a_bad_value_is_refused_by_name)};
    return cmocka_run_group_tests_name("parameters", tests, NULL, NULL);
}
