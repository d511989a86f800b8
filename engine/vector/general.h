/* Vector spins with a field, an anisotropy or negative couplings. A site has W = -h s_1 + D s_n^2. */
#pragma once

#include "update/spin.h"

extern const fh_general_spin fh_general_vectors;

/* The sum of W over the sites. */
double fh_vector_site_energy(const fh_model *model, const float *spin);
/* The sum of s_1 or of s_n^2, whichever the walk is in. */
double fh_vector_term(const fh_model *model, const float *spin);
