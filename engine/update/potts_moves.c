#include "update/potts_moves.h"

#include <math.h>

#include "ensemble/transitions.h"

/* Classes of dE on each side of zero. Every lattice's number of neighbours divides it. */
enum { CLASSES = 240 };

/* Nearest neighbours need no fields for a reading. */
void *fh_potts_thermometer_new(const fh_model *model, bool counts_transitions, fh_arena *arena)
{
    fh_fields *fields = FH_TAKE(arena, fh_fields, 1);
    if (fields)
        *fields = counts_transitions || model->kind != FH_NEAREST
                      ? fh_fields_new(model, counts_transitions, arena)
                      : (fh_fields){.model = model};
    return fields;
}

/* `scale` is the number of classes in a unit of the field. */
static int class_of(int32_t change, double scale)
{
    return (int)fh_clamp(change * scale + (CLASSES + 1.5), 0, 2 * CLASSES + 2);
}

static void count_all_moves(const fh_fields *fields, const uint8_t *spin, double scale, uint32_t *moves)
{
    const fh_model *model = fields->model;
    for (size_t i = 0; i < model->sites; i++) {
        const int32_t *field = fields->field + i, own = field[spin[i] * fields->stride];
        for (size_t state = 0; state < (size_t)model->q; state++)
            moves[class_of(own - field[state * fields->stride], scale)]++;
    }
}

/* The same counts with no fields, in a time that does not grow with q: only the neighbours' states have a
 * field, and a state with the field f is met f times among them. */
static void count_nearest_moves(const fh_fields *fields, const uint8_t *spin, double scale, uint32_t *moves)
{
    const fh_model *model = fields->model;
    const size_t degree = model->nearest.degree;
    uint8_t field[FH_MAX_STATES + 1] = {0}; /* at one site; the last is the ghost's */
    uint32_t sites[FH_MAX_NEIGHBOURS + 1] = {0}, met[FH_MAX_NEIGHBOURS + 1][FH_MAX_NEIGHBOURS + 1] = {{0}};
    for (size_t i = 0; i < model->sites; i++) {
        uint8_t around[FH_MAX_NEIGHBOURS];
        for (size_t n = 0; n < degree; n++)
            field[around[n] = spin[model->nearest.neighbour[degree * i + n]]]++;
        field[FH_MAX_STATES] = 0;
        const uint8_t own = field[spin[i]];
        sites[own]++;
        for (size_t n = 0; n < degree; n++)
            met[own][field[around[n]]]++;
        for (size_t n = 0; n < degree; n++)
            field[around[n]] = 0;
    }
    for (int32_t own = 0; own <= FH_MAX_NEIGHBOURS; own++) {
        uint32_t without_field = sites[own] * (uint32_t)model->q;
        for (int32_t f = 1; f <= FH_MAX_NEIGHBOURS; f++) {
            const uint32_t states = met[own][f] / (uint32_t)f;
            moves[class_of(own - f, scale)] += states;
            without_field -= states;
        }
        moves[class_of(own, scale)] += without_field;
    }
}

fh_beta_reading fh_potts_read_temperature(void *thermometer, const void *spin, double guess)
{
    const fh_fields *fields = thermometer;
    const fh_model *model = fields->model;
    if (fields->field)
        fh_fields_compute(fields, spin);
    /* Leaving out the largest changes, of both signs, costs a graph with hubs little and biases nothing. */
    const double class_width = fmin(model->scales.strongest_site, 4 * model->scales.site_coupling) / CLASSES;
    uint32_t moves[2 * CLASSES + 3] = {0};
    (fields->field ? count_all_moves : count_nearest_moves)(fields, spin, model->field_unit / class_width,
                                                            moves);
    /* Weighting each dE by 1/(1 + exp(beta dE)) gives the estimate of least variance (Bennett, 1976). */
    double imbalance = 0, information = 1e-9 * fh_square(model->scales.typical_coupling);
    for (int n = 1; n <= 2 * CLASSES + 1; n++) {
        if (moves[n] == 0)
            continue;
        const double change = (n - CLASSES - 1) * class_width, share = 1 / (1 + exp(guess * change));
        imbalance += moves[n] * change * share;
        information += moves[n] * change * change * share * (1 - share);
    }
    const double longest_step = fh_beta_scale(&model->scales) / 2;
    return (fh_beta_reading){guess + fh_clamp(imbalance / information, -longest_step, longest_step),
                             information};
}

void fh_potts_count_transitions(void *thermometer, const void *spins, double energy,
                                const fh_ensemble *ensemble, double *matrix)
{
    const fh_fields *fields = thermometer;
    const uint8_t *spin = spins;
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
