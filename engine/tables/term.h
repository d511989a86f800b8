/* What tables need for a walk in a term. */
#pragma once

#include "tables/table.h"

/* A member of fh_spin_in_term. */
fh_term_range fh_table_prepare_term(fh_model *model);

/* What the flip of each site to its image adds to the term. */
void fh_list_steps(const fh_model *model, const uint8_t *image, const uint8_t *spin, float *step);
