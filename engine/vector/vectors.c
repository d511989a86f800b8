#include "vector/vectors.h"

enum { MARGIN = 128 };

float *fh_floats_new(const fh_model *model, size_t rows, fh_arena *arena)
{
    float *room = FH_TAKE(arena, float, rows * model->sites + 2L * MARGIN);
    return room ? room + MARGIN : NULL;
}

double fh_mean_of_row(const fh_model *model, const float *a, const float *b)
{
    return FH_KERNELS(fh_vector_kernels, model->isa)->sum(a, b, model->sites) / model->sites;
}

/* The mean of s_a s_b - delta_ab/3, with the signs of the order parameter. */
static double mean_quadrupole(const fh_model *model, const float *a, const float *b)
{
    if (!model->stagger)
        return fh_mean_of_row(model, a, b) - (a == b) / 3.0;
    double sum = 0;
    for (size_t i = 0; i < model->sites; i++)
        sum += model->stagger[i] * (a[i] * b[i] - (a == b) / 3.0);
    return sum / model->sites;
}

/* The tensor has no trace, so its eigenvalues solve x^3 - x tr Q^2/2 - det Q = 0. */
static double nematic_order(const fh_model *model, const float *spin)
{
    double t[3][3], half_square = 0;
    for (size_t a = 0; a < 3; a++)
        for (size_t b = 0; b <= a; b++) {
            t[a][b] = t[b][a] =
                1.5 * mean_quadrupole(model, spin + a * model->sites, spin + b * model->sites);
            half_square += fh_square(t[a][b]) / (a == b ? 2 : 1);
        }
    double determinant = 0;
    for (size_t a = 0; a < 3; a++)
        determinant +=
            t[0][a] * (t[1][(a + 1) % 3] * t[2][(a + 2) % 3] - t[1][(a + 2) % 3] * t[2][(a + 1) % 3]);
    const double radius = sqrt(half_square / 3);
    determinant =
        model->stagger ? fabs(determinant) : determinant; /* either sublattice may be the positive one */
    return 2 * radius * cos(acos(fh_clamp(determinant / (2 * radius * radius * radius), -1, 1)) / 3);
}

double fh_vector_order(const fh_model *model, const float *spin)
{
    if (fh_is_nematic(model))
        return nematic_order(model, spin);
    double square = 0;
    for (size_t c = 0; c < (size_t)model->q; c++)
        square += fh_square(fh_mean_of_row(model, spin + c * model->sites, model->stagger));
    return sqrt(square);
}
