#include "tables/term.h"

#include <gsl/gsl_statistics_double.h>

#include "tables/scales.h"

/* Of the states with this value of the term, those of the least energy of their own. Returns their number. */
static double fill_with_best(const fh_model *model, double value, void *spins)
{
    const fh_table *table = model->table;
    double least = INFINITY, count = 0;
    for (int a = 0; a < model->q; a++) {
        if (table->walked[a] != value || table->site[a] > least)
            continue;
        count = table->site[a] < least ? 1 : count + 1;
        least = table->site[a];
        memset(spins, a, model->sites);
    }
    return count;
}

fh_term_range fh_table_prepare_term(fh_model *model)
{
    const double *value = model->table->walked;
    fh_term_range range = {.smallest_step = INFINITY};
    gsl_stats_minmax(&range.end[0], &range.end[1], value, 1, (size_t)model->q);
    for (int side = 0; side < 2; side++) {
        range.phases[side] = fill_with_best(model, range.end[side], side ? model->summit : model->ground);
        for (int a = 0; a < model->q; a++) {
            const double step = fabs(value[a] - range.end[side]);
            range.smallest_step = step > 0 ? fmin(range.smallest_step, step) : range.smallest_step;
            range.spacing = fh_common_divisor(range.spacing, step, 1e-11);
        }
    }
    range.spacing = range.spacing > 1.0 / 16 ? range.spacing : 0;
    return range;
}

void fh_list_steps(const fh_model *model, const uint8_t *image, const uint8_t *spin, float *step)
{
    float by_state[FH_MAX_TABLE] = {0};
    for (int a = 0; a < model->q; a++)
        by_state[a] = (float)(model->table->walked[image[a]] - model->table->walked[a]);
    FH_KERNELS(fh_table_kernels, model->isa)->by_state(model, spin, by_state, step);
}
