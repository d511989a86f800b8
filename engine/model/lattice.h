/* Lattices of some size, and the links of the simplest. With helical boundaries, site i touches i +- 1, i +-
 * L and i +- L^2 modulo N. */
#pragma once

#include "model/cells.h"

/* The sides must suit the lattice, and the first be `smallest` or more. */
bool fh_lattice_check(const fh_model_spec *spec, int smallest, fh_status *status);

double fh_lattice_sites(const fh_model_spec *spec);
int fh_lattice_dimension(const fh_model_spec *spec);

/* In cells. It is 1 past the last axis. */
int64_t fh_lattice_side(const fh_model_spec *spec, int axis);
bool fh_lattice_has_equal_sides(const fh_model_spec *spec);

/* The cells along the last axis, along which waves and correlations are measured. It is 0 for a graph. */
uint32_t fh_lattice_layers(const fh_model_spec *spec);
/* The distance between two of those layers. */
double fh_lattice_layer_spacing(const fh_model_spec *spec);
/* The volume over the square of that distance. It is 0 unless three layers or more form a ring, and
 * each is bonded to the next alone. */
double fh_lattice_twist_area(const fh_model_spec *spec);
fh_unit_cell fh_lattice_cell(const fh_model_spec *spec);

/* Site plus displacement, and minus a displacement, on a periodic lattice with equal sides. */
uint32_t fh_site_shifted(const fh_model *model, uint32_t site, uint32_t displacement);
uint32_t fh_site_opposite(const fh_model *model, uint32_t displacement);

/* True if its links fit into the slots of fh_nearest. Those of the others are listed as a graph. */
bool fh_lattice_has_slots(const fh_model_spec *spec);

/* Fills in model->nearest, apart from its coupling. The partners are listed on request. */
bool fh_lattice_list_links(fh_model *model, const fh_model_spec *spec, bool with_neighbours,
                           fh_status *status);

bool fh_lattice_next_links(const fh_model *model, fh_link_batch *batch);

/* The two sites of the link in this slot, which must be present. */
fh_edge fh_link_in_slot(const fh_nearest *nearest, size_t slot);
