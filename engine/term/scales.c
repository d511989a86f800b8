#include "term/scales.h"

#include "update/spin.h"

/* Discrete spins are saturated where less than one of them is excited. `stiffness` is the most that the rest
 * of the energy can do against that, over T. */
static void saturate_discrete(fh_scales *scales, const fh_term_range *range, double stiffness, int q)
{
    scales->term.offset = (stiffness + log(2 * q * scales->sites)) / range->smallest_step;
    scales->term.lowest = -INFINITY;
    scales->term.highest = INFINITY;
    scales->site_coupling = scales->strongest_site = range->end[1] - range->end[0];
    scales->cheapest_cut = range->smallest_step;
}

/* Continuous spins never are, so the window ends at a field that is several times as strong as all else. */
static void saturate_continuous(fh_scales *scales, const fh_term_range *range, double stiffness)
{
    const double length = scales->hot_energy - scales->ground_energy, strong = 4 * (stiffness + 4);
    double cut[2];
    for (int side = 0; side < 2; side++) {
        const double modes = range->modes[side] * scales->sites;
        cut[side] = fh_least_excitation(modes, 1 / strong, length);
        scales->term.offset =
            fmax(scales->term.offset, stiffness + (cut[side] > 0 ? modes / 2 / cut[side] : strong));
    }
    scales->term.lowest = cut[0] > 0 ? scales->ground_energy + cut[0] : -INFINITY;
    scales->term.highest = cut[1] > 0 ? scales->hot_energy - cut[1] : INFINITY;
    scales->site_coupling = scales->strongest_site = scales->cheapest_cut =
        (range->end[1] - range->end[0]) / 4;
}

bool fh_prepare_term(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    const fh_scales *energy = &model->scales;
    if (spec->temperature <
        1e-3 * energy->site_coupling) /* the bonds would cost too much, and nothing stirs */
        return FH_FAIL(status, FH_BAD_INPUT, "temperature must be at least %.3g for this model",
                       1e-3 * energy->site_coupling);
    fh_arena scratch = {0};
    const fh_meter meter = fh_meter_new(model, &scratch);
    fh_scales *scales = FH_TAKE(&model->arena, fh_scales, 1);
    model->walked = (fh_walked_sum)spec->walk;
    model->ground = model->spin->new_aligned(model, &model->arena);
    model->summit = model->spin->new_aligned(model, &model->arena);
    const bool ok = fh_arena_check(&model->arena, status) && fh_arena_check(&scratch, status);
    if (ok) {
        const fh_term_range range = model->spin->general->in_term.prepare(model);
        const double sites = energy->sites, stiffness = energy->strongest_site / spec->temperature;
        *scales = (fh_scales){.spin = energy->spin,
                              .term = {spec->temperature, spec->walk == FH_IN_FIELD ? -1 : 1,
                                       .rest_at_end = {model->spin->measure(&meter, model->ground).energy,
                                                       model->spin->measure(&meter, model->summit).energy}},
                              .sites = sites,
                              .total_coupling = sites,
                              .ground_energy = sites * range.end[0],
                              .hot_energy = sites * range.end[1],
                              .typical_coupling = 1,
                              .level_spacing = range.spacing,
                              .partners = fh_sweep_work(energy) / sites};
        if (range.smallest_step > 0)
            saturate_discrete(scales, &range, stiffness, model->q);
        else
            saturate_continuous(scales, &range, stiffness);
        scales->hot_deviation = scales->site_coupling;
        scales->spin.ordered_phases = range.phases[0] / range.phases[1];
        scales->spin.mean_field_beta = 1 + energy->site_coupling / spec->temperature / 2;
        fh_set_term_traits(scales);
        model->term_scales = scales;
    }
    fh_arena_free(&scratch);
    return ok;
}
