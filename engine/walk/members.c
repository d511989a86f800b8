#include "walk/members.h"

#include <gsl/gsl_errno.h>

#include "model/lattice.h"
#include "model/random_bonds.h"

#define DECLARE_SPIN(name, constant) extern const fh_spin fh_##name##_spin;
#define DECLARE_UPDATE(name, constant) extern const fh_update fh_##name##_update;
#define DECLARE_AXIS(name, constant) extern const fh_axis fh_##name##_axis;
FH_EACH_SPIN(DECLARE_SPIN)
FH_EACH_UPDATE(DECLARE_UPDATE)
FH_EACH_AXIS(DECLARE_AXIS)

#define SPIN(name, constant) &fh_##name##_spin,
#define UPDATE(name, constant) &fh_##name##_update,
#define AXIS(name, constant) &fh_##name##_axis,
const fh_spin *const fh_spins[] = {FH_EACH_SPIN(SPIN)};
const fh_axis *const fh_axes[] = {FH_EACH_AXIS(AXIS)};
const fh_update fh_single_update = {0}; /* it stands for the spin's own */

const fh_coupling_kind *fh_kind_of(const fh_model_spec *spec)
{
    if (spec->couplings && spec->side[0] == 0)
        return &fh_graph_kind;
    if (spec->couplings || !isnan(spec->sigma))
        return &fh_long_range_kind;
    return spec->random_bonds.count > 0 ? &fh_random_bonds_kind : &fh_nearest_kind;
}

const fh_update *fh_update_for(fh_update_kind update, const fh_spin *spin, const fh_coupling_kind *kind)
{
    static const fh_update *const updates[] = {FH_EACH_UPDATE(UPDATE)};
    return update == FH_SINGLE ? spin->single[kind->index] : updates[update];
}

const char *fh_update_refusal(fh_update_kind kind, const fh_model_spec *spec)
{
    const fh_update *update = fh_update_for(kind, fh_spins[spec->spin], fh_kind_of(spec));
    if (update->only_for && update->only_for != fh_spins[spec->spin])
        return "it is for Potts spins; cluster and single serve all";
    return update->only_on && update->only_on != fh_kind_of(spec) ? update->reason : NULL;
}

fh_axis_kind fh_cheapest_axis(const fh_model_spec *spec, double sites)
{
    fh_axis_kind cheapest = FH_BY_ENERGY;
    for (fh_axis_kind n = 0; n < FH_AXES; n++) {
        const fh_axis *axis = fh_axes[n];
        if ((!axis->only_for || axis->only_for == fh_spins[spec->spin]) &&
            (!axis->serves || axis->serves(spec)) && sites >= axis->pays_from)
            cheapest = n;
    }
    return cheapest;
}

fh_model *fh_model_new(const fh_model_spec *spec, fh_status *status)
{
    gsl_set_error_handler_off(); /* the default one aborts */
    fh_arena arena = {0};
    const fh_coupling_kind *kind = fh_kind_of(spec);
    fh_model *model = FH_KEEP(&arena, fh_model, fh_spins[spec->spin], kind, .q = fh_model_q(spec),
                              .scales.spin = fh_spins[spec->spin]->traits(fh_model_q(spec)),
                              .dimension = fh_lattice_dimension(spec), .size = (uint32_t)spec->side[0],
                              .layers = fh_lattice_layers(spec), .cell = fh_lattice_cell(spec),
                              .sites = (uint32_t)kind->sites(spec));
    if (!fh_arena_check(&arena, status))
        return NULL;
    model->arena = arena;
    if (!fh_isa_choose(&model->isa, status) || !kind->build(model, spec, status)) {
        fh_model_free(model);
        return NULL;
    }
    if (model->spin->measure_twist && model->partners.site)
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
