/* The lattices, as unit cells. */
#pragma once

#include "model/model.h"

/* Every lattice: its name for users, and its constant. The first is the default, and the last the user's own.
 */
#define FH_EACH_LATTICE(X)                                                                                   \
    X(chain, FH_CHAIN)                                                                                       \
    X(square, FH_SQUARE)                                                                                     \
    X(cubic, FH_CUBIC)                                                                                       \
    X(triangular, FH_TRIANGULAR)                                                                             \
    X(honeycomb, FH_HONEYCOMB)                                                                               \
    X(kagome, FH_KAGOME) X(bcc, FH_BCC) X(fcc, FH_FCC) X(diamond, FH_DIAMOND) X(cell, FH_OWN_CELL)
typedef enum { FH_EACH_LATTICE(FH_CONSTANT_OF) } fh_lattice;

enum { FH_MAX_CELL_BONDS = 1024 };

/* Both arrays have rows of `dimension` numbers. In our own cells nearest neighbours are 1 apart. */
typedef struct {
    int dimension, sites;
    const double *vector; /* from one cell to the next, along each axis */
    const double *place;  /* of each site, in units of the vectors */
} fh_geometry;

/* From a site of one cell to a site of the cell that lies so many steps on. */
typedef struct {
    int from, to, step[FH_MAX_DIMENSION];
    double strength;
} fh_cell_bond;

/* The other functions need a spec that has passed this. */
bool fh_cell_check(const fh_model_spec *spec, fh_status *status);

fh_geometry fh_geometry_of(const fh_model_spec *spec);

/* Lists each bond once, and returns their number. */
size_t fh_cell_bonds(const fh_model_spec *spec, fh_cell_bond bond[FH_MAX_CELL_BONDS]);

/* That of the span of the first so many vectors: a length, an area or a volume. It is 1 for none. */
double fh_cell_volume(fh_geometry cell, int axes);
