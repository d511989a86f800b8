#include "support.h"

#include "base/smooth.h"

enum { POINTS = 60 };

TEST(a_local_parabola_keeps_a_parabola_and_ignores_unknown_points)
{
    double value[POINTS], weight[POINTS], smooth[POINTS];
    for (int i = 0; i < POINTS; i++) {
        weight[i] = i != 20;
        value[i] = i == 20 ? 1e9 : -fh_square(i - 31.5) / 100;
    }
    assert_true(fh_smooth_locally(value, weight, POINTS, 2, 3, smooth));
    for (int i = 0; i < POINTS; i++)
        assert_close(smooth[i], -fh_square(i - 31.5) / 100, i == 20 ? 0.011 : 1e-4);
}

TEST(a_spline_differentiates_a_cubic_exactly)
{
    double value[POINTS], slope[POINTS];
    for (int i = 0; i < POINTS; i++)
        value[i] = 1e-3 * i * i * i - i;
    assert_true(fh_spline_slopes(value, POINTS, 10, slope));
    for (int i = 0; i < POINTS; i++)
        assert_close(slope[i], 3e-3 * i * i - 1, 1e-9);
    assert_false(fh_spline_slopes(value, 3, 10, slope));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_local_parabola_keeps_a_parabola_and_ignores_unknown_points),
        cmocka_unit_test(a_spline_differentiates_a_cubic_exactly)};
    return cmocka_run_group_tests_name("smoothing", tests, NULL, NULL);
}
