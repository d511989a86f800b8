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
typedef int16_t fh_shorts __attribute__((vector_size(4 * FH_LANES)));
typedef uint8_t fh_bytes __attribute__((vector_size(4 * FH_LANES)));

/* With these, a count that is known at the call keeps a loop's vectors in registers. */
#define FH_INLINED __attribute__((always_inline)) static inline
#define FH_UNROLLED(n, count) _Pragma("GCC unroll 9") for (size_t n = 0; (n) < (count); (n)++)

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

/* Keeps a value in a plain register, and so its loop scalar. Compilers would gather into vectors, which is
 * slower. */
static inline size_t fh_scalar(size_t value)
{
    __asm__("" : "+r"(value));
    return value;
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

/* One bit for each lane in which a comparison is true. */
static inline unsigned fh_bits_true(fh_integers mask)
{
#if defined(FH_FOR_avx512)
    return _mm512_movepi32_mask((__m512i)mask);
#elif defined(FH_FOR_avx2)
    return (unsigned)_mm256_movemask_ps((__m256)mask);
#else
    const fh_integers bits = mask & (fh_integers){1, 2, 4, 8};
    return (unsigned)(bits[0] | bits[1] | bits[2] | bits[3]);
#endif
}

/* Sixteen running sums whatever the vector width, so that the rounding is the same for all. */
enum { FH_SUMMED_LANES = 16 };
typedef struct {
    fh_floats part[FH_SUMMED_LANES / FH_LANES];
} fh_sum_of_lanes;

static inline double fh_total_of_lanes(const fh_sum_of_lanes *sum)
{
    double lane[FH_SUMMED_LANES];
    for (int n = 0; n < FH_SUMMED_LANES; n++)
        lane[n] = sum->part[n / FH_LANES][n % FH_LANES];
    for (int half = FH_SUMMED_LANES / 2; half > 0; half /= 2)
        for (int n = 0; n < half; n++)
            lane[n] += lane[n + half];
    return lane[0];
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

static inline unsigned fh_bit_count(uint64_t bits)
{
#if FH_LANES > 4 || !defined(__x86_64__)
    return (unsigned)__builtin_popcountll(bits);
#else /* where the builtin would call a function */
    bits -= bits >> 1 & 0x5555555555555555U;
    bits = (bits & 0x3333333333333333U) + (bits >> 2 & 0x3333333333333333U);
    return (unsigned)(((bits + (bits >> 4)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >> 56);
#endif
}

/* One bit for each of 64 bytes that are equal in a and b. */
static inline uint64_t fh_equal_among_64(const uint8_t *a, const uint8_t *b)
{
#if defined(FH_FOR_avx512)
    return _mm512_cmpeq_epi8_mask((__m512i)fh_load(a), (__m512i)fh_load(b));
#else
    uint64_t bits = 0;
    for (size_t n = 0; n < 64; n += sizeof(fh_bytes)) {
        const fh_longs equal = (fh_longs)((fh_bytes)fh_load(a + n) == (fh_bytes)fh_load(b + n));
#if defined(FH_FOR_avx2)
        bits |= (uint64_t)(uint32_t)_mm256_movemask_epi8((__m256i)equal) << n;
#else
        for (size_t half = 0; half < 2; half++) /* the product adds up the bytes */
            bits |= ((equal[half] & 0x8040201008040201U) * 0x0101010101010101U >> 56) << (n + 8 * half);
#endif
    }
    return bits;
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
    const fh_longs ones = (fh_longs)(((fh_bytes)fh_load(a) == (fh_bytes)fh_load(b)) & 1);
    return (unsigned)((ones[0] + ones[1]) * 0x0101010101010101U >> 56);
#endif
}

#if defined(FH_FOR_avx2)
/* For each set of lanes, their numbers in the first bytes. pext would give them too, but takes hundreds of
 * cycles on AMD's Zen 1 and 2. Each step puts one more lane before those that are there. */
#define FH_PICK_0(rest) (rest), (rest) << 8
#define FH_PICK_1(rest) FH_PICK_0(rest), FH_PICK_0((rest) << 8 | 1)
#define FH_PICK_2(rest) FH_PICK_1(rest), FH_PICK_1((rest) << 8 | 2)
#define FH_PICK_3(rest) FH_PICK_2(rest), FH_PICK_2((rest) << 8 | 3)
#define FH_PICK_4(rest) FH_PICK_3(rest), FH_PICK_3((rest) << 8 | 4)
#define FH_PICK_5(rest) FH_PICK_4(rest), FH_PICK_4((rest) << 8 | 5)
#define FH_PICK_6(rest) FH_PICK_5(rest), FH_PICK_5((rest) << 8 | 6)
static const uint64_t fh_picked_lanes[256] = {FH_PICK_6(UINT64_C(0)), FH_PICK_6(UINT64_C(7))};
#endif

/* Stores the lanes that `bits` picks, packed together. It may overwrite a whole vector. */
static inline void fh_store_picked(uint32_t *address, fh_words words, unsigned bits)
{
#if defined(FH_FOR_avx512)
    fh_store(address, (fh_words)_mm512_maskz_compress_epi32((__mmask16)bits, (__m512i)words));
#elif defined(FH_FOR_avx2)
    const __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)&fh_picked_lanes[bits]));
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

/* Each byte times its sign, which is -1, 0 or 1, summed over neighbouring pairs. */
static inline fh_shorts fh_paired_products(fh_bytes bytes, fh_bytes signs)
{
#if defined(FH_FOR_avx512)
    return (fh_shorts)_mm512_maddubs_epi16((__m512i)bytes, (__m512i)signs);
#elif defined(FH_FOR_avx2)
    return (fh_shorts)_mm256_maddubs_epi16((__m256i)bytes, (__m256i)signs);
#else
    const fh_shorts pairs = (fh_shorts)bytes, sign = (fh_shorts)signs;
    return (pairs & 0xff) * (((sign & 0xff) ^ 0x80) - 0x80) + (pairs >> 8 & 0xff) * (sign >> 8);
#endif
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

/* One byte for each lane. */
static inline fh_words fh_widened(const uint8_t *bytes)
{
#if defined(FH_FOR_avx512)
    return (fh_words)_mm512_cvtepu8_epi32(_mm_loadu_si128((const void *)bytes));
#elif defined(FH_FOR_avx2)
    return (fh_words)_mm256_cvtepu8_epi32(_mm_loadl_epi64((const void *)bytes));
#else
    return (fh_words){bytes[0], bytes[1], bytes[2], bytes[3]};
#endif
}

/* True if a table of so many words fits into one vector, and fh_permuted is quick. */
static inline int fh_permutes(int entries)
{
    return FH_LANES > 4 && entries <= 8;
}

static inline fh_words fh_permuted(fh_words table, fh_words index)
{
#if defined(FH_FOR_avx512)
    return (fh_words)_mm512_permutexvar_epi32((__m512i)index, (__m512i)table);
#elif defined(FH_FOR_avx2)
    return (fh_words)_mm256_permutevar8x32_epi32((__m256i)table, (__m256i)index);
#else
    return (fh_words){table[index[0] % 4], table[index[1] % 4], table[index[2] % 4], table[index[3] % 4]};
#endif
}

/* The word or float at each of the indices. The gather instructions are no faster on AMD's processors, and
 * several times slower on those of Intel that are patched against Downfall. */
static inline fh_words fh_gather(const void *table, const uint32_t *index)
{
    fh_words words;
#pragma GCC unroll 16
    for (int lane = 0; lane < FH_LANES; lane++) {
        uint32_t word;
        memcpy(&word, (const uint32_t *)table + fh_scalar(index[lane]), sizeof word);
        words[lane] = word;
    }
    return words;
}
