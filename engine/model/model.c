#include "model/model.h"

#include <gsl/gsl_errno.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>
#include <stdlib.h>

#include "model/coarse_energy.h"
#include "model/graph.h"
#include "model/lattice.h"
#include "model/long_range.h"

fh_model_kind fh_model_kind_of(const fh_model_spec *spec)
{
    if (spec->couplings && spec->side[0] == 0)
        return FH_GRAPH;
    return spec->couplings || !isnan(spec->sigma) ? FH_LONG_RANGE : FH_NEAREST;
}

bool fh_model_has_coarse_energy(const fh_model_spec *spec)
{
    const bool tiled = spec->lattice == FH_SQUARE && spec->side[0] % FH_COARSE_TILE == 0 &&
                       spec->side[0] >= 4L * FH_COARSE_TILE;
    return spec->spin == FH_POTTS && !isnan(spec->sigma) && (spec->lattice == FH_CHAIN || tiled);
}

static void build_nearest(fh_model *model)
{
    fh_nearest *nearest = &model->nearest;
    const double pairs = (double)nearest->links;
    model->scales = fh_uniform_scales(model->scales.spin, model->sites, pairs, pairs);
    model->scales.partners = model->scales.strongest_site = (double)nearest->degree;
    /* With two states, a spin with an even number of neighbours changes an even number of bonds. */
    const bool all_even = nearest->degree % 2 == 0 && 2 * nearest->links == nearest->degree * model->sites;
    model->scales.level_spacing = model->spin != FH_POTTS ? 0 : model->q == 2 && all_even ? 2 : 1;
    nearest->coupling = model->field_unit = 1;
}

static bool build_long_range(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    double *coupling = model->far.coupling = FH_TAKE(&model->arena, double, model->sites);
    if (!fh_arena_check(&model->arena, status))
        return false;
    if (!spec->couplings)
        fh_power_law_couplings(model, spec->sigma, coupling);
    for (size_t e = 0; spec->couplings && e < spec->couplings->count; e++) {
        const fh_edge *edge = &spec->couplings->edge[e];
        coupling[edge->j] = coupling[fh_site_opposite(model, edge->j)] = edge->strength;
    }
    long double sum = 0, sum_of_squares = 0;
    for (uint32_t d = 1; d < model->sites; d++) {
        sum += coupling[d];
        sum_of_squares += coupling[d] * coupling[d];
    }
    model->scales = fh_uniform_scales(model->scales.spin, model->sites, (double)sum * model->sites / 2,
                                      (double)sum_of_squares * model->sites / 2);
    if (spec->couplings)
        model->scales.typical_coupling = gsl_stats_max(coupling, 1, model->sites);
    return fh_long_range_prepare(model, status) &&
           (!fh_model_has_coarse_energy(spec) || fh_coarse_prepare(model, FH_CLOSE_PAIRS, status));
}

static bool build(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    if (model->kind == FH_GRAPH)
        return fh_graph_prepare(model, spec->couplings, status);
    if (!fh_lattice_list_links(model, spec, model->kind == FH_NEAREST, status))
        return false;
    if (model->kind == FH_LONG_RANGE)
        return build_long_range(model, spec, status);
    build_nearest(model);
    return true;
}

fh_model *fh_model_new(const fh_model_spec *spec, fh_isa isa, fh_status *status)
{
    gsl_set_error_handler_off(); /* the default one aborts */
    fh_arena arena = {0};
    fh_model *model = FH_TAKE(&arena, fh_model, 1);
    if (!fh_arena_check(&arena, status))
        return NULL;
    *model = (fh_model){.kind = fh_model_kind_of(spec),
                        .isa = isa,
                        .spin = (int)spec->spin,
                        .q = fh_model_q(spec),
                        .scales.spin = fh_traits_of((fh_spin_kind)spec->spin, fh_model_q(spec)),
                        .dimension = fh_lattice_dimension(spec),
                        .size = (uint32_t)spec->side[0],
                        .layers = fh_lattice_layers(spec),
                        .cell = fh_lattice_cell(spec),
                        .sites = (uint32_t)fh_model_sites(spec),
                        .arena = arena};
    if (build(model, spec, status))
        return model;
    fh_model_free(model);
    return NULL;
}

void fh_model_free(fh_model *model)
{
    if (!model)
        return;
    fh_long_range_release(&model->far);
    fh_arena arena = model->arena;
    fh_arena_free(&arena);
}
