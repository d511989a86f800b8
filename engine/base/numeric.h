/* Small numerical helpers. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define FH_COUNT(array) (sizeof(array) / sizeof((array)[0]))
/* For the lists of a seam's members, whose entries are X(name, constant). */
#define FH_CONSTANT_OF(name, constant) constant,
/* The same for lists of X(name, constant, "the name for users"). */
#define FH_CONSTANT_OF_CHOICE(name, constant, word) constant,
#define FH_NAME_OF(name, constant) #name,
#define FH_NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})
#define FH_MIN(a, b) ((a) < (b) ? (a) : (b))
#define FH_MAX(a, b) ((a) > (b) ? (a) : (b))

static inline double fh_square(double x)
{
    return x * x;
}

/* NaN goes to `low`. */
static inline double fh_clamp(double x, double low, double high)
{
    const double raised = x > low ? x : low;
    return raised < high ? raised : high;
}

static inline size_t fh_round_up(size_t count, size_t multiple)
{
    return (count + multiple - 1) / multiple * multiple;
}

/* Arrays of bits. */
static inline bool fh_bit(const uint64_t *bits, size_t n)
{
    return bits[n / 64] >> n % 64 & 1;
}

static inline void fh_set_bit(uint64_t *bits, size_t n)
{
    bits[n / 64] |= UINT64_C(1) << n % 64;
}

static inline void fh_clear_bit(uint64_t *bits, size_t n)
{
    bits[n / 64] &= ~(UINT64_C(1) << n % 64);
}
