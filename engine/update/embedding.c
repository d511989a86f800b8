#include "update/embedding.h"

#include "model/long_range.h"

fh_embedding fh_embedding_new(const fh_model *model, fh_arena *arena)
{
    return (fh_embedding){model, fh_forest_new(model, arena), fh_ghost_new(model, arena),
                          fh_meter_new(model, arena), .turns = FH_TAKE(arena, uint8_t, model->sites + 64)};
}

/* A link with a slot in the forest gets its bit there before the planting, and any other is added as an edge
 * after. */
void fh_embed_links(fh_embedding *work, fh_first_events *place, const void *spins, double beta,
                    fh_random *random)
{
    const fh_model *model = work->model;
    const bool slotted = model->nearest.slots > 0;
    const double unit = slotted ? fabs(model->nearest.coupling) : model->kernel_unit;
    fh_event_sums sums = {0};
    if (!slotted)
        fh_forest_plant(&work->forest);
    for (fh_link_batch batch = {0}; model->kind->next_links(model, &batch);) {
        uint64_t listed[FH_LINK_BATCH / 64], *bond = slotted ? work->forest.bond + batch.slot / 64 : listed;
        FH_KERNELS(fh_random_kernels, model->isa)->exponentials(random, work->ghost.variate, batch.count);
        place(work, &batch, spins, (float)(beta * unit), bond, &sums);
        for (size_t n = 0; !slotted && n < batch.count; n++)
            fh_forest_add_if(&work->forest, batch.from[n], batch.to[n], fh_bit(bond, n));
    }
    if (slotted)
        fh_forest_plant(&work->forest);
    work->cost = unit * sums.cost;
    work->events = sums.bonds + fh_random_poisson(random, sums.later_events);
}

void fh_embed_far_pairs(fh_embedding *work, fh_thinning *thin, const void *spins, double rate,
                        fh_random *random)
{
    const fh_model *model = work->model;
    for (const fh_alias_table *alias = model->far->alias; alias < model->far->alias + FH_ALIAS_TABLES;
         alias++)
        for (size_t first = 0; alias->columns > 0 && first < model->sites; first += FH_CHUNK) {
            const fh_span chunk = fh_chunk_from(first, model->sites);
            for (uint64_t left = fh_random_poisson(random, rate * alias->coupling * chunk.count); left > 0;) {
                const size_t tries =
                    fh_forest_draw_events(&work->forest, left, fh_words_in_event(chunk, alias), random);
                FH_KERNELS(fh_random_kernels, model->isa)
                    ->words(random, (uint32_t *)work->ghost.variate, tries);
                work->events += thin(work, spins, chunk, alias, tries);
                fh_forest_make_room(&work->forest);
                left -= tries;
            }
        }
}

void fh_embedding_turn(fh_embedding *work, bool with_ghost, double beta, fh_random *random)
{
    fh_forest_finish(&work->forest);
    fh_forest_draw_states(&work->forest, 2, work->turns, random);
    if (with_ghost) {
        work->events += fh_ghost_place(&work->ghost, work->model, beta, &work->cost, random);
        fh_ghost_hold(&work->ghost, &work->forest, work->turns);
    }
    fh_forest_spread_states(&work->forest, work->turns);
}

double fh_embedding_log_ratio(const void *clusters, fh_move_end before, fh_move_end after)
{
    const fh_embedding *work = clusters;
    const double cost_after = work->cost - (after.energy - before.energy);
    return before.beta * work->cost - after.beta * cost_after +
           (work->events > 0 ? (double)work->events * log(after.beta / before.beta) : 0);
}
