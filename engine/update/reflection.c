#include "update/reflection.h"

#include <gsl/gsl_randist.h>

void *fh_reflection_new(const fh_model *model, fh_arena *arena)
{
    fh_reflection *work = FH_TAKE(arena, fh_reflection, 1);
    if (work)
        *work = (fh_reflection){.model = model,
                                .forest = fh_forest_new(model, arena),
                                .room = fh_transform_room_new(model, arena),
                                .along = fh_floats_new(model, 1, arena),
                                .magnitude = fh_floats_new(model, model->kind == FH_LONG_RANGE, arena),
                                .variate = FH_TAKE(arena, float, FH_LINK_BATCH),
                                .turns = FH_TAKE(arena, uint8_t, model->sites + 64)};
    return work;
}

/* The events on a link after its first change no cluster, so they are only counted, for all links at once. */
static void bond_links(fh_reflection *work, const float *spin, double beta, fh_random *random)
{
    const fh_model *model = work->model;
    const bool graph = model->kind == FH_GRAPH;
    const double unit = graph ? model->graph.unit : model->nearest.coupling;
    fh_forest *forest = &work->forest;
    fh_batch_sums sums = {0};
    if (graph)
        fh_forest_plant(forest);
    for (fh_link_batch batch = {0}; fh_next_links(model, &batch);) {
        uint64_t of_edges[FH_LINK_BATCH / 64], *bond = graph ? of_edges : forest->bond + batch.slot / 64;
        FH_KERNELS(fh_random_kernels, model->isa)->exponentials(random, work->variate, batch.count);
        FH_KERNELS(fh_reflection_kernels, model->isa)
            ->first_events(work, &batch, spin, (float)(beta * unit), bond, &sums);
        for (size_t n = 0; graph && n < batch.count; n++)
            fh_forest_add_if(forest, batch.from[n], batch.to[n], fh_bit(bond, n));
    }
    if (!graph)
        fh_forest_plant(forest);
    work->cost = unit * sums.cost;
    work->events = sums.bonds + fh_random_poisson(random, sums.later_events);
}

/* u = J (x + |x|) with x = (s.r)(s'.r), so one transform gives U. */
static void bond_far_pairs(fh_reflection *work, double beta, fh_random *random)
{
    const fh_model *model = work->model;
    for (size_t i = 0, sites = model->sites; i < sites; i++)
        work->magnitude[i] = fabsf(work->along[i]);
    work->cost = fh_sum_over_pairs(model, work->room, work->along, work->magnitude);
    for (const fh_alias_table *alias = model->far.alias; alias < model->far.alias + FH_ALIAS_TABLES; alias++)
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

void fh_reflect_clusters(void *clusters, const void *spins, double beta, void *flipped, fh_random *random)
{
    fh_reflection *work = clusters;
    const fh_model *model = work->model;
    const fh_reflection_kernels *kernels = FH_KERNELS(fh_reflection_kernels, model->isa);
    const gsl_rng stream = fh_random_for_gsl(random);
    double direction[FH_MAX_COMPONENTS];
    gsl_ran_dir_nd(&stream, (size_t)model->q, direction);
    for (int c = 0; c < model->q; c++)
        work->direction[c] = (float)direction[c];
    kernels->project(work, spins);
    bond_links(work, spins, beta, random);
    if (model->kind == FH_LONG_RANGE)
        bond_far_pairs(work, beta, random);
    fh_forest_finish(&work->forest);
    fh_forest_colour(&work->forest, 2, work->turns, random);
    kernels->reflect(work, spins, flipped);
}

double fh_reflection_log_ratio(const void *clusters, fh_move_end before, fh_move_end after)
{
    const fh_reflection *work = clusters;
    const double cost_after = work->cost - (after.energy - before.energy);
    return before.beta * work->cost - after.beta * cost_after +
           (work->events > 0 ? (double)work->events * log(after.beta / before.beta) : 0);
}
