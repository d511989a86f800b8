/* Tables with couplings by displacement. A table is a sum of terms, each a product of two waves, and so its
 * sum over the pairs is one of convolutions. */
#pragma once

#include "tables/table.h"

/* Leaves sum_j J_ij wave[s_j] in the meter's signal, in units of kernel_unit. The real part is for the term
 * of V with this number, and the imaginary part for the next. */
void fh_convolve_terms(const fh_meter *meter, const uint8_t *spin, int first);

static inline float fh_sign_of_term(const fh_terms *terms, int term)
{
    return term < terms->positive ? 1.0F : -1.0F;
}
