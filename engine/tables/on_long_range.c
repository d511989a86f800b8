#include "tables/on_long_range.h"

#include <gsl/gsl_eigen.h>

#include "model/long_range.h"
#include "potts/spins.h"

/* The eigenvectors, each times the root of its eigenvalue. It destroys the matrix. One more wave is 0. */
static bool find_terms(fh_model *model, double matrix[FH_MAX_TABLE][FH_MAX_TABLE], fh_terms *terms,
                       fh_status *status)
{
    const size_t q = (size_t)model->q;
    double value[FH_MAX_TABLE] = {0}, vector[FH_MAX_TABLE][FH_MAX_TABLE] = {{0}};
    gsl_matrix_view given = gsl_matrix_view_array_with_tda(matrix[0], q, q, FH_MAX_TABLE),
                    vectors = gsl_matrix_view_array_with_tda(vector[0], q, q, FH_MAX_TABLE);
    gsl_vector_view values = gsl_vector_view_array(value, q);
    gsl_eigen_symmv_workspace *room = gsl_eigen_symmv_alloc(q);
    if (!room)
        return FH_FAIL(status, FH_FAILED, "out of memory");
    gsl_eigen_symmv(&given.matrix, &values.vector, &vectors.matrix, room);
    gsl_eigen_symmv_free(room);
    gsl_eigen_symmv_sort(&values.vector, &vectors.matrix, GSL_EIGEN_SORT_VAL_DESC);
    const double negligible = 1e-10 * fmax(value[0], -value[q - 1]);
    size_t rank = 0;
    for (size_t n = 0; n < q; n++)
        rank += fabs(value[n]) > negligible;
    *terms = (fh_terms){.wave = fh_arena_take(&model->arena, rank + 1, sizeof *terms->wave)};
    for (size_t n = 0; terms->wave && n < q; n++) {
        for (size_t a = 0; fabs(value[n]) > negligible && a < q; a++)
            terms->wave[terms->count][a] = (float)(sqrt(fabs(value[n])) * vector[a][n]);
        terms->count += fabs(value[n]) > negligible;
        terms->positive += value[n] > negligible;
    }
    return fh_arena_check(&model->arena, status);
}

static bool prepare(fh_model *model, fh_status *status)
{
    fh_table *table = model->table;
    const size_t q = (size_t)model->q;
    double matrix[FH_MAX_TABLE][FH_MAX_TABLE];
    for (size_t n = 0; n < q * q; n++)
        matrix[n / q][n % q] = table->pair[n / q][n % q] / table->unit;
    bool ok = find_terms(model, matrix, &table->terms, status);
    for (int r = 0; ok && r < table->first_of_move[model->cluster_moves]; r++) {
        for (size_t n = 0; n < q * q; n++)
            matrix[n / q][n % q] =
                fmax(0, fh_embedded_coupling(table, table->involution[r].image, n / q, n % q)) / table->unit;
        ok = find_terms(model, matrix, &table->involution[r].rates, status);
    }
    return ok;
}

static void fill_signal(const fh_meter *meter, const uint8_t *spin, const float *real, const float *imaginary)
{
    float both[FH_MAX_TABLE][2];
    for (int a = 0; a < meter->model->q; a++) {
        both[a][0] = real[a];
        both[a][1] = imaginary[a];
    }
    for (size_t i = 0, sites = meter->model->sites; i < sites; i++)
        memcpy(meter->signal + 2 * i, both[spin[i]], sizeof both[0]);
}

