#include "potts/thermometer.h"

#include <math.h>

#include "ensemble/transitions.h"

enum { CLASSES = FH_MOVE_CLASSES };

fh_thermometer *fh_thermometer_new(const fh_model *model, const fh_potts_pairs *pairs,
                                   bool counts_transitions, fh_arena *arena)
{
    /* The extra cache line keeps the rows of different states from sharing cache sets. */
    const size_t stride = fh_round_up(model->sites, 16) + 16;
    int32_t *field =
        counts_transitions || !pairs->count_moves ? FH_TAKE(arena, int32_t, (size_t)model->q * stride) : NULL;
    return FH_KEEP(arena, fh_thermometer, pairs, {fh_meter_new(model, arena), stride, field});
}

static void count_all_moves(const fh_fields *fields, const uint8_t *spin, double scale, uint32_t *moves)
{
    const fh_model *model = fields->meter.model;
    for (size_t i = 0; i < model->sites; i++) {
        const int32_t *field = fields->field + i, own = field[spin[i] * fields->stride];
        for (size_t state = 0; state < (size_t)model->q; state++)
            moves[fh_move_class(own - field[state * fields->stride], scale)]++;
    }
}

fh_beta_reading fh_potts_read_temperature(void *thermometer, const void *spin, double guess)
{
    const fh_fields *fields = &((const fh_thermometer *)thermometer)->fields;
    const fh_model *model = fields->meter.model;
    const fh_potts_pairs *pairs = ((const fh_thermometer *)thermometer)->pairs;
    /* Leaving out the largest changes, of both signs, biases nothing. It costs little where they are those of
     * hubs, or frozen. */
    const fh_scales *scales = &model->scales;
    const double thawed = fh_clamp(8 / guess, 4 * scales->cheapest_cut, 4 * scales->site_coupling);
    const double class_width = fmin(scales->strongest_site, thawed) / CLASSES;
    uint32_t moves[2 * CLASSES + 3] = {0};
    if (fields->field) {
        pairs->fields(fields, spin);
        count_all_moves(fields, spin, model->field_unit / class_width, moves);
    } else {
        pairs->count_moves(model, spin, model->field_unit / class_width, moves);
    }
    /* Weighting each dE by 1/(1 + exp(beta dE)) gives the estimate of least variance (Bennett, 1976). */
    double imbalance = 0, information = 1e-9 * fh_square(model->scales.typical_coupling);
    for (int n = 1; n <= 2 * CLASSES + 1; n++) {
        if (moves[n] == 0)
            continue;
        const double change = (n - CLASSES - 1) * class_width, share = 1 / (1 + exp(guess * change));
        imbalance += moves[n] * change * share;
        information += moves[n] * change * change * share * (1 - share);
    }
    const double longest_step = fmax(fh_beta_scale(&model->scales), guess) / 2;
    return (fh_beta_reading){guess + fh_clamp(imbalance / information, -longest_step, longest_step),
                             information};
}

void fh_potts_count_transitions(void *thermometer, const void *spins, double energy, const fh_state *state,
                                double *matrix)
{
    const fh_fields *fields = &((const fh_thermometer *)thermometer)->fields;
    const uint8_t *spin = spins;
    const fh_model *model = fields->meter.model;
    const int from = fh_bin_of(state->bins, energy), reach = fh_matrix_reach(state->bins, &model->scales);
    matrix[fh_matrix_index(reach, from, from)]++;
    for (size_t i = 0; i < model->sites; i++) {
        const int32_t *field = fields->field + i, own = field[spin[i] * fields->stride];
        for (size_t other = 0; other < (size_t)model->q; other++) {
            const double after = energy + (own - field[other * fields->stride]) * model->field_unit;
            const int to = fh_bin_of(state->bins, after);
            if (to != from && to >= from - reach && to <= from + reach && fh_inside(state->domain, after))
                matrix[fh_matrix_index(reach, from, to)] +=
                    exp(state->slope[to] * (fh_bin_centre(state->bins, to) - after));
        }
    }
}
