/* Single-spin updates on a graph. An attempt costs the number of the site's partners. */
#include "potts/spins.h"
#include "update/attempts.h"
#include "update/metropolis.h"

typedef struct {
    const fh_model *model;
    fh_attempts attempts;
} workspace;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    (void)gauge;
    return FH_KEEP(arena, workspace, .model = model);
}

static double energy_change(const fh_partners *all, const uint8_t *spin, uint32_t site, unsigned to)
{
    double change = 0;
    for (uint32_t n = all->first[site]; n < all->first[site + 1]; n++)
        change += all->strength[n] * ((spin[all->site[n]] == spin[site]) - (spin[all->site[n]] == to));
    return change;
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    workspace *work = context;
    const fh_model *model = work->model;
    fh_metropolis walk = fh_metropolis_at(state, 0, 1, now->position);
    uint8_t *spin = now->spin;
    uint32_t accepted = 0;
    for (uint32_t done = 0; done < model->sites; done += FH_ATTEMPT_BATCH) {
        const size_t count = fh_draw_attempts(model, &now->random, &work->attempts, done, 0);
        for (size_t n = 0; n < count; n++) {
            const uint32_t site = work->attempts.site[n];
            const unsigned to = fh_turned(spin[site], work->attempts.turn[n], (unsigned)model->q);
            const double change = energy_change(&model->partners, spin, site, to);
            if (fh_accepts(&walk, now->position + change, work->attempts.allowance[n])) {
                spin[site] = (uint8_t)to;
                now->position += change;
                accepted++;
            }
        }
    }
    now->order = fh_order_of(model, now->spin);
    return (double)accepted / model->sites;
}

const fh_update fh_single_graph = {.slowness = 2, .create = create, .sweep = sweep};
