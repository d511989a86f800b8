#include "local/vector_rule.h"

#include "vector/vectors.h"

/* The two numbers fit the median of cos(theta), in weak fields and in strong ones. */
static void tune(fh_local *work)
{
    fh_turns *turns = work->own;
    turns->stiffness = (float)(work->bath.beta * work->model->scales.strongest_site);
    turns->lag = (float)(0.4 * work->model->scales.spin.modes);
    turns->floor = (float)(0.55 * work->model->scales.spin.modes);
}

/* Noise blurs the move. But a spin that lies just along its field needs some of a thermal size to leave it.
 */
static float draw_loudness(const fh_local *work, fh_random *random)
{
    const double thermal = sqrt(work->bath.beta * work->model->scales.site_coupling + 1);
    return (float)(fh_random_below(random, 16) == 0 ? 1.5 * thermal : 0);
}

static double move(fh_local *work, size_t stage, size_t first_block, size_t blocks, fh_random *random)
{
    const fh_model *model = work->model;
    const fh_random_kernels *draw = FH_KERNELS(fh_random_kernels, model->isa);
    fh_turns *turns = work->own;
    turns->by_chord = stage == FH_BY_CHORD;
    turns->tested = turns->by_chord || fh_is_nematic(model) || model->anisotropy != 0 || model->walked;
    turns->loudness = turns->by_chord ? draw_loudness(work, random) : 0;
    for (int c = 0; turns->loudness > 0 && c < model->q; c += 4)
        draw->words(random, turns->noise[c / 4], FH_FLOAT_BLOCK * blocks);
    if (turns->tested)
        draw->words(random, turns->test, FH_FLOAT_BLOCK * blocks);
    return (model->term_scales ? 1 : model->scales.strongest_site) *
           FH_KERNELS(fh_vector_rule_kernels, model->isa)->move(work, first_block, blocks);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    static const fh_local_rule rule = {
        FH_FLOAT_BLOCK, sizeof(fh_turns), FH_TURNS, 5.5, 0.45, tune, move, NULL};
    return fh_heat_bath_new(model, gauge, &rule, arena);
}

const fh_update fh_vector_heat_bath = {
    .slowness = 0.6, .bytes_per_spin = 140, .create = create, FH_LOCAL_SWEEPS};
