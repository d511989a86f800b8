#include "support.h"

#include <gsl/gsl_cdf.h>

#include "base/hash.h"

enum { DRAWS = 1 << 17 };

static void assert_share(double hits, double probability)
{
    assert_close(hits / DRAWS, probability, STANDARD_ERRORS * sqrt(probability * (1 - probability) / DRAWS));
}

TEST(poisson_counts_follow_their_distribution)
{
    static const double means[] = {0.3, 9.9, 10, 57.5, 4000};
    fh_random random = random_stream(1);
    for (size_t n = 0; n < FH_COUNT(means); n++) {
        const double mean = means[n], cut[3] = {fmax(0, mean - 2 * sqrt(mean)), mean, mean + 2 * sqrt(mean)};
        double below[3] = {0};
        for (int draw = 0; draw < DRAWS; draw++) {
            const double count = (double)fh_random_poisson(&random, mean);
            for (int c = 0; c < 3; c++)
                below[c] += count <= cut[c];
        }
        for (int c = 0; c < 3; c++)
            assert_share(below[c], gsl_cdf_poisson_P((unsigned)cut[c], mean));
    }
}

/* Each of these lies between two multiples of 1/256, or at an end. */
TEST(trials_have_their_probability_exactly)
{
    enum { ROUNDS = 64 };
    static const double probabilities[] = {0, 0.002, 0.3027, 0.5, 0.7246, 0.998, 1};
    uint64_t bit[DRAWS / 64 + FH_RANDOM_LANES];
    fh_random random = random_stream(5);
    for (size_t n = 0; n < FH_COUNT(probabilities); n++) {
        const double p = probabilities[n];
        double ones = 0;
        for (int round = 0; round < ROUNDS; round++) {
            fh_random_trials(&random, FH_PORTABLE, p, bit, DRAWS);
            for (size_t word = 0; word < DRAWS / 64; word++)
                ones += __builtin_popcountll(bit[word]);
        }
        assert_close(ones / DRAWS / ROUNDS, p, STANDARD_ERRORS * sqrt(p * (1 - p) / DRAWS / ROUNDS));
    }
}

TEST(exponentials_are_the_logarithms_of_the_words)
{
    uint32_t word[4096];
    float variate[4096];
    fh_random first = random_stream(2), second = first;
    fh_random_kernels_portable.words(&first, word, FH_COUNT(word));
    fh_random_kernels_portable.exponentials(&second, variate, FH_COUNT(word));
    for (size_t n = 0; n < FH_COUNT(word); n++)
        assert_close(variate[n], -log((word[n] + 0.5) * 0x1p-32), 3e-7 * fmax(1, variate[n]));
}

TEST(lanes_and_neighbouring_seeds_are_uncorrelated)
{
    double lanes_alike = 0, seeds_alike = 0;
    fh_random random[2] = {random_stream(3), random_stream(4)};
    for (int draw = 0; draw < DRAWS; draw++) {
        uint32_t word[2][FH_RANDOM_BATCH];
        for (int s = 0; s < 2; s++)
            fh_random_kernels_portable.words(&random[s], word[s], FH_RANDOM_BATCH);
        lanes_alike += word[0][0] >> 30 == word[0][2] >> 30;
        seeds_alike += word[0][0] >> 30 == word[1][0] >> 30;
    }
    assert_share(lanes_alike, 0.25);
    assert_share(seeds_alike, 0.25);
}

/* Stored runs are found by it. The value is the first output of SplitMix64 from the seed 0. */
TEST(the_hash_never_changes)
{
    assert_int_equal(fh_hash_number(0, 0), 0xe220a8397b1dcdafU);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(poisson_counts_follow_their_distribution),
                                       cmocka_unit_test(trials_have_their_probability_exactly),
                                       cmocka_unit_test(exponentials_are_the_logarithms_of_the_words),
                                       cmocka_unit_test(lanes_and_neighbouring_seeds_are_uncorrelated),
                                       cmocka_unit_test(the_hash_never_changes)};
    return cmocka_run_group_tests_name("random", tests, NULL, NULL);
}
