/* The energy itself. */
#include "update/coordinate.h"

static bool serves(const fh_model_spec *model)
{
    (void)model;
    return true;
}

static double nanoseconds(const fh_scales *scales)
{
    return scales->partners > 0 ? scales->partners : 6 + 0.6 * scales->spin.states + 4 * scales->spin.modes;
}

typedef struct {
    const fh_spin *spin;
    void *own;
} energy_meter;

static void *create(const fh_model *model, fh_arena *arena)
{
    energy_meter *meter = FH_TAKE(arena, energy_meter, 1);
    if (meter)
        *meter = (energy_meter){fh_spins[model->spin], fh_spins[model->spin]->new_meter(model, arena)};
    return meter;
}

static fh_macrostate value(void *context, void *spins)
{
    const energy_meter *meter = context;
    return meter->spin->measure(meter->own, spins);
}

static fh_measurement measure(void *meter, const fh_ensemble *ensemble, const fh_state *state)
{
    (void)meter;
    (void)ensemble;
    return (fh_measurement){state->energy, state->order, .weight = state->weight};
}

static double margin(const fh_model *model)
{
    (void)model;
    return 0;
}

const fh_coordinate fh_energy_coordinate = {serves, nanoseconds, create, value, measure, margin};
