/* Potts spins: one byte each, and the pair energy -J delta(s_i, s_j). */
#pragma once

#include "potts/pairs.h"
#include "potts/spins.h"
#include "update/spin.h"

/* Its clusters are fh_bonds. */
extern const fh_spin fh_potts_spin;
extern const fh_potts_pairs *const fh_potts_on[FH_KINDS];

fh_spin_traits fh_potts_traits(double q);

/* Leaves the forest finished. */
void fh_bonds_place(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random);
