/* The scales of a model whose spin is a table. */
#pragma once

#include "tables/table.h"

/* From those of its couplings. The ground energy is a bound from below. */
void fh_set_table_scales(fh_model *model);

/* Euclid's, for numbers that are known to within a tolerance. */
double fh_common_divisor(double a, double b, double tolerance);

/* The lowest energy of a configuration with one state on each sublattice, and the first states that have it.
 * The sublattices are those of the order parameter if `staggered`, and otherwise both states are the same. */
typedef struct {
    double energy, count;
    uint8_t state[2];
} fh_simple_order;

fh_simple_order fh_best_simple_order(const fh_model *model, bool staggered);
