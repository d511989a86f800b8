#include "model/long_range.h"

#include <math.h>
#include <stdlib.h>

#include "base/numeric.h"
#include "model/lattice.h"

/* Strides that are powers of two share cache sets, which makes a 256 x 256 transform ten times slower. So the
 * single-precision transform has a gap after each row and each plane. */
static int row_pitch(const fh_model *model)
{
    return (int)model->size + (model->dimension > 1 && model->size % 32 == 0 ? 4 : 0);
}

static int rows_in_plane(const fh_model *model)
{
    return (int)model->size + (model->dimension > 2 && model->size % 32 == 0);
}

static size_t place_of_mode(const fh_model *model, uint32_t mode)
{
    const size_t row = mode / model->size;
    return mode % model->size +
           (row % model->size + row / model->size * (size_t)rows_in_plane(model)) * (size_t)row_pitch(model);
}

/* FFTW_ESTIMATE picks the same plan every time, and so the same last bits. */
static bool plan_transforms(fh_model *model, fftw_complex *buffer, fh_status *status)
{
    fh_long_range *far = model->far;
    const int size = (int)model->size, shape[FH_MAX_DIMENSION] = {size, size, size};
    const int spaced[FH_MAX_DIMENSION] = {size, rows_in_plane(model), row_pitch(model)};
    fftwf_complex *input = (fftwf_complex *)buffer, *output = input + fh_round_up(model->sites, 8);
    far->forward_single = fftwf_plan_many_dft(model->dimension, shape, 1, input, NULL, 1, 0, output,
                                              spaced + FH_MAX_DIMENSION - model->dimension, 1, 0,
                                              FFTW_FORWARD, FFTW_ESTIMATE | FFTW_DESTROY_INPUT);
    far->forward = fftw_plan_dft(model->dimension, shape, buffer, buffer, FFTW_FORWARD, FFTW_ESTIMATE);
    return (far->forward_single && far->forward) ||
           FH_FAIL(status, FH_FAILED, "FFTW could not plan a transform of %u sites", model->sites);
}

/* The couplings are even, so their spectrum is real. */
static void transform_couplings(fh_model *model, fftw_complex *buffer)
{
    fh_long_range *far = model->far;
    for (uint32_t d = 0; d < model->sites; d++)
        buffer[d][0] = far->coupling[d] / model->kernel_unit;
    fftw_execute(far->forward);
    for (uint32_t k = 1; k < model->sites; k++)
        far->spectrum[place_of_mode(model, k)] = (float)(buffer[k][0] / model->sites);
}

static int strongest_first(const void *a, const void *b)
{
    const fh_candidate *first = a, *second = b;
    if (first->coupling != second->coupling)
        return first->coupling < second->coupling ? 1 : -1;
    return (first->item > second->item) - (first->item < second->item);
}

static bool build_alias_tables(fh_model *model, fh_candidate *candidate, fh_status *status)
{
    fh_long_range *far = model->far;
    model->nearest.coupling = INFINITY;
    for (uint32_t stride = 1; stride < model->sites; stride *= model->size)
        model->nearest.coupling = fmin(model->nearest.coupling, far->coupling[stride]);
    uint32_t count = 0;
    for (uint32_t d = 1, stride = 1; d < model->sites; d++) {
        double coupling = far->coupling[d];
        if (d == stride) {
            coupling -= model->nearest.coupling;
            stride *= model->size;
        }
        /* A displacement that is its own opposite, such as L/2, reaches each pair from both ends. */
        const uint32_t opposite = fh_site_opposite(model, d);
        if (opposite >= d && coupling > 1e-30 * model->scales.site_coupling)
            candidate[count++] = (fh_candidate){d, opposite == d ? coupling / 2 : coupling};
    }
    qsort(candidate, count, sizeof *candidate, strongest_first);
    if (!fh_plain_table_build(&far->alias[0], candidate, count, &model->arena, status))
        return false;
    qsort(candidate, count, sizeof *candidate, strongest_first);
    while (count > 0 && candidate[count - 1].coupling == 0)
        count--;
    const uint32_t medium = FH_MIN(count, FH_MEDIUM_TABLE);
    return fh_alias_table_build(&far->alias[1], candidate, medium, &model->arena, status) &&
           fh_alias_table_build(&far->alias[2], candidate + medium, count - medium, &model->arena, status);
}

