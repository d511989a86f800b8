#include "learn/moves.h"

#include <math.h>

/* Classes of dE on each side of zero. Every lattice's number of neighbours divides it. */
enum { CLASSES = 240 };

fh_reading fh_read_temperature(const fh_fields *fields, const uint8_t *spin, double guess)
{
    const fh_model *model = fields->model;
    /* Leaving out the largest changes, of both signs, costs a graph with hubs little and biases nothing. */
    const double class_width = fmin(model->scales.strongest_site, 4 * model->scales.site_coupling) / CLASSES,
                 scale = model->field_unit / class_width;
    uint32_t moves[2 * CLASSES + 3] = {0};
    for (size_t i = 0; i < model->sites; i++) {
        const int32_t *field = fields->field + i, own = field[spin[i] * fields->stride];
        for (size_t state = 0; state < (size_t)model->q; state++)
            moves[(int)fh_clamp((own - field[state * fields->stride]) * scale + (CLASSES + 1.5), 0,
                                2 * CLASSES + 2)]++;
    }
    /* Weighting each dE by 1/(1 + exp(beta dE)) gives the estimate of least variance (Bennett, 1976). */
    double imbalance = 0, information = 1e-9;
    for (int n = 1; n <= 2 * CLASSES + 1; n++) {
        if (moves[n] == 0)
            continue;
        const double change = (n - CLASSES - 1) * class_width, share = 1 / (1 + exp(guess * change));
        imbalance += moves[n] * change * share;
        information += moves[n] * change * change * share * (1 - share);
    }
    const double longest_step = fh_beta_scale(&model->scales) / 2;
    return (fh_reading){guess + fh_clamp(imbalance / information, -longest_step, longest_step), information};
}

int fh_matrix_reach(const fh_ensemble *ensemble, const fh_scales *scales)
{
    return (int)fmin(ensemble->bins - 1, scales->strongest_site / ensemble->width + 1);
}

size_t fh_matrix_size(const fh_ensemble *ensemble, const fh_scales *scales)
{
    return (size_t)ensemble->bins * (2 * (size_t)fh_matrix_reach(ensemble, scales) + 1);
}

void fh_count_transitions(const fh_fields *fields, const uint8_t *spin, double energy,
                          const fh_ensemble *ensemble, double *matrix)
{
    const fh_model *model = fields->model;
    const int from = fh_bin_of(ensemble, energy), reach = fh_matrix_reach(ensemble, &model->scales);
    matrix[fh_matrix_index(reach, from, from)]++;
    for (size_t i = 0; i < model->sites; i++) {
        const int32_t *field = fields->field + i, own = field[spin[i] * fields->stride];
        for (size_t state = 0; state < (size_t)model->q; state++) {
            const double after = energy + (own - field[state * fields->stride]) * model->field_unit;
            const int to = fh_bin_of(ensemble, after);
            if (to != from && to >= from - reach && to <= from + reach && fh_inside(ensemble->window, after))
                matrix[fh_matrix_index(reach, from, to)] +=
                    exp(ensemble->slope[to] * (fh_bin_centre(ensemble, to) - after));
        }
    }
}
