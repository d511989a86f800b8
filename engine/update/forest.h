/* Clusters from bonds, for any kind of spin. */
#pragma once

#include "base/random.h"
#include "model/alias_table.h"
#include "model/model.h"

/* The lattice is taken a chunk at a time, so that the random words and the edges stay in the first-level
 * cache. */
enum { FH_CHUNK = 1024, FH_EVENT_BATCH = 512 };

/* Consecutive sites, or edges. */
typedef struct {
    uint32_t first, count;
} fh_span;

static inline fh_span fh_chunk_from(size_t first, size_t end)
{
    return (fh_span){(uint32_t)first, (uint32_t)FH_MIN(FH_CHUNK, end - first)};
}

typedef struct {
    uint32_t *from, *to, *spare;
    size_t count;
} fh_edges;

typedef struct {
    const fh_model *model;
    uint32_t *parent; /* parent[i] <= i, so a cluster's root is its lowest site */
    uint64_t *bond;   /* a bit for each slot of model->nearest */
    fh_edges edges;   /* bonds that are not in the forest yet; there is always room for FH_CHUNK more */
    uint32_t *word;   /* room for FH_CHUNK random words */
} fh_forest;

fh_forest fh_forest_new(const fh_model *model, fh_arena *arena);

/* Starts anew, from the bonds in `bond`. A graph starts with none. */
void fh_forest_plant(fh_forest *forest);

/* Call after appending to the edges. */
void fh_forest_make_room(fh_forest *forest);

/* Returns `bonded`. */
static inline bool fh_forest_add_if(fh_forest *forest, uint32_t i, uint32_t j, bool bonded)
{
    fh_edges *edges = &forest->edges;
    edges->from[edges->count] = i;
    edges->to[edges->count] = j;
    edges->count += bonded;
    if (edges->count >= FH_CHUNK)
        fh_forest_make_room(forest);
    return bonded;
}

/* One word has bits enough for a site of a chunk and a column of a plain table, if their numbers are powers
 * of two. */
static inline size_t fh_words_in_event(fh_span span, const fh_alias_table *alias)
{
    return !alias->threshold && FH_CHUNK % span.count == 0 ? 1 : 2;
}

/* Draws one word or two, FH_EVENT_BATCH apart, for each of up to that many of the events. Returns for how
 * many. */
size_t fh_forest_draw_events(fh_forest *forest, uint64_t events, size_t words, fh_random *random);

/* Moves all edges into the forest. */
void fh_forest_finish(fh_forest *forest);

/* Gives each cluster of a finished forest one of q states at random. It may write up to the next multiple of
 * 64 sites. */
void fh_forest_colour(fh_forest *forest, uint32_t q, uint8_t *state, fh_random *random);

/* The same in two steps, between which a cluster's state may be set at its root. */
void fh_forest_draw_states(fh_forest *forest, uint32_t q, uint8_t *state, fh_random *random);
void fh_forest_spread_states(const fh_forest *forest, uint8_t *state);

/* It shortens the way for the next call. */
static inline uint32_t fh_forest_root(const fh_forest *forest, uint32_t site)
{
    uint32_t *parent = forest->parent;
    while (parent[site] != site)
        site = parent[site] = parent[parent[site]];
    return site;
}

/* The root of the cluster that most of a few sites belong to. It is likely to be the largest. */
uint32_t fh_forest_giant(const fh_forest *forest, fh_random *random);

typedef struct {
    /* The ancestor that most of 32 sites share, which go from `first` round the lattice. */
    uint32_t (*vote)(const uint32_t *parent, uint32_t sites, uint32_t first);
    /* Points each site to the start of its run of bonds along the row. */
    void (*find_runs)(const uint64_t *bond, size_t slots, uint32_t *parent);
    /* Appends the bonds of one span, for the sites from `first` up to `end`. */
    void (*list_bonds)(fh_forest *forest, size_t span, size_t first, size_t end);
    /* Moves edges into the forest until at most `left` remain. */
    void (*merge)(uint32_t *parent, fh_edges *edges, size_t left);
    /* So many states, 1 or 4 from each word. */
    void (*draw)(const uint32_t *word, size_t count, uint32_t q, size_t states_in_word, uint8_t *state);
    void (*spread)(const uint32_t *parent, size_t sites, uint8_t *state);
} fh_forest_kernels;
FH_DECLARE_KERNELS(fh_forest_kernels);