bool fh_long_range_prepare(fh_model *model, fh_status *status)
{
    model->modes = place_of_mode(model, model->sites - 1) + 1;
    const size_t padded = fh_round_up(model->modes, 16);
    model->far->spectrum = FH_TAKE(&model->arena, float, padded);
    fh_arena scratch = {0};
    fftw_complex *buffer = FH_TAKE(&scratch, fftw_complex, padded);
    fh_candidate *candidate = FH_TAKE(&scratch, fh_candidate, model->sites / 2 + 4);
    const bool ok = fh_arena_check(&model->arena, status) && fh_arena_check(&scratch, status) &&
                    plan_transforms(model, buffer, status) && build_alias_tables(model, candidate, status);
    if (ok)
        transform_couplings(model, buffer);
    fh_arena_free(&scratch);
    return ok;
}

void fh_transform(const fh_meter *meter)
{
    fftwf_execute_dft(meter->model->far->forward_single, (fftwf_complex *)meter->signal,
                      (fftwf_complex *)meter->transform);
}

/* The transform of the conjugate of a transform is the conjugate of the signal, so one plan does both. */
void fh_convolve(const fh_meter *meter)
{
    const fh_model *model = meter->model;
    const float uniform =
        (float)(2 * model->scales.total_coupling / model->sites / model->kernel_unit / model->sites);
    for (int way = 0; way < 2; way++) {
        fh_transform(meter);
        for (uint32_t row = 0; row < model->sites; row += model->size) {
            const float *restrict weight = model->far->spectrum + place_of_mode(model, row),
                                  *restrict from = meter->transform + 2 * place_of_mode(model, row);
            float *restrict to = meter->signal + 2 * (size_t)row;
            for (size_t x = 0, size = model->size; x < size; x++) {
                const float factor = way == 0 ? weight[x] : 1;
                to[2 * x] = factor * from[2 * x];
                to[2 * x + 1] = -factor * from[2 * x + 1];
            }
        }
        if (way == 0) {
            meter->signal[0] = uniform * meter->transform[0];
            meter->signal[1] = -uniform * meter->transform[1];
        }
    }
}

void fh_fill_signal(const fh_meter *meter, const float *real, const float *imaginary)
{
    float *restrict signal = meter->signal;
    for (size_t i = 0, sites = meter->model->sites; i < sites; i++) {
        signal[2 * i] = real[i];
        signal[2 * i + 1] = imaginary ? imaginary[i] : 0;
    }
}

double fh_signal_over_pairs(const fh_meter *meter, double mean_squared)
{
    const fh_model *model = meter->model;
    fh_transform(meter);
    const double modulated = FH_KERNELS(fh_transform_kernels, model->isa)
                                 ->power(meter->transform, model->far->spectrum, model->modes);
    return model->kernel_unit * modulated / 2 + model->scales.total_coupling * mean_squared;
}

float *fh_doubled_couplings(const fh_model *model, fh_arena *arena)
{
    float *doubled = FH_TAKE(arena, float, 2 * (size_t)model->sites);
    for (uint32_t d = 0; doubled && d < model->sites; d++) {
        const uint32_t slot = 2 * d - d % model->size;
        doubled[slot] = doubled[slot + model->size] = (float)(model->far->coupling[d] / model->kernel_unit);
    }
    return doubled;
}

void fh_add_couplings_of(const fh_model *model, const float *doubled, uint32_t j, float factor, float *field)
{
    const uint32_t size = model->size, x = j % size, back = fh_site_opposite(model, j - x);
    for (uint32_t first = 0; first < model->sites; first += size)
        FH_KERNELS(fh_transform_kernels, model->isa)
            ->add_multiple(field + first,
                           doubled + 2 * (size_t)fh_site_shifted(model, first, back) + size - x, factor,
                           size);
}
