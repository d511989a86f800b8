/* Nearest neighbours on a lattice, all with one J. */
#include "model/lattice.h"

static bool check(const fh_model_spec *spec, fh_status *status)
{
    return fh_lattice_check(spec, 2, status);
}

static bool is_ferromagnet(const fh_model_spec *spec)
{
    return spec->j > 0;
}

static bool build(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    if (!fh_lattice_list_links(model, spec, true, status))
        return false;
    const size_t links = model->nearest.links, degree = model->partners.degree;
    const bool all_even = degree % 2 == 0 && 2 * links == degree * model->sites;
    fh_scales *scales = &model->scales;
    const double size = fabs(spec->j);
    *scales =
        fh_uniform_scales(scales->spin, model->sites, size * (double)links, size * size * (double)links);
    scales->partners = (double)degree;
    scales->strongest_site = size * (double)degree;
    scales->level_spacing = size * (all_even ? scales->spin.even_spacing : scales->spin.level_spacing);
    scales->typical_coupling = model->field_unit = size;
    model->nearest.coupling = model->kernel_unit = spec->j;
    return true;
}

const fh_coupling_kind fh_nearest_kind = {FH_NEAREST,
                                          FH_NAMES("dimension"),
                                          "for a lattice, which has its own",
                                          .bytes_per_site = 4 * FH_MAX_NEIGHBOURS + 1,
                                          .has_sublattices = true,
                                          .check = check,
                                          .is_ferromagnet = is_ferromagnet,
                                          .sites = fh_lattice_sites,
                                          .build = build,
                                          .next_links = fh_lattice_next_links};
