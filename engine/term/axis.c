#include "term/axis.h"

#include "term/census.h"
#include "update/update.h"

extern const fh_update fh_term_clusters;

static void *create(const fh_model *model, fh_arena *arena)
{
    return fh_census_new(model, arena);
}

static fh_macrostate value(void *meter, void *spins)
{
    fh_census *census = meter;
    const fh_macrostate seen = census->meter.model->spin->measure(&census->meter, spins);
    census->rest = seen.energy;
    return (fh_macrostate){seen.term, .order = seen.order};
}

static fh_measurement measure(void *meter, const fh_state *state, const fh_microstate *now)
{
    (void)state;
    const fh_census *census = meter;
    const fh_scales *scales = census->meter.model->term_scales;
    return (fh_measurement){now->position, now->order, .weight = 1,
                            .rest = (census->rest - fh_baseline_of_rest(scales, now->position)) /
                                    scales->term.temperature};
}

static double margin(const fh_model *model)
{
    (void)model;
    return 0;
}

const fh_axis fh_term_axis = {
    .create = create, .value = value, .measure = measure, .margin = margin, .clusters = &fh_term_clusters};
