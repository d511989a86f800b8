/* Vector spins with couplings by displacement. Two rows of numbers share one complex transform. */
#include "model/long_range.h"
#include "vector/reflection.h"

/* sum_{i<j} J_ij (a_i a_j + b_i b_j), where `b` may be NULL. */
static double sum_over_pairs(const fh_meter *meter, const float *a, const float *b)
{
    const fh_model *model = meter->model;
    fh_fill_signal(meter, a, b);
    return fh_signal_over_pairs(meter, fh_square(fh_mean_of_row(model, a, NULL)) +
                                           (b ? fh_square(fh_mean_of_row(model, b, NULL)) : 0));
}

static const float *next_component(const fh_model *model, const float *spin, int c)
{
    return c + 1 < model->q ? spin + (size_t)(c + 1) * model->sites : NULL;
}

static double energy(const fh_meter *meter, const float *spin)
{
    double sum = 0;
    for (int c = 0; c < meter->model->q; c += 2)
        sum += sum_over_pairs(meter, spin + (size_t)c * meter->model->sites,
                              next_component(meter->model, spin, c));
    return -sum;
}

static void fields(const fh_meter *meter, const float *spin, float *field)
{
    const fh_model *model = meter->model;
    const size_t sites = model->sites;
    for (int c = 0; c < model->q; c += 2) {
        fh_fill_signal(meter, spin + (size_t)c * sites, next_component(model, spin, c));
        fh_convolve(meter);
        for (size_t part = 0; part < 2 && c + (int)part < model->q; part++)
            for (size_t i = 0; i < sites; i++)
                field[((size_t)c + part) * sites + i] = meter->signal[2 * i + part];
    }
}

/* u = J (x + |x|) with x = (s.r)(s'.r), so one transform gives U. */
static void place_events(fh_reflection *work, const float *spin, double beta, fh_random *random)
{
    const fh_model *model = work->embedding.model;
    fh_events_on_links(work, spin, beta, random);
    for (size_t i = 0, sites = model->sites; i < sites; i++)
        work->magnitude[i] = fabsf(work->along[i]);
    work->embedding.cost = sum_over_pairs(&work->embedding.meter, work->along, work->magnitude);
    fh_embed_far_pairs(&work->embedding, FH_KERNELS(fh_reflection_kernels, model->isa)->scatter, spin,
                       2 * beta, random);
}

const fh_vector_pairs fh_vectors_on_long_range = {energy, fields, place_events};
