#include "model/vectors.h"

#include <math.h>

#include "model/spins.h"

enum { MARGIN = 128 };

float *fh_floats_new(const fh_model *model, size_t rows, fh_arena *arena)
{
    float *room = FH_TAKE(arena, float, rows * model->sites + 2L * MARGIN);
    return room ? room + MARGIN : NULL;
}

static void fill_signal(const fh_model *model, float *restrict signal, const float *a, const float *b)
{
    for (size_t i = 0, sites = model->sites; i < sites; i++) {
        signal[2 * i] = a[i];
        signal[2 * i + 1] = b ? b[i] : 0;
    }
}

static double mean_of_row(const fh_model *model, const float *a, const float *b)
{
    return FH_KERNELS(fh_vector_kernels, model->isa)->sum(a, b, model->sites) / model->sites;
}

/* As for Potts spins, the uniform part is taken apart from the transform. */
double fh_sum_over_pairs(const fh_model *model, fh_transform_room room, const float *a, const float *b)
{
    const double uniform =
        fh_square(mean_of_row(model, a, NULL)) + (b ? fh_square(mean_of_row(model, b, NULL)) : 0);
    fill_signal(model, room.signal, a, b);
    fh_transform(model, room);
    const double modulated = FH_KERNELS(fh_spin_kernels, model->isa)
                                 ->power(room.transform, model->far.spectrum, model->far.places);
    return model->far.spectrum_unit * modulated / 2 - model->scales.ground_energy * uniform;
}

static const float *next_component(const fh_model *model, const float *spin, int c)
{
    return c + 1 < model->q ? spin + (size_t)(c + 1) * model->sites : NULL;
}

double fh_vector_energy(const fh_model *model, fh_transform_room room, const float *spin)
{
    double sum = 0;
    for (int c = 0; model->kind == FH_LONG_RANGE && c < model->q; c += 2)
        sum +=
            fh_sum_over_pairs(model, room, spin + (size_t)c * model->sites, next_component(model, spin, c));
    for (fh_link_batch batch = {0}; model->kind != FH_LONG_RANGE && fh_next_links(model, &batch);)
        sum += fh_kernel_unit(model) *
               FH_KERNELS(fh_vector_kernels, model->isa)->link_energy(model, &batch, spin);
    return fmax(-sum, model->scales.ground_energy);
}

/* The tensor has no trace, so its eigenvalues solve x^3 - x tr Q^2/2 - det Q = 0. */
static double nematic_order(const fh_model *model, const float *spin)
{
    double t[3][3], half_square = 0;
    for (size_t a = 0; a < 3; a++)
        for (size_t b = 0; b <= a; b++) {
            t[a][b] = t[b][a] =
                1.5 * mean_of_row(model, spin + a * model->sites, spin + b * model->sites) - 0.5 * (a == b);
            half_square += fh_square(t[a][b]) / (a == b ? 2 : 1);
        }
    double determinant = 0;
    for (size_t a = 0; a < 3; a++)
        determinant +=
            t[0][a] * (t[1][(a + 1) % 3] * t[2][(a + 2) % 3] - t[1][(a + 2) % 3] * t[2][(a + 1) % 3]);
    const double radius = sqrt(half_square / 3);
    return 2 * radius * cos(acos(fh_clamp(determinant / (2 * radius * radius * radius), -1, 1)) / 3);
}

double fh_vector_order(const fh_model *model, const float *spin)
{
    if (model->spin == FH_NEMATIC)
        return nematic_order(model, spin);
    double square = 0;
    for (size_t c = 0; c < (size_t)model->q; c++)
        square += fh_square(mean_of_row(model, spin + c * model->sites, NULL));
    return sqrt(square);
}

static void long_range_fields(const fh_model *model, fh_transform_room room, const float *spin, float *field)
{
    const size_t sites = model->sites;
    for (int c = 0; c < model->q; c += 2) {
        fill_signal(model, room.signal, spin + (size_t)c * sites, next_component(model, spin, c));
        fh_convolve(model, room);
        for (size_t part = 0; part < 2 && c + (int)part < model->q; part++)
            for (size_t i = 0; i < sites; i++)
                field[((size_t)c + part) * sites + i] = room.signal[2 * i + part];
    }
}

void fh_vector_fields(const fh_model *model, fh_transform_room room, const float *spin, float *field)
{
    const size_t sites = model->sites, end = (size_t)model->q * sites;
    const double per_unit = 1 / fh_kernel_unit(model);
    if (model->kind == FH_LONG_RANGE) {
        long_range_fields(model, room, spin, field);
        return;
    }
    for (size_t i = 0; i < sites; i++) {
        const fh_partners partners = fh_partners_of(model, i);
        for (size_t row = 0; row < end; row += sites)
            field[row + i] = 0;
        for (size_t n = 0; n < partners.count; n++) {
            const size_t j = partners.site[n];
            if (j >= sites)
                continue;
            float pull = partners.strength ? (float)(partners.strength[n] * per_unit) : 1;
            if (model->spin == FH_NEMATIC)
                pull *= 3 * (spin[i] * spin[j] + spin[sites + i] * spin[sites + j] +
                             spin[2 * sites + i] * spin[2 * sites + j]);
            for (size_t row = 0; row < end; row += sites)
                field[row + i] += pull * spin[row + j];
        }
    }
}
