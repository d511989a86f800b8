#include "model/cells.h"

#include <gsl/gsl_math.h>

#define ROWS(...) ((const double[]){__VA_ARGS__})
#define CUBE(side) ROWS(side, 0, 0, 0, side, 0, 0, 0, side)

// clang-format off
static const fh_geometry cells[] = {
    [FH_CHAIN] = {1, 1, ROWS(1), ROWS(0)},
    [FH_SQUARE] = {2, 1, ROWS(1, 0,  0, 1), ROWS(0, 0)},
    [FH_CUBIC] = {3, 1, CUBE(1), ROWS(0, 0, 0)},
    [FH_TRIANGULAR] = {2, 1, ROWS(1, 0,  -0.5, M_SQRT3 / 2), ROWS(0, 0)},
    [FH_HONEYCOMB] = {2, 2, ROWS(M_SQRT3, 0,  M_SQRT3 / 2, 1.5), ROWS(0, 0,  1.0 / 3, 1.0 / 3)},
    [FH_KAGOME] = {2, 3, ROWS(2, 0,  1, M_SQRT3), ROWS(0, 0,  0.5, 0,  0, 0.5)},
    [FH_BCC] = {3, 2, CUBE(2 / M_SQRT3), ROWS(0, 0, 0,  0.5, 0.5, 0.5)},
    [FH_FCC] = {3, 4, CUBE(M_SQRT2), ROWS(0, 0, 0,  0.5, 0.5, 0,  0.5, 0, 0.5,  0, 0.5, 0.5)},
    [FH_DIAMOND] = {3, 8, CUBE(4 / M_SQRT3),
                    ROWS(0, 0, 0,  0.5, 0.5, 0,  0.5, 0, 0.5,  0, 0.5, 0.5,
                         0.25, 0.25, 0.25,  0.75, 0.75, 0.25,  0.75, 0.25, 0.75,  0.25, 0.75, 0.75)}};
// clang-format on

fh_geometry fh_geometry_of(const fh_model_spec *spec)
{
    const fh_array vectors = fh_array_of(spec->arrays, FH_CELL_VECTORS),
                   places = fh_array_of(spec->arrays, FH_CELL_PLACES);
    return spec->lattice == FH_OWN_CELL
               ? (fh_geometry){(int)vectors.rows, (int)places.rows, vectors.value, places.value}
               : cells[spec->lattice];
}

static double scalar_product(fh_geometry cell, int a, int b)
{
    double sum = 0;
    for (int c = 0; c < cell.dimension; c++)
        sum += cell.vector[a * cell.dimension + c] * cell.vector[b * cell.dimension + c];
    return sum;
}

/* The root of Gram's determinant. */
double fh_cell_volume(fh_geometry cell, int axes)
{
    double gram[3][3], determinant = 0;
    for (int a = 0; a < 3; a++)
        for (int b = 0; b < 3; b++)
            gram[a][b] = a < axes && b < axes ? scalar_product(cell, a, b) : a == b;
    for (int a = 0; a < 3; a++)
        determinant += gram[0][a] * (gram[1][(a + 1) % 3] * gram[2][(a + 2) % 3] -
                                     gram[1][(a + 2) % 3] * gram[2][(a + 1) % 3]);
    return sqrt(fmax(0, determinant));
}

static bool has_unit_length(fh_geometry cell, const fh_cell_bond *bond)
{
    double apart[FH_MAX_DIMENSION] = {0}, square = 0;
    for (int a = 0; a < FH_MIN(cell.dimension, FH_MAX_DIMENSION); a++)
        apart[a] = bond->step[a] + cell.place[bond->to * cell.dimension + a] -
                   cell.place[bond->from * cell.dimension + a];
    for (int a = 0; a < cell.dimension; a++)
        for (int b = 0; b < cell.dimension; b++)
            square += apart[a] * apart[b] * scalar_product(cell, a, b);
    return fabs(square - 1) < 1e-9;
}

