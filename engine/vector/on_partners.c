/* Vector and nematic spins where couplings have a finite range: nearest neighbours, or a graph. */
#include "vector/reflection.h"

static double energy(const fh_meter *meter, const float *spin)
{
    const fh_model *model = meter->model;
    double sum = 0;
    for (fh_link_batch batch = {0}; model->kind->next_links(model, &batch);)
        sum += FH_KERNELS(fh_vector_kernels, model->isa)->link_energy(model, &batch, spin);
    return -model->kernel_unit * sum;
}

static void fields(const fh_meter *meter, const float *spin, float *field)
{
    const fh_model *model = meter->model;
    const size_t sites = model->sites, end = (size_t)model->q * sites;
    const double per_unit = 1 / model->kernel_unit;
    for (size_t i = 0; i < sites; i++) {
        const fh_partners partners = fh_partners_of(&model->partners, i);
        for (size_t row = 0; row < end; row += sites)
            field[row + i] = 0;
        for (size_t n = 0; n < partners.degree; n++) {
            const size_t j = partners.site[n];
            if (j >= sites)
                continue;
            float pull = partners.strength ? (float)(partners.strength[n] * per_unit) : 1;
            if (fh_is_nematic(model))
                pull *= 3 * (spin[i] * spin[j] + spin[sites + i] * spin[sites + j] +
                             spin[2 * sites + i] * spin[2 * sites + j]);
            for (size_t row = 0; row < end; row += sites)
                field[row + i] += pull * spin[row + j];
        }
    }
}

const fh_vector_pairs fh_vectors_on_nearest = {energy, fields, fh_events_on_links},
                      fh_vectors_on_graph = {energy, fields, fh_events_on_links};
