/* Single-spin Metropolis updates (Sec. IV), by the loop that suits the model. */
#include "update/single.h"

typedef struct {
    const fh_single_sweeper *sweeper;
    void *own;
} workspace;

static double nanoseconds(const fh_scales *scales, const fh_coordinate *coordinate)
{
    (void)coordinate;
    return (fh_is_continuous(scales) ? 2 : 1) *
           (scales->partners > 0 ? 2 * scales->partners : 10 + 0.03 * scales->sites);
}

static double bytes_per_spin(const fh_model_spec *model)
{
    return 2 * (double)fh_spins[model->spin]->bytes(fh_model_q(model)) +
           (fh_model_kind_of(model) == FH_LONG_RANGE ? 4.0 * fh_model_q(model) + 15 : 0);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    const fh_single_sweeper *sweeper = fh_spins[model->spin]->single[model->kind];
    (void)gauge;
    workspace *work = FH_TAKE(arena, workspace, 1);
    if (work)
        *work = (workspace){sweeper, sweeper->create(model, arena)};
    return work;
}

static void attach(void *context, fh_state *state)
{
    const workspace *work = context;
    work->sweeper->attach(work->own, state);
}

static double sweep(void *context, const fh_ensemble *ensemble, fh_state *state)
{
    const workspace *work = context;
    return work->sweeper->sweep(work->own, ensemble, state);
}

const fh_update fh_single_update = {.uses_beta = false,
                                    .any_coordinate = false,
                                    .any_spin = true,
                                    .nanoseconds = nanoseconds,
                                    .bytes_per_spin = bytes_per_spin,
                                    .create = create,
                                    .attach = attach,
                                    .sweep = sweep};
