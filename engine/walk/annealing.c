#include "walk/annealing.h"

#include "walk/sampler.h"

enum { UNIFORM, STAGGERED, STARTS = 6 }; /* the other starts are random */

typedef struct {
    fh_model *model;
    fh_sampler mixed, single;
    fh_microstate now;
    double lowest, low_enough;
} annealing;

static void keep_if_lower(annealing *work)
{
    if (work->now.position < work->lowest) {
        work->lowest = work->now.position;
        memcpy(work->model->ground, work->now.spin, fh_configuration_bytes(work->model));
    }
}

/* In equal steps of ln beta, which is in units of the model's scale. */
static void cool(annealing *work, const fh_sampler *sampler, double from, double to)
{
    const fh_scales *scales = &work->model->scales;
    const int sweeps = (int)fh_clamp(2e7 / fh_update_work(sampler->update, scales), 32, 1000);
    for (int n = 0; n < sweeps && work->lowest > work->low_enough; n++) {
        fh_sampler_sweep_canonical(sampler, fh_beta_scale(scales) * from * pow(to / from, (double)n / sweeps),
                                   &work->now);
        keep_if_lower(work);
    }
}

static void begin(annealing *work, int start)
{
    const fh_model *model = work->model;
    if (start == UNIFORM || (start == STAGGERED && model->stagger))
        model->spin->general->order(model, start == STAGGERED, work->now.spin);
    else
        model->spin->randomise(model, work->now.spin, &work->now.random);
    fh_sampler_take_over(&work->single, &work->now);
    keep_if_lower(work);
}

bool fh_anneal(fh_model *model, fh_status *status)
{
    fh_scales *scales = &model->scales;
    const double bound = scales->ground_energy;
    fh_arena scratch = {0};
    annealing work = {model, .now.spin = model->spin->new_aligned(model, &scratch), .lowest = INFINITY,
                      .low_enough = bound + 1e-6 * (fabs(bound) + scales->hot_energy - bound)};
    model->ground = model->spin->new_aligned(model, &model->arena);
    fh_random_seed(&work.now.random, 0);
    const bool ok =
        fh_arena_check(&scratch, status) && fh_arena_check(&model->arena, status) &&
        fh_sampler_attach(&work.mixed, model, (fh_dynamics){.update = FH_CLUSTER}, &work.now, status) &&
        fh_sampler_attach(&work.single, model, (fh_dynamics){.update = FH_SINGLE}, &work.now, status);
    for (int start = UNIFORM; ok && start <= STAGGERED; start++) /* one of these is often the answer */
        begin(&work, start);
    for (int start = 0; ok && start < STARTS && work.lowest > work.low_enough; start++) {
        begin(&work, start);
        cool(&work, &work.mixed, start <= STAGGERED ? 2 : 0.5, 8);
        cool(&work, &work.single, 8, 1e6);
    }
    scales->ground_energy = work.lowest > work.low_enough ? work.lowest : bound;
    fh_sampler_release(&work.mixed);
    fh_sampler_release(&work.single);
    fh_arena_free(&scratch);
    return ok;
}
