/* For kernels only: logarithms that are the same for every instruction set, and good to 2e-7. */
#pragma once

#include "base/simd.h"

/* From u = 2^e m with m in [1/sqrt 2, sqrt 2), and ln m = 2 artanh((m - 1)/(m + 1)). */
static inline fh_floats fh_minus_logarithm(fh_floats u)
{
    const int32_t half_root_two = 0x3f3504f3;
    const fh_integers e = ((fh_integers)u - half_root_two) >> 23;
    const fh_floats m = (fh_floats)((fh_words)u - ((fh_words)e << 23));
    const fh_floats t = (m - 1) / (m + 1), t2 = t * t;
    const fh_floats ln_m = t * (2 + t2 * (2.0F / 3 + t2 * (2.0F / 5 + t2 * (2.0F / 7))));
    return __builtin_convertvector(e, fh_floats) * -0.69314718F - ln_m;
}

/* A random word as a number above 0 and up to 1. */
static inline fh_floats fh_uniform_of(fh_words word)
{
    return (__builtin_convertvector(word, fh_floats) + 0.5F) * 0x1p-32F;
}
