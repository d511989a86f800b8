#include "vector/reflection.h"

#include <gsl/gsl_randist.h>

fh_reflection *fh_reflection_new(const fh_model *model, const fh_vector_pairs *pairs, fh_arena *arena)
{
    return FH_KEEP(
        arena, fh_reflection, model, pairs, fh_forest_new(model, arena), fh_meter_new(model, arena),
        .along = fh_floats_new(model, 1, arena), .magnitude = fh_floats_new(model, model->modes > 0, arena),
        .variate = FH_TAKE(arena, float, FH_LINK_BATCH), .turns = FH_TAKE(arena, uint8_t, model->sites + 64));
}

/* The events on a link after its first change no cluster, so they are only counted, for all links at once. A
 * link with a slot in the forest gets its bit there, and any other is added as an edge. */
static void bond_links(fh_reflection *work, const float *spin, double beta, double unit, fh_random *random)
{
    const fh_model *model = work->model;
    fh_batch_sums sums = {0};
    for (fh_link_batch batch = {0}; model->kind->next_links(model, &batch);) {
        uint64_t listed[FH_LINK_BATCH / 64],
            *bond = batch.present ? work->forest.bond + batch.slot / 64 : listed;
        FH_KERNELS(fh_random_kernels, model->isa)->exponentials(random, work->variate, batch.count);
        FH_KERNELS(fh_reflection_kernels, model->isa)
            ->first_events(work, &batch, spin, (float)(beta * unit), bond, &sums);
        for (size_t n = 0; !batch.present && n < batch.count; n++)
            fh_forest_add_if(&work->forest, batch.from[n], batch.to[n], fh_bit(bond, n));
    }
    work->cost = unit * sums.cost;
    work->events = sums.bonds + fh_random_poisson(random, sums.later_events);
}

void fh_events_on_links(fh_reflection *work, const float *spin, double beta, fh_random *random)
{
    bond_links(work, spin, beta, work->model->nearest.coupling, random);
    fh_forest_plant(&work->forest);
}

void fh_events_on_edges(fh_reflection *work, const float *spin, double beta, fh_random *random)
{
    fh_forest_plant(&work->forest);
    bond_links(work, spin, beta, work->model->kernel_unit, random);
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
    work->pairs->place_events(work, spins, beta, random);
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
