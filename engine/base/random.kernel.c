#include "base/random.h"
#include "base/simd.h"

static void fill(fh_random *random, void *output, size_t count)
{
    for (size_t lane = 0; lane < FH_RANDOM_LANES; lane += FH_LANES / 2) {
        fh_longs s[4], bits;
        for (int word = 0; word < 4; word++)
            s[word] = (fh_longs)fh_load(&random->bulk[word][lane]);
        for (size_t i = 0; i < count; i += FH_RANDOM_BATCH) {
            FH_XOSHIRO_STEP(fh_longs, bits, s[0], s[1], s[2], s[3]);
            fh_store((uint32_t *)output + i + 2 * lane, (fh_words)bits);
        }
        for (int word = 0; word < 4; word++)
            fh_store(&random->bulk[word][lane], (fh_words)s[word]);
    }
}

static void words(fh_random *random, uint32_t *word, size_t count)
{
    fill(random, word, count);
}

/* -ln u, from u = 2^e m with m in [1/sqrt 2, sqrt 2) and ln m = 2 artanh((m - 1)/(m + 1)). */
static void exponentials(fh_random *random, float *variate, size_t count)
{
    const int32_t half_root_two = 0x3f3504f3;
    fill(random, variate, count);
    for (size_t i = 0; i < count; i += FH_LANES) {
        const fh_floats u = (__builtin_convertvector(fh_load(variate + i), fh_floats) + 0.5F) * 0x1p-32F;
        const fh_integers e = ((fh_integers)u - half_root_two) >> 23;
        const fh_floats m = (fh_floats)((fh_words)u - ((fh_words)e << 23));
        const fh_floats t = (m - 1) / (m + 1), t2 = t * t;
        const fh_floats ln_m = t * (2 + t2 * (2.0F / 3 + t2 * (2.0F / 5 + t2 * (2.0F / 7))));
        fh_store(variate + i, (fh_words)(__builtin_convertvector(e, fh_floats) * -0.69314718F - ln_m));
    }
}

FH_KERNEL_TABLE(fh_random_kernels) = {.words = words, .exponentials = exponentials};
