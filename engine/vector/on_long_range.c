/* Vector spins with couplings by displacement. Two rows of numbers share one complex transform. */
#include "model/long_range.h"
#include "vector/reflection.h"

static void fill_signal(const fh_model *model, float *restrict signal, const float *a, const float *b)
{
    for (size_t i = 0, sites = model->sites; i < sites; i++) {
        signal[2 * i] = a[i];
        signal[2 * i + 1] = b ? b[i] : 0;
    }
}

/* sum_{i<j} J_ij (a_i a_j + b_i b_j), where `b` may be NULL. The uniform part is taken apart from the
 * transform. */
static double sum_over_pairs(const fh_meter *meter, const float *a, const float *b)
{
    const fh_model *model = meter->model;
    const double uniform =
        fh_square(fh_mean_of_row(model, a, NULL)) + (b ? fh_square(fh_mean_of_row(model, b, NULL)) : 0);
    fill_signal(model, meter->signal, a, b);
    fh_transform(meter);
    const double modulated = FH_KERNELS(fh_transform_kernels, model->isa)
                                 ->power(meter->transform, model->far->spectrum, model->modes);
    return model->kernel_unit * modulated / 2 + model->scales.total_coupling * uniform;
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
        fill_signal(model, meter->signal, spin + (size_t)c * sites, next_component(model, spin, c));
        fh_convolve(meter);
        for (size_t part = 0; part < 2 && c + (int)part < model->q; part++)
            for (size_t i = 0; i < sites; i++)
                field[((size_t)c + part) * sites + i] = meter->signal[2 * i + part];
    }
}

/* u = J (x + |x|) with x = (s.r)(s'.r), so one transform gives U. */
static void place_events(fh_reflection *work, const float *spin, double beta, fh_random *random)
{
    const fh_model *model = work->model;
    fh_events_on_links(work, spin, beta, random);
    for (size_t i = 0, sites = model->sites; i < sites; i++)
        work->magnitude[i] = fabsf(work->along[i]);
    work->cost = sum_over_pairs(&work->meter, work->along, work->magnitude);
    for (const fh_alias_table *alias = model->far->alias; alias < model->far->alias + FH_ALIAS_TABLES;
         alias++)
        for (size_t first = 0; alias->columns > 0 && first < model->sites; first += FH_CHUNK) {
            const fh_span chunk = fh_chunk_from(first, model->sites);
            for (uint64_t left = fh_random_poisson(random, 2 * beta * alias->coupling * chunk.count);
                 left > 0;) {
                const size_t tries =
                    fh_forest_draw_events(&work->forest, left, fh_words_in_event(chunk, alias), random);
                FH_KERNELS(fh_random_kernels, model->isa)->words(random, (uint32_t *)work->variate, tries);
                work->events +=
                    FH_KERNELS(fh_reflection_kernels, model->isa)->scatter(work, chunk, alias, tries);
                fh_forest_make_room(&work->forest);
                left -= tries;
            }
        }
}

const fh_vector_pairs fh_vectors_on_long_range = {energy, fields, place_events};
