/* Discrete spins of any kind, 16 at a time: Metropolis moves to another state at random. Potts spins with
 * unequal couplings come here too, and need no table. */
#pragma once

#include "local/heat_bath.h"
#include "tables/table.h"

/* The table's rows for single spins. Energies are over the strongest site's scale. */
typedef struct {
    float site[FH_MAX_TABLE], moment[FH_MAX_TABLE], walked[FH_MAX_TABLE];
} fh_site_rows;

typedef struct {
    /* Each place takes a random word and an exponential variate. Returns the change of the energy, over the
     * strongest site's scale, or that of the term of a walk. */
    double (*move)(const fh_local *work, size_t first_block, size_t blocks, const uint32_t *word,
                   const float *allowance);
} fh_table_rule_kernels;
FH_DECLARE_KERNELS(fh_table_rule_kernels);
