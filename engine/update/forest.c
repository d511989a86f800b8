#include "update/forest.h"

enum { MARGIN = 64, EDGES = 2 * FH_CHUNK + MARGIN };

/* Kernels read up to 64 sites before the first, and the word of their bonds. */
fh_forest fh_forest_new(const fh_model *model, fh_arena *arena)
{
    uint32_t *parent = FH_TAKE(arena, uint32_t, model->sites + 2 * MARGIN);
    uint64_t *bond = FH_TAKE(arena, uint64_t, model->nearest.slots / 64 + 2L * FH_RANDOM_LANES);
    return (fh_forest){.model = model,
                       .parent = parent ? parent + MARGIN : NULL,
                       .bond = bond ? bond + FH_RANDOM_LANES : NULL,
                       .word = FH_TAKE(arena, uint32_t, FH_CHUNK + MARGIN),
                       .edges = {FH_TAKE(arena, uint32_t, EDGES), FH_TAKE(arena, uint32_t, EDGES),
                                 FH_TAKE(arena, uint32_t, EDGES), 0}};
}

/* What a pass leaves over waits for the next batch, since a pass over a short list is slow for its length. */
void fh_forest_make_room(fh_forest *forest)
{
    if (forest->edges.count >= FH_CHUNK / 2)
        FH_KERNELS(fh_forest_kernels, forest->model->isa)
            ->merge(forest->parent, &forest->edges, FH_CHUNK / 4);
}

size_t fh_forest_draw_events(fh_forest *forest, uint64_t events, size_t words, fh_random *random)
{
    const size_t batch = FH_MIN(events, FH_EVENT_BATCH);
    for (size_t half = 0; half < words; half++)
        FH_KERNELS(fh_random_kernels, forest->model->isa)
            ->words(random, forest->word + half * FH_EVENT_BATCH, batch);
    return batch;
}

void fh_forest_finish(fh_forest *forest)
{
    FH_KERNELS(fh_forest_kernels, forest->model->isa)->merge(forest->parent, &forest->edges, 0);
}

void fh_forest_plant(fh_forest *forest)
{
    const fh_model *model = forest->model;
    const fh_nearest *nearest = &model->nearest;
    const fh_forest_kernels *kernels = FH_KERNELS(fh_forest_kernels, model->isa);
    forest->edges.count = 0;
    for (uint32_t i = (uint32_t)nearest->span_slots, sites = model->sites; i < sites; i++) /* in no row */
        forest->parent[i] = i;
    kernels->find_runs(forest->bond, nearest->span_slots, forest->parent);
    for (size_t span = 1; span <= nearest->spans; span++) { /* the seams count as one more */
        const size_t end = span < nearest->spans ? model->sites : nearest->seams;
        for (size_t first = span < nearest->spans ? (size_t)nearest->back[span] / 64 * 64 : 0; first < end;
             first += FH_CHUNK) {
            kernels->list_bonds(forest, span, first, FH_MIN(first + FH_CHUNK, end));
            fh_forest_make_room(forest);
        }
    }
}

/* With few states, a word has digits enough for four sites, whose q^4 choices are equally likely to 1e-6. */
void fh_forest_draw_states(fh_forest *forest, uint32_t q, uint8_t *state, fh_random *random)
{
    const fh_model *model = forest->model;
    const size_t states_in_word = q <= 8 ? 4 : 1, chunk = states_in_word * FH_CHUNK;
    for (size_t first = 0; first < model->sites; first += chunk) {
        const size_t count = FH_MIN(chunk, model->sites - first);
        FH_KERNELS(fh_random_kernels, model->isa)
            ->words(random, forest->word, (count + states_in_word - 1) / states_in_word);
        FH_KERNELS(fh_forest_kernels, model->isa)
            ->draw(forest->word, count, q, states_in_word, state + first);
    }
}

void fh_forest_spread_states(const fh_forest *forest, uint8_t *state)
{
    FH_KERNELS(fh_forest_kernels, forest->model->isa)->spread(forest->parent, forest->model->sites, state);
}

uint32_t fh_forest_giant(const fh_forest *forest, fh_random *random)
{
    const uint32_t sites = forest->model->sites,
                   site = FH_KERNELS(fh_forest_kernels, forest->model->isa)
                              ->vote(forest->parent, sites, fh_random_below(random, sites));
    return fh_forest_root(forest, site);
}

void fh_forest_colour(fh_forest *forest, uint32_t q, uint8_t *state, fh_random *random)
{
    fh_forest_draw_states(forest, q, state, random);
    fh_forest_spread_states(forest, state);
}
