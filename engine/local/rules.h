/* Which updates move a model's spins locally, and which flip its clusters best. */
#pragma once

#include "update/update.h"

extern const fh_update fh_mixed_update;

/* Any couplings that have sublattices are served. */
const fh_update *fh_heat_bath_for(const fh_spin *spin, const fh_coupling_kind *kind);

const fh_update *fh_best_clusters_for(const fh_spin *spin);
