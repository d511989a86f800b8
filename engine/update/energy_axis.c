/* The energy itself. */
#include "update/axis.h"

static void *create(const fh_model *model, fh_arena *arena)
{
    const fh_meter meter = fh_meter_new(model, arena);
    return fh_arena_copy(arena, &meter, sizeof meter);
}

static fh_macrostate value(void *meter, void *spins)
{
    return ((const fh_meter *)meter)->model->spin->measure(meter, spins);
}

static fh_measurement measure(void *meter, const fh_state *state, const fh_microstate *now)
{
    (void)meter, (void)state;
    return (fh_measurement){now->position, now->order, .weight = now->weight};
}

static double margin(const fh_model *model)
{
    (void)model;
    return 0;
}

const fh_axis fh_energy_axis = {.create = create, .value = value, .measure = measure, .margin = margin};
