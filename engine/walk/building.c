#include "walk/building.h"

#include <gsl/gsl_errno.h>

#include "model/lattice.h"
#include "model/sites.h"
#include "term/scales.h"
#include "walk/annealing.h"

static bool prepare_general(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    const fh_general_spin *general = model->spin->general;
    const double coupling = model->scales.strongest_site;
    if (!fh_sites_prepare(model, spec, status) || !general->prepare(model, spec, status))
        return false;
    if (!(model->scales.strongest_site < 1e20 * coupling))
        return FH_FAIL(status, FH_BAD_INPUT,
                       "the terms of single spins must be less than 1e20 times the couplings");
    if (spec->walk != FH_IN_ENERGY)
        return fh_prepare_term(model, spec, status);
    const double bound = model->scales.ground_energy;
    return fh_anneal(model, status) && (!general->settle || general->settle(model, bound, status));
}

fh_model *fh_model_new(const fh_model_spec *spec, fh_status *status)
{
    gsl_set_error_handler_off(); /* the default one aborts */
    fh_arena arena = {0};
    const fh_spin *spin = fh_spin_of(spec);
    const fh_coupling_kind *kind = fh_kind_of(spec);
    fh_model *model =
        FH_KEEP(&arena, fh_model, spin, kind, .q = fh_model_q(spec),
                .scales.spin = spin->traits(fh_model_q(spec)), .dimension = fh_lattice_dimension(spec),
                .size = (uint32_t)spec->side[0], .layers = fh_lattice_layers(spec),
                .cell = fh_lattice_cell(spec), .sites = (uint32_t)kind->sites(spec));
    if (!fh_arena_check(&arena, status))
        return NULL;
    model->arena = arena;
    if (!fh_isa_choose(&model->isa, status) || !kind->build(model, spec, status) ||
        (spin->general && !prepare_general(model, spec, status))) {
        fh_model_free(model);
        return NULL;
    }
    if (spin->measure_twist && model->partners.site && !fh_has_site_terms(spec))
        model->scales.twist_area = fh_lattice_twist_area(spec);
    return model;
}

void fh_model_free(fh_model *model)
{
    if (!model)
        return;
    if (model->kind->release)
        model->kind->release(model);
    fh_arena arena = model->arena;
    fh_arena_free(&arena);
}
