/* The numbers that a user brings besides couplings: a spin's table, a unit cell, and a field for each site.
 */
#pragma once

#include <stddef.h>
#include <stdint.h>

#include "base/numeric.h"

/* Each has a constant, its name in a file, and what it holds. */
#define FH_EACH_ARRAY(X)                                                                                     \
    X(FH_PAIR_ENERGIES, "spin/pair", "[state, state]: the energy of a pair with J = 1")                      \
    X(FH_SITE_ENERGIES, "spin/site", "[state, 1]: the energy of one spin")                                   \
    X(FH_ORDER_VECTORS, "spin/order", "[state, component]: m is the length of their mean")                   \
    X(FH_CELL_VECTORS, "cell/vectors", "[axis, component]: from one cell to the next")                       \
    X(FH_CELL_PLACES, "cell/sites", "[site, axis]: its place, in units of the vectors")                      \
    X(FH_CELL_BONDS, "cell/bonds", "[bond]: two sites from 1, the steps to the second's cell, and J")        \
    X(FH_SITE_FIELDS, "fields/site", "[site, 1]: the field there, besides the uniform one")
#define FH_ARRAY_CONSTANT(constant, name, meaning) constant,
typedef enum { FH_EACH_ARRAY(FH_ARRAY_CONSTANT) FH_ARRAYS } fh_array_name;

/* One block of plain data. The arrays follow one another, each by rows. */
typedef struct {
    int64_t rows[FH_ARRAYS], columns[FH_ARRAYS];
    double value[];
} fh_arrays;

typedef struct {
    size_t rows, columns;
    const double *value;
} fh_array;

/* The numbers that come before an array. */
static inline size_t fh_array_start(const fh_arrays *arrays, fh_array_name name)
{
    int64_t start = 0;
    for (fh_array_name before = 0; before < name; before++)
        start += arrays->rows[before] * arrays->columns[before];
    return (size_t)start;
}

static inline size_t fh_arrays_bytes(const fh_arrays *arrays)
{
    return arrays ? sizeof *arrays + fh_array_start(arrays, FH_ARRAYS) * sizeof(double) : 0;
}

/* It has no rows if it was not given, or if `arrays` is NULL. */
static inline fh_array fh_array_of(const fh_arrays *arrays, fh_array_name name)
{
    static const double none = 0;
    return arrays ? (fh_array){(size_t)arrays->rows[name], (size_t)arrays->columns[name],
                               arrays->value + fh_array_start(arrays, name)}
                  : (fh_array){0, 0, &none};
}

/* True if no entry is larger in size, or not a number. */
static inline bool fh_array_within(fh_array array, double largest)
{
    bool within = true;
    for (size_t n = 0; n < array.rows * array.columns; n++)
        within &= array.value[n] >= -largest && array.value[n] <= largest;
    return within;
}
