#include "vector/reflection.h"

#include <gsl/gsl_randist.h>

fh_reflection *fh_reflection_new(const fh_model *model, const fh_vector_pairs *pairs, fh_arena *arena)
{
    return FH_KEEP(arena, fh_reflection, fh_embedding_new(model, arena), pairs,
                   .along = fh_floats_new(model, 1, arena),
                   .magnitude = fh_floats_new(model, model->modes > 0, arena));
}

void fh_events_on_links(fh_reflection *work, const float *spin, double beta, fh_random *random)
{
    fh_embed_links(&work->embedding,
                   FH_KERNELS(fh_reflection_kernels, work->embedding.model->isa)->first_events, spin, beta,
                   random);
}

/* Returns true if the sites have costs. */
static bool build(fh_reflection *work, const float *spins, double beta, fh_random *random)
{
    const fh_model *model = work->embedding.model;
    const fh_reflection_kernels *kernels = FH_KERNELS(fh_reflection_kernels, model->isa);
    const gsl_rng stream = fh_random_for_gsl(random);
    double direction[FH_MAX_COMPONENTS];
    gsl_ran_dir_nd(&stream, (size_t)model->q, direction);
    for (int c = 0; c < model->q; c++)
        work->direction[c] = (float)direction[c];
    kernels->project(work, spins);
    work->pairs->place_events(work, spins, beta, random);
    if (fh_feels_site_terms(model))
        kernels->cost_at_sites(work, spins);
    return fh_feels_site_terms(model);
}

void fh_reflect(void *clusters, const void *spins, void *flipped)
{
    const fh_reflection *work = clusters;
    FH_KERNELS(fh_reflection_kernels, work->embedding.model->isa)->reflect(work, spins, flipped);
}

void fh_reflect_clusters(void *clusters, const void *spins, double beta, void *flipped, fh_random *random)
{
    fh_reflection *work = clusters;
    fh_embedding_turn(&work->embedding, build(work, spins, beta, random), beta, random);
    fh_reflect(work, spins, flipped);
}

fh_offer fh_offer_reflections(void *clusters, const void *spins, double beta, float *step, fh_random *random)
{
    fh_reflection *work = clusters;
    fh_embedding *embedding = &work->embedding;
    const bool with_costs = build(work, spins, beta, random);
    fh_forest_finish(&embedding->forest);
    FH_KERNELS(fh_reflection_kernels, embedding->model->isa)->steps(work, spins, step);
    return (fh_offer){&embedding->forest, embedding->turns, with_costs ? embedding->ghost.cost : NULL,
                      .alike = false};
}
