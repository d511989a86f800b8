#include <math.h>
#include <string.h>

#include "base/numeric.h"
#include "model/spins.h"

fh_fields fh_fields_new(const fh_model *model, bool exact, fh_arena *arena)
{
    /* The extra cache line keeps the rows of different states from sharing cache sets. */
    const size_t stride = fh_round_up(model->sites, 16) + 16;
    return (fh_fields){model, stride, FH_TAKE(arena, int32_t, (size_t)model->q * stride),
                       exact && model->kind == FH_LONG_RANGE ? FH_TAKE(arena, fftw_complex, model->sites)
                                                             : NULL,
                       exact ? (fh_transform_room){0} : fh_transform_room_new(model, arena)};
}

/* The convolution theorem, for `state` in the real part and the next one in the imaginary part. */
static void convolve_two_states(const fh_fields *fields, const uint8_t *spin, int state)
{
    const fh_model *model = fields->model;
    fftw_complex *buffer = fields->buffer;
    for (uint32_t i = 0; i < model->sites; i++) {
        buffer[i][0] = spin[i] == state;
        buffer[i][1] = spin[i] == state + 1;
    }
    fftw_execute_dft(model->far.forward, buffer, buffer);
    for (uint32_t k = 0; k < model->sites; k++) {
        buffer[k][0] *= model->far.whole_spectrum[k];
        buffer[k][1] *= model->far.whole_spectrum[k];
    }
    fftw_execute_dft(model->far.backward, buffer, buffer);
    for (int part = 0; part < 2 && state + part < model->q; part++) {
        int32_t *field = fields->field + (size_t)(state + part) * fields->stride;
        for (uint32_t i = 0; i < model->sites; i++)
            field[i] = (int32_t)floor(buffer[i][part] + 0.5);
    }
}

/* The same in single precision. The fields at a site have a fixed sum, which gives that of an odd state out.
 */
static void convolve_roughly(const fh_fields *fields, const uint8_t *restrict spin, int state)
{
    const fh_model *model = fields->model;
    const size_t sites = model->sites, stride = fields->stride;
    const double scale = model->far.spectrum_unit / model->field_unit,
                 total = model->scales.site_coupling / model->field_unit;
    int32_t *field = fields->field + (size_t)state * stride;
    float *signal = fields->room.signal;
    if (state + 1 == model->q) {
        for (size_t i = 0; i < sites; i++) {
            double rest = total;
            for (size_t other = 0; other < (size_t)state; other++)
                rest -= fields->field[other * stride + i];
            field[i] = (int32_t)fh_clamp(rest, 0, total);
        }
        return;
    }
    for (size_t i = 0; i < sites; i++) {
        signal[2 * i] = (float)(spin[i] == state);
        signal[2 * i + 1] = (float)(spin[i] == state + 1);
    }
    fh_convolve(model, fields->room);
    for (size_t part = 0; part < 2; part++)
        for (size_t i = 0; i < sites; i++)
            field[part * stride + i] = (int32_t)fh_clamp(fields->room.signal[2 * i + part] * scale, 0, total);
}

void fh_fields_compute(const fh_fields *fields, const uint8_t *spin)
{
    const fh_model *model = fields->model;
    if (model->kind == FH_LONG_RANGE) {
        for (int state = 0; state < model->q; state += 2)
            (fields->buffer ? convolve_two_states : convolve_roughly)(fields, spin, state);
        return;
    }
    const size_t degree = model->nearest.degree;
    memset(fields->field, 0, (size_t)model->q * fields->stride * sizeof *fields->field);
    const fh_graph *graph = &model->graph;
    for (size_t i = 0; model->kind == FH_GRAPH && i < model->sites; i++)
        for (uint32_t n = graph->first[i]; n < graph->first[i + 1]; n++)
            fields->field[spin[graph->partner[n]] * fields->stride + i] +=
                (int32_t)(graph->strength[n] / model->field_unit + 0.5);
    for (size_t i = 0; model->kind == FH_NEAREST && i < model->sites; i++)
        for (size_t n = degree * i; n < degree * (i + 1); n++)
            if (model->nearest.neighbour[n] < model->sites)
                fields->field[spin[model->nearest.neighbour[n]] * fields->stride + i]++;
}
