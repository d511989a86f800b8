/* The geometry of the chain, the square lattice and the cubic lattice. With helical boundaries, site i
 * touches i +- 1, i +- L and i +- L^2 modulo N. */
#pragma once

#include "model/model.h"

/* Site plus displacement, and minus a displacement, with periodic boundaries. */
uint32_t fh_site_shifted(const fh_model *model, uint32_t site, uint32_t displacement);
uint32_t fh_site_opposite(const fh_model *model, uint32_t displacement);

bool fh_lattice_list_spans(fh_model *model, bool helical, fh_status *status);
bool fh_lattice_list_neighbours(fh_model *model, bool helical, fh_status *status);