/* Two terms of one sign share a transform. */
static double sum_over_pairs(const fh_meter *meter, const uint8_t *spin, const uint32_t *population,
                             const fh_terms *terms)
{
    const fh_model *model = meter->model;
    double sum = 0;
    for (int first = 0; first < terms->count;) {
        const bool alone = first + 1 == terms->positive;
        const float *real = terms->wave[first], *imaginary = terms->wave[alone ? terms->count : first + 1];
        double mean[2] = {0, 0};
        for (int a = 0; a < model->q; a++) {
            mean[0] += (double)real[a] * population[a] / model->sites;
            mean[1] += (double)imaginary[a] * population[a] / model->sites;
        }
        fill_signal(meter, spin, real, imaginary);
        sum += fh_sign_of_term(terms, first) *
               fh_signal_over_pairs(meter, fh_square(mean[0]) + fh_square(mean[1]));
        first += alone ? 1 : 2;
    }
    return model->table->unit * sum;
}

static double energy(const fh_meter *meter, const uint8_t *spin, const uint32_t *population)
{
    return sum_over_pairs(meter, spin, population, &meter->model->table->terms);
}

void fh_convolve_terms(const fh_meter *meter, const uint8_t *spin, int first)
{
    const fh_terms *terms = &meter->model->table->terms;
    fill_signal(meter, spin, terms->wave[first], terms->wave[first + 1]);
    fh_convolve(meter);
}

static void add_fields(const fh_fields *fields, const uint8_t *spin)
{
    const fh_model *model = fields->meter.model;
    const fh_terms *terms = &model->table->terms;
    const double scale = model->kernel_unit * model->table->unit / model->field_unit;
    for (int term = 0; term < terms->count; term++) {
        if (term % 2 == 0)
            fh_convolve_terms(&fields->meter, spin, term);
        const float *felt = fields->meter.signal + term % 2, *wave = terms->wave[term];
        for (size_t a = 1; a < (size_t)model->q; a++) {
            const double factor = scale * fh_sign_of_term(terms, term) * (wave[a] - wave[0]);
            for (size_t i = 0; i < model->sites; i++)
                fields->field[a * fields->stride + i] -= (int32_t)(factor * felt[2 * i]);
        }
    }
}

static void place_events(fh_table_clusters *work, const uint8_t *spin, double beta, fh_random *random)
{
    fh_embedding *embedding = &work->embedding;
    const fh_model *model = embedding->model;
    const fh_table_kernels *kernels = FH_KERNELS(fh_table_kernels, model->isa);
    uint32_t population[FH_MAX_STATES];
    fh_count_states(model, spin, population);
    fh_embed_links(embedding, kernels->first_events, spin, beta, random);
    if (!model->term_scales)
        embedding->cost = sum_over_pairs(&embedding->meter, spin, population, &work->involution->rates);
    fh_embed_far_pairs(embedding, kernels->scatter, spin, beta * model->table->unit * work->largest_coupling,
                       random);
}

/* Each term gives [wave(ra) - wave(a)] times the convolution of [wave(b) + wave(rb)]/2. */
static void induce(fh_table_clusters *work, const uint8_t *spin)
{
    const fh_meter *meter = &work->embedding.meter;
    const fh_model *model = meter->model;
    const fh_terms *terms = &model->table->terms;
    const uint8_t *image = work->involution->image;
    for (int first = 0; first < terms->count; first += 2) {
        float mean[2][FH_MAX_TABLE] = {{0}}, change[FH_MAX_TABLE][2] = {{0}};
        for (int part = 0; part < 2; part++)
            for (int a = 0; a < model->q; a++) {
                const float *wave = terms->wave[first + part];
                mean[part][a] = (wave[a] + wave[image[a]]) / 2;
                change[a][part] = (float)model->table->unit * fh_sign_of_term(terms, first + part) *
                                  (wave[image[a]] - wave[a]);
            }
        fill_signal(meter, spin, mean[0], mean[1]);
        fh_convolve(meter);
        for (size_t i = 0; i < model->sites; i++)
            work->embedding.ghost.cost[i] +=
                change[spin[i]][0] * meter->signal[2 * i] + change[spin[i]][1] * meter->signal[2 * i + 1];
    }
}

const fh_table_pairs fh_tables_on_long_range = {prepare, energy, add_fields, place_events, induce};
