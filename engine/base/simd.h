/* For *.kernel.c only: vectors of the native width, and the few operations that the compiler's vector types
 * cannot express. No result may depend on FH_LANES, so that every instruction set gives one trajectory. */
#pragma once

#include <stdint.h>
#include <string.h>

#if defined(FH_FOR_avx512)
#include <immintrin.h>
#define FH_KERNEL_TABLE(type) const type type##_avx512
#define FH_LANES 16
#elif defined(FH_FOR_avx2)
#include <immintrin.h>
#define FH_KERNEL_TABLE(type) const type type##_avx2
#define FH_LANES 8
#else
#define FH_KERNEL_TABLE(type) const type type##_portable
#define FH_LANES 4
#endif

typedef uint32_t fh_words __attribute__((vector_size(4 * FH_LANES)));
typedef int32_t fh_integers __attribute__((vector_size(4 * FH_LANES)));
typedef float fh_floats __attribute__((vector_size(4 * FH_LANES)));
typedef uint64_t fh_longs __attribute__((vector_size(4 * FH_LANES)));
typedef uint8_t fh_bytes __attribute__((vector_size(4 * FH_LANES)));

static inline fh_words fh_load(const void *address)
{
    fh_words words;
    memcpy(&words, address, sizeof words);
    return words;
}

static inline void fh_store(void *address, fh_words words)
{
    memcpy(address, &words, sizeof words);
}

static inline fh_words fh_lane_numbers(void)
{
    static const uint32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return fh_load(numbers);
}

/* Lanes of `yes` where the comparison result `mask` is true, and of `no` elsewhere. */
static inline fh_words fh_select(fh_integers mask, fh_words yes, fh_words no)
{
    return (yes & (fh_words)mask) | (no & ~(fh_words)mask);
}

/* One bit for each of the lanes that lie among the `remaining` elements. */
static inline unsigned fh_bits_within(size_t remaining)
{
    return (1U << (remaining < FH_LANES ? remaining : FH_LANES)) - 1;
}

