/* Nearest neighbours on a lattice, each link with its own J. To the spins that is a graph. */
#pragma once

#include "model/model.h"

extern const fh_coupling_kind fh_random_bonds_kind;

/* The links with J above 0, in the arena. A run's file holds only the number of its realisation, so this draw
 * must never change. */
const fh_couplings *fh_draw_bonds(const fh_model_spec *spec, fh_arena *arena, fh_status *status);
