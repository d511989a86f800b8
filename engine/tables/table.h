/* A spin with a finite number of states, as a table. Configurations are stored as those of Potts spins are.
 */
#pragma once

#include "potts/thermometer.h"
#include "update/embedding.h"

enum { FH_MAX_TABLE = 64 };

/* A number for each pair of states. The rows reach to the ghost's state, where they are 0. */
typedef struct {
    float of[FH_MAX_TABLE][FH_MAX_STATES + 1];
} fh_pair_values;

/* A symmetric matrix of pairs, as the sum over its terms of sign times wave[a] wave[b]. The positive ones
 * come first. */
typedef struct {
    int count, positive;
    float (*wave)[FH_MAX_TABLE];
} fh_terms;

typedef struct {
    uint8_t image[FH_MAX_TABLE];
    bool is_symmetry; /* of the pairs' energy, so that it induces no field */
    double effect;    /* a number that is the same for those that are alike */
    fh_terms rates;   /* max(0, k/J), where couplings have a long range */
} fh_involution;

typedef struct fh_table {
    double pair[FH_MAX_TABLE][FH_MAX_TABLE]; /* V */
    double site[FH_MAX_TABLE];               /* W, with the uniform field and the anisotropy */
    double moment[FH_MAX_TABLE];             /* a field h adds -h times this */
    double walked[FH_MAX_TABLE];             /* the term of a walk that is in one */
    size_t components;
    double order[FH_MAX_TABLE][FH_MAX_TABLE]; /* [state][component] */
    bool is_potts; /* V is minus a delta, and m that of the majority unless it is staggered */

    double unit;            /* a power of two, about as large as the differences of V */
    fh_pair_values rounded; /* V over that */
    fh_terms terms;         /* likewise, where couplings have a long range */
    fh_involution *involution;
    int first_of_move[FH_MOVES]; /* the involutions of one move are consecutive */
} fh_table;

static inline double fh_site_energy(const fh_model *model, size_t site, size_t state)
{
    return model->table->site[state] -
           (model->site_field ? model->site_field[site] * model->table->moment[state] : 0);
}

/* k/J and the induced f/J of update/embedding.h, for one pair. */
static inline double fh_embedded_coupling(const fh_table *table, const uint8_t *r, size_t a, size_t b)
{
    return (table->pair[r[a]][b] + table->pair[a][r[b]] - table->pair[a][b] - table->pair[r[a]][r[b]]) / 2;
}

static inline double fh_induced_field(const fh_table *table, const uint8_t *r, size_t a, size_t b)
{
    return (table->pair[r[a]][b] + table->pair[r[a]][r[b]] - table->pair[a][b] - table->pair[a][r[b]]) / 2;
}

/* The workspace for clusters. Its tables are of the involution in use, over the table's unit. */
typedef struct {
    fh_embedding embedding;
    const fh_involution *involution;
    fh_pair_values coupling, induced;
    float largest_coupling;
} fh_table_clusters;

/* What a table needs of a kind of couplings. */
typedef struct {
    /* May be NULL. It comes once the involutions are found. */
    bool (*prepare)(fh_model *model, fh_status *status);
    double (*energy)(const fh_meter *meter, const uint8_t *spin,
                     const uint32_t *population); /* of the pairs */
    /* Adds the pairs' part to the fields, which are minus the energy that each state would have at each site.
     */
    void (*add_fields)(const fh_fields *fields, const uint8_t *spin);
    /* Plants a new forest with the events of the pairs, and sets U and K. A walk in a term needs neither. */
    void (*place_events)(fh_table_clusters *work, const uint8_t *spin, double beta, fh_random *random);
    /* Adds the induced field to the ghost's costs. */
    void (*induce)(fh_table_clusters *work, const uint8_t *spin);
} fh_table_pairs;

typedef struct {
    /* The sum of J times a table over a batch of links, in units of the batch's J. */
    double (*link_sum)(const fh_model *model, const fh_link_batch *batch, const uint8_t *spin,
                       const fh_pair_values *values);
    fh_first_events *first_events;
    fh_thinning *scatter; /* of events that were drawn at the rate of the largest coupling */
    /* Adds `factor` times J times the table to each end of each link, with that end's state first. */
    void (*add_to_ends)(const fh_model *model, const fh_link_batch *batch, const uint8_t *spin,
                        const fh_pair_values *values, float factor, float *sum);
    /* The value of each site's state. */
    void (*by_state)(const fh_model *model, const uint8_t *spin, const float *value, float *result);
    /* Keeps the bits of the Potts spins that the uniform field favours, and counts them. */
    uint64_t (*keep_favoured)(const fh_model *model, const uint8_t *spin, uint64_t *bit);
    void (*flip)(const fh_model *model, const uint8_t *turns, const uint8_t *image, const uint8_t *spin,
                 uint8_t *flipped);
} fh_table_kernels;
FH_DECLARE_KERNELS(fh_table_kernels);