/* One bit for each lane with a < b. */
static inline unsigned fh_bits_below(fh_words a, fh_words b)
{
#if defined(FH_FOR_avx512)
    return _mm512_cmplt_epu32_mask((__m512i)a, (__m512i)b);
#elif defined(FH_FOR_avx2)
    return (unsigned)_mm256_movemask_ps((__m256)(a < b));
#else
    const fh_integers bits = (a < b) & (fh_integers){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

/* One bit for each of the first FH_LANES bytes that are equal in a and b. */
static inline unsigned fh_bits_equal(const uint8_t *a, const uint8_t *b)
{
#if FH_LANES > 4
    const __m128i equal = _mm_cmpeq_epi8(_mm_loadu_si128((const void *)a), _mm_loadu_si128((const void *)b));
    return (unsigned)_mm_movemask_epi8(equal) & fh_bits_within(FH_LANES);
#else
    unsigned bits = 0;
    for (int lane = 0; lane < FH_LANES; lane++)
        bits |= (unsigned)(a[lane] == b[lane]) << lane;
    return bits;
#endif
}

static inline unsigned fh_bit_count(unsigned bits)
{
#if FH_LANES > 4
    return (unsigned)__builtin_popcount(bits);
#else
    return 0x4332322132212110U >> 4 * bits & 15; /* the counts for 0 to 15, a hexadecimal digit each */
#endif
}

static inline unsigned fh_equal_among_sixteen(const uint8_t *a, const uint8_t *b)
{
#if FH_LANES > 4
    const __m128i equal = _mm_cmpeq_epi8(_mm_loadu_si128((const void *)a), _mm_loadu_si128((const void *)b));
    return fh_bit_count((unsigned)_mm_movemask_epi8(equal));
#else
    const fh_longs ones = (fh_longs)(((fh_bytes)fh_load(a) == (fh_bytes)fh_load(b)) & 1);
    return (unsigned)((ones[0] + ones[1]) * 0x0101010101010101U >> 56);
#endif
}

static inline unsigned fh_equal_in_vector(const uint8_t *a, const uint8_t *b)
{
#if defined(FH_FOR_avx512)
    return (unsigned)__builtin_popcountll(_mm512_cmpeq_epi8_mask((__m512i)fh_load(a), (__m512i)fh_load(b)));
#elif defined(FH_FOR_avx2)
    return fh_bit_count(
        (unsigned)_mm256_movemask_epi8(_mm256_cmpeq_epi8((__m256i)fh_load(a), (__m256i)fh_load(b))));
#else
    return fh_equal_among_sixteen(a, b);
#endif
}

/* Stores the lanes that `bits` picks, packed together. It may overwrite a whole vector. */
static inline void fh_store_picked(uint32_t *address, fh_words words, unsigned bits)
{
#if defined(FH_FOR_avx512)
    fh_store(address, (fh_words)_mm512_maskz_compress_epi32((__mmask16)bits, (__m512i)words));
#elif defined(FH_FOR_avx2)
    const uint64_t lanes = _pext_u64(0x0706050403020100U, _pdep_u64(bits, 0x0101010101010101U) * 255);
    const __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128((long long)lanes));
    fh_store(address, (fh_words)_mm256_permutevar8x32_epi32((__m256i)words, order));
#else
    for (int lane = 0; lane < FH_LANES; lane++) {
        *address = words[lane];
        address += bits >> lane & 1;
    }
#endif
}

static inline fh_words fh_lesser(fh_words a, fh_words b)
{
    for (int lane = 0; lane < FH_LANES; lane++)
        a[lane] = a[lane] < b[lane] ? a[lane] : b[lane];
    return a;
}

/* The high half of each 64-bit product: a uniform word becomes a uniform number below `bound`. */
static inline fh_words fh_scaled(fh_words words, uint32_t bound)
{
#if defined(FH_FOR_avx512)
    const __m512i factor = _mm512_set1_epi64(bound);
    const fh_longs even = (fh_longs)_mm512_mul_epu32((__m512i)words, factor);
    const fh_longs odd = (fh_longs)_mm512_mul_epu32((__m512i)((fh_longs)words >> 32), factor);
#elif defined(FH_FOR_avx2)
    const __m256i factor = _mm256_set1_epi64x(bound);
    const fh_longs even = (fh_longs)_mm256_mul_epu32((__m256i)words, factor);
    const fh_longs odd = (fh_longs)_mm256_mul_epu32((__m256i)((fh_longs)words >> 32), factor);
#else
    const fh_longs wide = (fh_longs)words;
    const fh_longs even = {(wide[0] & UINT32_MAX) * bound, (wide[1] & UINT32_MAX) * bound};
    const fh_longs odd = {(wide[0] >> 32) * bound, (wide[1] >> 32) * bound};
#endif
    return (fh_words)(even >> 32 | (odd & (uint64_t)UINT32_MAX << 32));
}

/* The four bytes at each index of a table whose elements take `size` bytes. */
#if defined(FH_FOR_avx512)
#define FH_GATHER(table, index, size) ((fh_words)_mm512_i32gather_epi32((__m512i)(index), table, size))
#elif defined(FH_FOR_avx2)
#define FH_GATHER(table, index, size)                                                                        \
    ((fh_words)_mm256_i32gather_epi32((const int *)(const void *)(table), (__m256i)(index), size))
#else
static inline uint32_t fh_word_at(const uint8_t *table, size_t offset)
{
    uint32_t word;
    memcpy(&word, table + offset, sizeof word);
    return word;
}

static inline fh_words fh_gather(const void *table, fh_words index, size_t size)
{
    return (fh_words){fh_word_at(table, index[0] * size), fh_word_at(table, index[1] * size),
                      fh_word_at(table, index[2] * size), fh_word_at(table, index[3] * size)};
}
#define FH_GATHER fh_gather
#endif

/* The same for a table of 32 words, which AVX-512 holds in two registers. */
static inline fh_words fh_look_up(const uint32_t *table, fh_words index)
{
#if defined(FH_FOR_avx512)
    return (fh_words)_mm512_permutex2var_epi32((__m512i)fh_load(table), (__m512i)index,
                                               (__m512i)fh_load(table + 16));
#else
    return FH_GATHER(table, index, 4);
#endif
}
