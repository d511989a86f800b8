#include "local/table_rule.h"

static void tune(fh_local *work)
{
    const fh_model *model = work->model;
    fh_site_rows *rows = work->own;
    for (int a = 0; model->table && a < model->q; a++) {
        rows->site[a] = (float)(model->table->site[a] / model->scales.strongest_site);
        rows->moment[a] = (float)model->table->moment[a];
        rows->walked[a] = (float)model->table->walked[a];
    }
}

static double move(fh_local *work, size_t stage, size_t first_block, size_t blocks, fh_random *random)
{
    (void)stage;
    const fh_model *model = work->model;
    _Alignas(64) uint32_t word[FH_FLOAT_BLOCK * FH_LOCAL_BATCH];
    _Alignas(64) float allowance[FH_FLOAT_BLOCK * FH_LOCAL_BATCH];
    FH_KERNELS(fh_random_kernels, model->isa)->words(random, word, FH_FLOAT_BLOCK * blocks);
    FH_KERNELS(fh_random_kernels, model->isa)->exponentials(random, allowance, FH_FLOAT_BLOCK * blocks);
    return (model->term_scales ? 1 : model->scales.strongest_site) *
           FH_KERNELS(fh_table_rule_kernels, model->isa)->move(work, first_block, blocks, word, allowance);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    static const fh_local_rule rule = {FH_FLOAT_BLOCK, sizeof(fh_site_rows), 1, 4, 0.5, tune, move, NULL};
    return fh_heat_bath_new(model, gauge, &rule, arena);
}

const fh_update fh_table_heat_bath = {
    .slowness = 0.5, .bytes_per_spin = 80, .create = create, FH_LOCAL_SWEEPS};
