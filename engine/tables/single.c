/* Single-spin updates of tables. With long-range couplings the convolution of each term is kept, so that only
 * an accepted attempt costs O(N). Those and the energy are worked out anew for each sweep, and so never
 * drift. */
#include "model/long_range.h"
#include "tables/on_long_range.h"
#include "update/attempts.h"
#include "update/metropolis.h"

typedef struct {
    const fh_model *model;
    fh_gauge gauge;
    fh_meter meter;
    float *felt, *coupling; /* for long ranges, in units of kernel_unit; the first has a row for each term */
    fh_attempts attempts;
} workspace;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    return FH_KEEP(arena, workspace, model, .gauge = gauge);
}

static void *create_with_fields(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    return FH_KEEP(arena, workspace, model, gauge, fh_meter_new(model, arena),
                   FH_TAKE(arena, float, (size_t)model->table->terms.count * model->sites),
                   .coupling = fh_doubled_couplings(model, arena));
}

static double change_of_pairs(const workspace *work, const uint8_t *spin, size_t site, size_t to)
{
    const fh_model *model = work->model;
    const fh_table *table = model->table;
    double change = 0;
    if (work->felt) {
        for (int term = 0; term < table->terms.count; term++)
            change += fh_sign_of_term(&table->terms, term) * work->felt[(size_t)term * model->sites + site] *
                      (table->terms.wave[term][to] - table->terms.wave[term][spin[site]]);
        return model->kernel_unit * table->unit * change;
    }
    const fh_partners own = fh_partners_of(&model->partners, site);
    const float *after = table->rounded.of[to], *before = table->rounded.of[spin[site]];
    for (size_t n = 0; n < own.degree; n++)
        change +=
            fh_partner_coupling(model, &own, n) * (after[spin[own.site[n]]] - before[spin[own.site[n]]]);
    return table->unit * change;
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    workspace *work = context;
    const fh_model *model = work->model;
    const fh_terms *terms = &model->table->terms;
    uint8_t *spin = now->spin;
    fh_metropolis walk = fh_metropolis_at(state, 0, 1, now->position);
    uint32_t accepted = 0;
    for (size_t term = 0; term < (size_t)terms->count; term++) {
        if (term % 2 == 0)
            fh_convolve_terms(&work->meter, spin, (int)term);
        for (size_t i = 0; i < model->sites; i++)
            work->felt[term * model->sites + i] = work->meter.signal[2 * i + term % 2];
    }
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = fh_draw_attempts(model, &now->random, &work->attempts, done, 0);
        for (size_t n = 0; n < count; n++) {
            const uint32_t site = work->attempts.site[n];
            const unsigned from = spin[site],
                           to = fh_turned(from, work->attempts.turn[n], (unsigned)model->q);
            const double rise = change_of_pairs(work, spin, site, to) + fh_site_energy(model, site, to) -
                                fh_site_energy(model, site, from),
                         step = model->table->walked[to] - model->table->walked[from];
            if (!fh_accepts_move(&walk, model->term_scales, &now->position, rise, step,
                                 work->attempts.allowance[n]))
                continue;
            for (size_t term = 0; term < (size_t)terms->count; term++)
                fh_add_couplings_of(model, work->coupling, site,
                                    terms->wave[term][to] - terms->wave[term][from],
                                    work->felt + term * model->sites);
            spin[site] = (uint8_t)to;
            accepted++;
        }
    }
    fh_gauge_read(work->gauge, now);
    return (double)accepted / model->sites;
}

const fh_update fh_table_single_nearest = {.slowness = 3, .create = create, .sweep = sweep},
                fh_table_single_graph = {.slowness = 3, .create = create, .sweep = sweep},
                fh_table_single_long_range = {.slowness = 2,
                                              .slowness_per_site = 0.005,
                                              .bytes_per_spin = 40,
                                              .create = create_with_fields,
                                              .sweep = sweep};
