/* Tables where couplings have a finite range: nearest neighbours, or a graph. */
#include "tables/table.h"

static double energy(const fh_meter *meter, const uint8_t *spin, const uint32_t *population)
{
    (void)population;
    const fh_model *model = meter->model;
    double sum = 0;
    for (fh_link_batch batch = {0}; model->kind->next_links(model, &batch);)
        sum +=
            FH_KERNELS(fh_table_kernels, model->isa)->link_sum(model, &batch, spin, &model->table->rounded);
    return model->kernel_unit * model->table->unit * sum;
}

/* Only the differences at one site count, so each pair is taken from its energy with the first state. */
static void add_fields(const fh_fields *fields, const uint8_t *spin)
{
    const fh_model *model = fields->meter.model;
    const size_t q = (size_t)model->q;
    const double per_unit = 1 / model->field_unit;
    for (size_t i = 0; i < model->sites; i++) {
        const fh_partners own = fh_partners_of(&model->partners, i);
        double sum[FH_MAX_TABLE];
        memset(sum, 0, q * sizeof *sum);
        for (size_t n = 0; n < own.degree; n++)
            for (size_t a = 0; own.site[n] < model->sites && a < q; a++)
                sum[a] += fh_partner_coupling(model, &own, n) * model->table->pair[spin[own.site[n]]][a];
        for (size_t a = 1; a < q; a++)
            fields->field[a * fields->stride + i] -= (int32_t)((sum[a] - sum[0]) * per_unit);
    }
}

static void place_events(fh_table_clusters *work, const uint8_t *spin, double beta, fh_random *random)
{
    fh_embed_links(&work->embedding, FH_KERNELS(fh_table_kernels, work->embedding.model->isa)->first_events,
                   spin, beta, random);
}

static void induce(fh_table_clusters *work, const uint8_t *spin)
{
    const fh_model *model = work->embedding.model;
    const float factor = (float)copysign(model->table->unit, model->kernel_unit);
    for (fh_link_batch batch = {0}; model->kind->next_links(model, &batch);)
        FH_KERNELS(fh_table_kernels, model->isa)
            ->add_to_ends(model, &batch, spin, &work->induced, factor, work->embedding.ghost.cost);
}

const fh_table_pairs fh_tables_on_nearest = {NULL, energy, add_fields, place_events, induce},
                     fh_tables_on_graph = {NULL, energy, add_fields, place_events, induce};
