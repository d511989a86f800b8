#include "term/census.h"

fh_census *fh_census_new(const fh_model *model, fh_arena *arena)
{
    return FH_KEEP(
        arena, fh_census, fh_meter_new(model, arena), .clusters = model->spin->new_clusters(model, arena),
        .step = FH_TAKE(arena, float, model->sites), .root = FH_TAKE(arena, uint32_t, model->sites + 1),
        .flip = FH_TAKE(arena, fh_flip, model->sites));
}

void fh_take_census(fh_census *census, const void *spins, int move, fh_random *random)
{
    const fh_model *model = census->meter.model;
    const fh_general_spin *spin = model->spin->general;
    const double beta = 1 / model->term_scales->term.temperature;
    if (spin->choose_move)
        spin->choose_move(census->clusters, move, random);
    census->offer = spin->in_term.offer(census->clusters, spins, beta, census->step, random);
    FH_KERNELS(fh_census_kernels, model->isa)->add_up(census, beta * fabs(model->kernel_unit));
}
