/* For kernels only: decisions on vectors of bytes. AVX-512 keeps them in registers of their own, which the
 * compiler's vector types would not use. Masks combine with the usual operators on bits. */
#pragma once

#include <stdbool.h>

#include "base/simd.h"

#if defined(FH_FOR_avx512)
typedef uint64_t fh_byte_mask;

static inline fh_byte_mask fh_bytes_equal(fh_bytes a, fh_bytes b)
{
    return _mm512_cmpeq_epi8_mask((__m512i)a, (__m512i)b);
}

/* As signed numbers, which AVX2 compares in one step. */
static inline fh_byte_mask fh_bytes_below(fh_bytes a, fh_bytes b)
{
    return _mm512_cmplt_epi8_mask((__m512i)a, (__m512i)b);
}

/* True where any of these bits is set. */
static inline fh_byte_mask fh_bytes_have(fh_bytes a, uint8_t bits)
{
    return _mm512_test_epi8_mask((__m512i)a, _mm512_set1_epi8((char)bits));
}

static inline fh_bytes fh_select_bytes(fh_byte_mask mask, fh_bytes yes, fh_bytes no)
{
    return (fh_bytes)_mm512_mask_blend_epi8(mask, (__m512i)no, (__m512i)yes);
}

/* Adds a step of 1 or -1 where the mask is true. */
static inline fh_bytes fh_bytes_plus(fh_bytes a, fh_byte_mask mask, int step)
{
    return (fh_bytes)_mm512_mask_add_epi8((__m512i)a, mask, (__m512i)a, _mm512_set1_epi8((char)step));
}

static inline bool fh_any_byte(fh_byte_mask mask)
{
    return mask != 0;
}
#else
typedef fh_bytes fh_byte_mask;
typedef int8_t fh_signed_bytes __attribute__((vector_size(sizeof(fh_bytes))));

static inline fh_byte_mask fh_bytes_equal(fh_bytes a, fh_bytes b)
{
    return (fh_bytes)(a == b);
}

static inline fh_byte_mask fh_bytes_below(fh_bytes a, fh_bytes b)
{
    return (fh_bytes)((fh_signed_bytes)a < (fh_signed_bytes)b);
}

static inline fh_byte_mask fh_bytes_have(fh_bytes a, uint8_t bits)
{
    return (fh_bytes)((fh_signed_bytes)(a & bits) > 0);
}

static inline fh_bytes fh_select_bytes(fh_byte_mask mask, fh_bytes yes, fh_bytes no)
{
#if defined(FH_FOR_avx2)
    return (fh_bytes)_mm256_blendv_epi8((__m256i)no, (__m256i)yes, (__m256i)mask);
#else
    return (yes & mask) | (no & ~mask);
#endif
}

static inline fh_bytes fh_bytes_plus(fh_bytes a, fh_byte_mask mask, int step)
{
    return step > 0 ? a - mask : a + mask;
}

static inline bool fh_any_byte(fh_byte_mask mask)
{
#if defined(FH_FOR_avx2)
    return _mm256_movemask_epi8((__m256i)mask) != 0;
#else
    return (((fh_longs)mask)[0] | ((fh_longs)mask)[1]) != 0;
#endif
}
#endif

static inline fh_bytes fh_greater_bytes(fh_bytes a, fh_bytes b)
{
    for (size_t lane = 0; lane < sizeof a; lane++)
        a[lane] = a[lane] > b[lane] ? a[lane] : b[lane];
    return a;
}

static inline fh_bytes fh_table_of_16(const uint8_t *entries)
{
#if defined(FH_FOR_avx512)
    return (fh_bytes)_mm512_broadcast_i32x4(_mm_loadu_si128((const void *)entries));
#elif defined(FH_FOR_avx2)
    return (fh_bytes)_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)entries));
#else
    return (fh_bytes)fh_load(entries);
#endif
}

static inline fh_bytes fh_looked_up(fh_bytes table_of_16, fh_bytes index)
{
#if defined(FH_FOR_avx512)
    return (fh_bytes)_mm512_shuffle_epi8((__m512i)table_of_16, (__m512i)index);
#elif defined(FH_FOR_avx2)
    return (fh_bytes)_mm256_shuffle_epi8((__m256i)table_of_16, (__m256i)index);
#else
    for (size_t lane = 0; lane < sizeof index; lane++)
        index[lane] = table_of_16[index[lane]];
    return index;
#endif
}

/* Each sum of eight bytes must be below 256. */
static inline fh_longs fh_sums_of_eight(fh_bytes bytes)
{
#if defined(FH_FOR_avx512)
    return (fh_longs)_mm512_sad_epu8((__m512i)bytes, _mm512_setzero_si512());
#elif defined(FH_FOR_avx2)
    return (fh_longs)_mm256_sad_epu8((__m256i)bytes, _mm256_setzero_si256());
#else
    return (fh_longs)bytes * 0x0101010101010101U >> 56;
#endif
}
