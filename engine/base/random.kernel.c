#include "base/random.h"
#include "base/logarithm.h"

enum {
    VECTORS = FH_RANDOM_BATCH / FH_LANES
}; /* in a batch; they advance side by side, which hides their latency */

typedef struct {
    fh_longs s[VECTORS][4];
} generators;

static inline generators load(const fh_random *random)
{
    generators all;
    for (size_t v = 0; v < VECTORS; v++)
        for (int word = 0; word < 4; word++)
            all.s[v][word] = (fh_longs)fh_load(&random->bulk[word][v * FH_LANES / 2]);
    return all;
}

static inline void save(fh_random *random, const generators *all)
{
    for (size_t v = 0; v < VECTORS; v++)
        for (int word = 0; word < 4; word++)
            fh_store(&random->bulk[word][v * FH_LANES / 2], (fh_words)all->s[v][word]);
}

static inline fh_words next(generators *all, size_t v)
{
    fh_longs bits, *s = all->s[v];
    FH_XOSHIRO_STEP(fh_longs, bits, s[0], s[1], s[2], s[3]);
    return (fh_words)bits;
}

static void fill(fh_random *random, void *output, size_t count)
{
    generators all = load(random);
    for (size_t i = 0; i < count; i += FH_RANDOM_BATCH)
        for (size_t v = 0; v < VECTORS; v++)
            fh_store((uint32_t *)output + i + v * FH_LANES, next(&all, v));
    save(random, &all);
}

/* Each binary digit of the probability, from the last one up, halves the chance of a 1 or that of a 0. */
static void bits(fh_random *random, unsigned in_256, uint64_t *bit, size_t count)
{
    generators all = load(random);
    for (size_t i = 0; i < count / 64; i += FH_RANDOM_LANES) {
        fh_words drawn[VECTORS] = {{0}};
        for (int digit = 0; digit < 8; digit++) {
            const uint32_t one = -(in_256 >> digit & 1);
            for (size_t v = 0; v < VECTORS; v++) {
                const fh_words coin = next(&all, v);
                drawn[v] = (drawn[v] & coin) | ((drawn[v] | coin) & one);
            }
        }
        for (size_t v = 0; v < VECTORS; v++)
            fh_store(bit + i + v * FH_LANES / 2, drawn[v] | -(in_256 >> 8));
    }
    save(random, &all);
}

static void words(fh_random *random, uint32_t *word, size_t count)
{
    fill(random, word, count);
}

static inline fh_floats minus_logarithm(fh_words word)
{
    return fh_minus_logarithm(fh_uniform_of(word));
}

static void exponentials(fh_random *random, float *variate, size_t count)
{
    fill(random, variate, count);
    for (size_t i = 0; i < count; i += FH_LANES)
        fh_store(variate + i, (fh_words)minus_logarithm(fh_load(variate + i)));
}

static void logistics(fh_random *random, float *variate, size_t count)
{
    fill(random, variate, count);
    for (size_t i = 0; i < count; i += FH_LANES) {
        const fh_words word = fh_load(variate + i);
        fh_store(variate + i, (fh_words)(minus_logarithm(word) - minus_logarithm(~word)));
    }
}

FH_KERNEL_TABLE(fh_random_kernels) = {
    .words = words, .bits = bits, .exponentials = exponentials, .logistics = logistics};
