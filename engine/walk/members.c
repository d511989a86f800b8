#include "walk/members.h"

#include "local/rules.h"
#include "model/graph.h"
#include "model/lattice.h"
#include "model/lattice_graph.h"

#define DECLARE_VARIANT(name) extern const fh_spin fh_##name##_spin;
#define DECLARE_SPIN(name, constant, word) DECLARE_VARIANT(name)
#define DECLARE_UPDATE(name, constant, word) extern const fh_update fh_##name##_update;
#define DECLARE_AXIS(name, constant) extern const fh_axis fh_##name##_axis;
FH_EACH_SPIN(DECLARE_SPIN)
FH_EACH_VARIANT(DECLARE_VARIANT)
FH_EACH_UPDATE(DECLARE_UPDATE)
FH_EACH_AXIS(DECLARE_AXIS)

#define VARIANT(name) &fh_##name##_spin,
#define SPIN(name, constant, word) VARIANT(name)
#define UPDATE(name, constant, word) &fh_##name##_update,
#define AXIS(name, constant) &fh_##name##_axis,
const fh_spin *const fh_spins[] = {FH_EACH_SPIN(SPIN)};
const fh_axis *const fh_axes[] = {FH_EACH_AXIS(AXIS)};
const fh_update fh_single_update = {0}, fh_heat_bath_update = {0}; /* they stand for the spin's own */

const fh_spin *fh_spin_of(const fh_model_spec *spec)
{
    static const fh_spin *const variants[] = {FH_EACH_VARIANT(VARIANT)};
    const fh_spin *spin = fh_spins[spec->spin];
    const bool ferromagnet = fh_kind_of(spec)->is_ferromagnet(spec);
    for (size_t n = 0; (!ferromagnet || fh_has_site_terms(spec)) && n < FH_COUNT(variants); n++)
        if (variants[n]->variant_of == spin && (ferromagnet || !variants[n]->for_ferromagnets))
            return variants[n];
    return spin;
}

const fh_coupling_kind *fh_kind_of(const fh_model_spec *spec)
{
    if (spec->couplings && spec->side[0] == 0)
        return &fh_graph_kind;
    if (spec->couplings && !fh_given_couplings_are_positive(spec))
        return &fh_signed_displacements_kind;
    if (spec->couplings || !isnan(spec->sigma))
        return &fh_long_range_kind;
    return spec->random_bonds.count > 0 || !fh_lattice_has_slots(spec) ? &fh_listed_bonds_kind
                                                                       : &fh_nearest_kind;
}

const fh_update *fh_update_for(fh_update_kind update, const fh_spin *spin, const fh_coupling_kind *kind)
{
    static const fh_update *const updates[] = {FH_EACH_UPDATE(UPDATE)};
    switch (update) {
    case FH_CLUSTER:
        return spin->general ? &fh_every_move_update : &fh_cluster_update;
    case FH_SINGLE:
        return spin->single[kind->index];
    case FH_HEAT_BATH:
        return fh_heat_bath_for(spin, kind);
    case FH_MIXED:
        return kind->has_sublattices ? &fh_mixed_update : fh_best_clusters_for(spin);
    default:
        return updates[update];
    }
}

const char *fh_update_refusal(fh_update_kind kind, const fh_model_spec *spec)
{
    const fh_update *update = fh_update_for(kind, fh_spin_of(spec), fh_kind_of(spec));
    if (update->only_for && update->only_for != fh_spin_of(spec))
        return "it is for Potts spins with no field, no walk in one, and no negative coupling; cluster, "
               "single and mixed serve all";
    if (update->burst && !fh_kind_of(spec)->has_sublattices)
        return "it is for a lattice of nearest neighbours; mixed serves all";
    return update->only_on && update->only_on != fh_kind_of(spec) ? update->reason : NULL;
}

fh_axis_kind fh_cheapest_axis(const fh_model_spec *spec, double sites)
{
    fh_axis_kind cheapest = FH_BY_ENERGY;
    for (fh_axis_kind n = 0; n < FH_AXES; n++) {
        const fh_axis *axis = fh_axes[n];
        if ((!axis->only_for || axis->only_for == fh_spin_of(spec)) &&
            (!axis->serves || axis->serves(spec)) && sites >= axis->pays_from)
            cheapest = n;
    }
    return cheapest;
}
