/* Lattices whose bonds are listed one by one. To the spins they are graphs. */
#pragma once

#include "model/model.h"

/* The bonds of a unit cell, or random bonds on any lattice. */
extern const fh_coupling_kind fh_listed_bonds_kind;
/* Couplings by displacement, of which some are negative. */
extern const fh_coupling_kind fh_signed_displacements_kind;

/* There are no more bonds than this. */
double fh_most_bonds(const fh_model_spec *spec);

/* Lists those of any lattice of nearest neighbours whose J is not 0, before the factor j. */
bool fh_list_bonds(const fh_model_spec *spec, fh_couplings *listed, fh_status *status);