/* The 27 cells around are numbered so that n and 26 - n lie opposite. */
static size_t list_nearest(fh_geometry cell, fh_cell_bond *bond)
{
    size_t count = 0;
    for (int from = 0; from < cell.sites; from++)
        for (int to = from; to < cell.sites; to++)
            for (int n = from == to ? 14 : 0; n < 27; n++) {
                const fh_cell_bond next = {from, to, {n % 3 - 1, n / 3 % 3 - 1, n / 9 - 1}, 1};
                const bool within =
                    (cell.dimension > 1 || !next.step[1]) && (cell.dimension > 2 || !next.step[2]);
                if (within && has_unit_length(cell, &next))
                    bond[count++] = next;
            }
    return count;
}

size_t fh_cell_bonds(const fh_model_spec *spec, fh_cell_bond bond[FH_MAX_CELL_BONDS])
{
    if (spec->lattice != FH_OWN_CELL)
        return list_nearest(fh_geometry_of(spec), bond);
    const fh_array given = fh_array_of(spec->arrays, FH_CELL_BONDS);
    for (size_t n = 0; n < given.rows; n++) {
        const double *row = given.value + n * given.columns;
        bond[n] = (fh_cell_bond){(int)row[0] - 1, (int)row[1] - 1, .strength = row[given.columns - 1]};
        for (size_t axis = 0; axis + 3 < given.columns; axis++)
            bond[n].step[axis] = (int)row[2 + axis];
    }
    return given.rows;
}

static const char *fault_of_bond(const double *row, size_t dimension, size_t sites)
{
    for (size_t n = 0; n < 2; n++)
        if (!(row[n] >= 1 && row[n] <= (double)sites && row[n] == floor(row[n])))
            return "must begin with two sites of the cell, counted from 1";
    for (size_t n = 2; n < 2 + dimension; n++)
        if (!(fabs(row[n]) <= 1000 && row[n] == floor(row[n])))
            return "must lead to a cell that is a whole number of steps away, up to 1000";
    const double size = fabs(row[2 + dimension]);
    return size == 0 || (size >= 1e-30 && size <= 1e30) ? NULL
                                                        : "must have a J of 0, or from 1e-30 to 1e30 in size";
}

bool fh_cell_check(const fh_model_spec *spec, fh_status *status)
{
    const fh_array vectors = fh_array_of(spec->arrays, FH_CELL_VECTORS),
                   places = fh_array_of(spec->arrays, FH_CELL_PLACES),
                   bonds = fh_array_of(spec->arrays, FH_CELL_BONDS);
    const size_t dimension = vectors.rows;
    if (spec->lattice != FH_OWN_CELL)
        return true;
    if (dimension == 0)
        return FH_FAIL(
            status, FH_BAD_INPUT,
            "lattice cell is given in Lua, as lattice = { vectors = ..., sites = ..., bonds = ... }");
    if (dimension > FH_MAX_DIMENSION || vectors.columns != dimension || !fh_array_within(vectors, 1e15) ||
        !(fh_cell_volume(fh_geometry_of(spec), (int)dimension) > 0))
        return FH_FAIL(status, FH_BAD_INPUT,
                       "lattice: vectors must be one, two or three finite and independent ones, with as many "
                       "components");
    if (places.rows < 1 || places.rows > FH_MAX_CELL || places.columns != dimension ||
        !fh_array_within(places, 1))
        return FH_FAIL(status, FH_BAD_INPUT,
                       "lattice: sites must be up to %d places in units of the vectors, each with %zu "
                       "numbers from -1 to 1",
                       FH_MAX_CELL, dimension);
    if (bonds.rows < 1 || bonds.rows > FH_MAX_CELL_BONDS || bonds.columns != dimension + 3)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "lattice: bonds must be from 1 to %d, each with a step along each vector",
                       FH_MAX_CELL_BONDS);
    for (size_t n = 0; n < bonds.rows; n++) {
        const char *fault = fault_of_bond(bonds.value + n * bonds.columns, dimension, places.rows);
        if (fault)
            return FH_FAIL(status, FH_BAD_INPUT, "lattice: bond %zu %s", n + 1, fault);
    }
    return true;
}
