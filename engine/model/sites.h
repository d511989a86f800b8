/* What tells one site from another: its field, its sublattice, and the sums of its couplings. */
#pragma once

#include "model/model.h"

/* Values of a mixture in its shares, as nearly as whole numbers allow. A run's file holds only the number of
 * its realisation, so these draws must never change. */
typedef struct {
    const fh_mixture *mixture;
    uint64_t stream, count, left[FH_MAX_MIXED];
} fh_urn;

fh_urn fh_urn_fill(const fh_mixture *mixture, uint64_t count, uint64_t stream);
/* Takes one out. */
double fh_urn_draw(fh_urn *urn);

bool fh_check_site_terms(const fh_model_spec *spec, double sites, fh_status *status);

/* What each site has besides the uniform field. */
void fh_list_site_fields(const fh_model_spec *spec, size_t sites, double *field);

/* Gives a model whose couplings are built its fields, and the signs of a staggered order. */
bool fh_sites_prepare(fh_model *model, const fh_model_spec *spec, fh_status *status);

/* The sums over the partners of one site. */
typedef struct {
    double positive, negative; /* of |J|, by its sign */
} fh_site_couplings;

fh_site_couplings fh_couplings_at(const fh_model *model, size_t site);
