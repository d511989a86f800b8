#include "base/random.h"

#include <gsl/gsl_randist.h>
#include <gsl/gsl_sf_gamma.h>
#include <math.h>

#include "base/hash.h"
#include "base/numeric.h"

void fh_random_seed(fh_random *random, uint64_t hash)
{
    uint64_t counter = 0;
    for (int word = 0; word < 4; word++) {
        random->single[word] = fh_hash_number(hash, fh_hash_number(0, counter++));
        for (int lane = 0; lane < FH_RANDOM_LANES; lane++)
            random->bulk[word][lane] = fh_hash_number(hash, fh_hash_number(0, counter++));
    }
}

uint64_t fh_random_bits(fh_random *random)
{
    uint64_t bits, *s = random->single;
    FH_XOSHIRO_STEP(uint64_t, bits, s[0], s[1], s[2], s[3]);
    return bits;
}

double fh_random_uniform(fh_random *random)
{
    return ((double)(int64_t)(fh_random_bits(random) >> 12) + 0.5) * 0x1p-52;
}

uint32_t fh_random_below(fh_random *random, uint32_t bound)
{
    return (uint32_t)(fh_random_uniform(random) * bound);
}

static uint64_t poisson_by_inversion(fh_random *random, double mean)
{
    double probability = exp(-mean), rest = fh_random_uniform(random) - probability;
    uint64_t count = 0;
    while (rest > 0 && probability > 0) {
        count++;
        probability *= mean / (double)count;
        rest -= probability;
    }
    return count;
}

/* Transformed rejection with a squeeze (Hoermann, 1993). Its cost does not grow with the mean, whereas
 * gsl_ran_poisson takes as long as the rest of a sweep of a hundred spins. */
uint64_t fh_random_poisson(fh_random *random, double mean)
{
    if (mean < 10)
        return poisson_by_inversion(random, mean);
    const double b = 0.931 + 2.53 * sqrt(mean), a = -0.059 + 0.02483 * b;
    for (;;) {
        const double u = fh_random_uniform(random) - 0.5, v = fh_random_uniform(random);
        const double margin = 0.5 - fabs(u), count = floor((2 * a / margin + b) * u + mean + 0.43);
        if (margin >= 0.07 && v <= 0.9277 - 3.6224 / (b - 2))
            return (uint64_t)count;
        if (count < 0 || (margin < 0.013 && v > margin))
            continue;
        const double hat = (1.1239 + 1.1328 / (b - 3.4)) / (a / (margin * margin) + b);
        if (log(v * hat) <= count * log(mean) - mean - gsl_sf_lngamma(count + 1))
            return (uint64_t)count;
    }
}

static double uniform_for_gsl(void *random)
{
    return fh_random_uniform(random);
}

gsl_rng fh_random_for_gsl(fh_random *random)
{
    static const gsl_rng_type stream = {.name = "flathist", .get_double = uniform_for_gsl};
    return (gsl_rng){&stream, random};
}

uint64_t fh_random_binomial(fh_random *random, double probability, uint64_t trials)
{
    const gsl_rng stream = fh_random_for_gsl(random);
    return probability > 0 ? gsl_ran_binomial(&stream, fmin(probability, 1), (unsigned)trials) : 0;
}

/* Eight random bits for each trial give the probability to within 1/256. A few Poisson events, each of which
 * gives one trial the rarer outcome, make up the rest exactly. */
void fh_random_trials(fh_random *random, fh_isa isa, double probability, uint64_t *bit, size_t count)
{
    const bool ones_are_rarer = probability < 0.5;
    const double rare = ones_are_rarer ? probability : 1 - probability, rough = floor(256 * rare);
    FH_KERNELS(fh_random_kernels, isa)
        ->bits(random, (unsigned)(ones_are_rarer ? rough : 256 - rough), bit, count);
    const double rate = -log1p((rough / 256 - rare) / (1 - rough / 256));
    for (uint64_t left = fh_random_poisson(random, rate * (double)count); left > 0; left--)
        (ones_are_rarer ? fh_set_bit : fh_clear_bit)(bit, fh_random_below(random, (uint32_t)count));
}
