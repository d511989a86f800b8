/* Couplings by displacement on a periodic lattice: a power law, or the user's own. */
#include <gsl/gsl_statistics_double.h>

#include "model/graph.h"
#include "model/lattice.h"
#include "model/long_range.h"

static bool check(const fh_model_spec *spec, fh_status *status)
{
    if (!fh_lattice_check(spec, 3, status))
        return false;
    if (!spec->couplings && spec->j < 0)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "j cannot be negative with sigma: give couplings of a finite range, as a function");
    if (spec->couplings && (!isnan(spec->sigma) || (double)spec->couplings->sites > fh_lattice_sites(spec)))
        return FH_FAIL(status, FH_BAD_INPUT, "couplings must fit the lattice, and take the place of sigma");
    return (spec->lattice <= FH_CUBIC && fh_lattice_has_equal_sides(spec)) ||
           FH_FAIL(status, FH_BAD_INPUT,
                   "long-range couplings need a chain, or a square or cubic lattice with equal sides; give "
                   "any other as a graph of couplings");
}

static bool build(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    double *coupling = FH_TAKE(&model->arena, double, model->sites);
    model->far = FH_KEEP(&model->arena, fh_long_range, .coupling = coupling);
    if (!fh_lattice_list_links(model, spec, false, status))
        return false;
    if (!spec->couplings)
        fh_power_law_couplings(model, spec->sigma, coupling);
    for (size_t e = 0; spec->couplings && e < spec->couplings->count; e++) {
        const fh_edge *edge = &spec->couplings->edge[e];
        coupling[edge->j] = coupling[fh_site_opposite(model, edge->j)] = edge->strength;
    }
    long double sum = 0, sum_of_squares = 0;
    for (uint32_t d = 1; d < model->sites; d++) {
        coupling[d] *= spec->j;
        sum += coupling[d];
        sum_of_squares += coupling[d] * coupling[d];
    }
    fh_scales *scales = &model->scales;
    *scales = fh_uniform_scales(scales->spin, model->sites, (double)sum * model->sites / 2,
                                (double)sum_of_squares * model->sites / 2);
    scales->typical_coupling = spec->couplings ? gsl_stats_max(coupling, 1, model->sites) : spec->j;
    model->field_unit = scales->site_coupling / (INT32_MAX - 16.0);
    model->kernel_unit = exp2(logb(scales->typical_coupling));
    return fh_long_range_prepare(model, status) &&
           (!fh_has_coarse_tables(spec) || fh_coarse_prepare(model, FH_CLOSE_PAIRS, status));
}

static void release(fh_model *model)
{
    if (!model->far)
        return;
    fftwf_destroy_plan(model->far->coarse.plan);
    fftwf_destroy_plan(model->far->forward_single);
    fftw_destroy_plan(model->far->forward);
}

/* FFTW needs more memory for sizes with large prime factors. */
const fh_coupling_kind fh_long_range_kind = {
    FH_LONG_RANGE,
    FH_NAMES("boundary", "random_bonds", "dimension"),
    "for long-range couplings, which are periodic and alike at every site",
    .bytes_per_site = 100,
    .room_per_site = 16,
    .check = check,
    .is_ferromagnet = fh_given_couplings_are_positive,
    .sites = fh_lattice_sites,
    .build = build,
    .next_links = fh_lattice_next_links,
    .release = release};
