/* A model is a kind of spin (update/spin.h) and a kind of couplings, with k = 1. Its energy is the sum of
 * J_ij V(s_i, s_j) over the pairs i < j, and of W_i(s_i) over the sites.
 *
 * Cell (x, y, z) has the index x + L y + L^2 z, and a displacement is written as the site that it takes
 * site 0 to. A model never changes once it is built, so walkers share it. Build and free models on one
 * thread only: FFTW's planner is not thread-safe. */
#pragma once

#include "base/arena.h"
#include "base/machine.h"
#include "model/arrays.h"
#include "model/couplings.h"
#include "model/scales.h"

enum { FH_MAX_DIMENSION = 3, FH_MAX_SPANS = 3, FH_MAX_NEIGHBOURS = 6, FH_LINK_BATCH = 1024 };
enum { FH_MAX_STATES = 255, FH_MAX_COMPONENTS = 8, FH_MAX_CELL = 64 };

typedef enum { FH_PERIODIC, FH_HELICAL, FH_OPEN } fh_boundary;

/* What a histogram is made flat in. */
typedef enum { FH_IN_ENERGY, FH_IN_FIELD, FH_IN_ANISOTROPY } fh_walked_sum;

/* Every kind of couplings: its name, and its constant. */
#define FH_EACH_KIND(X) X(nearest, FH_NEAREST) X(long_range, FH_LONG_RANGE) X(graph, FH_GRAPH)
typedef enum { FH_EACH_KIND(FH_CONSTANT_OF) FH_KINDS } fh_kind;

/* The sites of a cell are consecutive, and each lies `height` layers above its origin. */
typedef struct {
    int sites;
    double height[FH_MAX_CELL];
} fh_unit_cell;

/* The values of a quenched random number, with their relative shares. */
enum { FH_MAX_MIXED = 8 };
typedef struct {
    int64_t count;
    double value[FH_MAX_MIXED], share[FH_MAX_MIXED];
} fh_mixture;

typedef struct {
    int64_t spin;
    int64_t q, components, lattice, boundary;
    int64_t side[FH_MAX_DIMENSION]; /* in cells; one that is 0 is as long as the first */
    double sigma;                   /* J = 1/r^(D + sigma) over all images; NaN for nearest neighbours */
    /* In place of sigma: J by displacement, or with no side a graph. The spec does not own them. */
    const fh_couplings *couplings;
    int64_t couplings_digest;
    bool some_negative, all_negative; /* of those couplings */
    double dimension;                 /* that the user ascribes to a graph, or NaN */
    double j;                         /* multiplies every coupling */
    double field, anisotropy;
    int64_t walk;       /* an fh_walked_sum */
    double temperature; /* of a walk in a term, or of a canonical run; or NaN */
    fh_mixture random_bonds, random_fields;
    int64_t realisation;
    const fh_arrays *arrays; /* or NULL; the spec does not own them */
    int64_t table_digest, cell_digest, fields_digest;
} fh_model_spec;

static inline void fh_spec_take_couplings(fh_model_spec *spec, const fh_couplings *couplings)
{
    size_t negative = 0;
    for (size_t e = 0; couplings && e < couplings->count; e++)
        negative += couplings->edge[e].strength < 0;
    spec->couplings = couplings;
    spec->some_negative = negative > 0;
    spec->all_negative = negative > 0 && negative == couplings->count;
}

/* The states of a discrete spin, or the components of another. A spin that takes neither has three. */
static inline int fh_model_q(const fh_model_spec *spec)
{
    const size_t tabulated = fh_array_of(spec->arrays, FH_PAIR_ENERGIES).rows;
    return (int)(spec->q > 0 ? spec->q : tabulated > 0 ? (int64_t)tabulated : spec->components);
}

/* NaN unless the run is canonical. */
static inline double fh_canonical_temperature(const fh_model_spec *spec)
{
    return spec->walk == FH_IN_ENERGY ? spec->temperature : NAN;
}

/* True if a field or an anisotropy acts on single spins. */
static inline bool fh_has_site_terms(const fh_model_spec *spec)
{
    return spec->field != 0 || spec->anisotropy != 0 || spec->walk != FH_IN_ENERGY ||
           spec->random_fields.count > 0 || fh_array_of(spec->arrays, FH_SITE_FIELDS).rows > 0;
}

/* The links between nearest neighbours. Each has a slot in an array of bits, so that 64 are handled at once.
 * Slot i of span s is for the pair (i - back[s], i), and span 0 runs along the rows. The seams, where the
 * lattice wraps around, are listed, and their slots come last. */
typedef struct {
    double coupling;
    size_t links, spans, span_slots, seams, slots; /* slots come in whole words */
    uint32_t back[FH_MAX_SPANS];
    uint32_t *seam_from, *seam_to;
    uint64_t *present;        /* the slots that hold a link */
    bool hypercubic, helical; /* the first: with equal sides that wrap around */
} fh_nearest;

static inline size_t fh_first_seam_slot(const fh_nearest *nearest)
{
    return nearest->spans * nearest->span_slots;
}

/* Where couplings have a finite range, site i has the partners from first[i] up to first[i + 1], or without
 * `first` the `degree` from i degree on. Those past an open edge are the ghost. */
typedef struct {
    size_t degree;
    uint32_t *first, *site;
    double *strength; /* NULL if all have the coupling of the nearest neighbours */
} fh_partners;

/* Those of one site. */
static inline fh_partners fh_partners_of(const fh_partners *all, size_t site)
{
    const size_t first = all->first ? all->first[site] : all->degree * site;
    return (fh_partners){all->first ? all->first[site + 1] - first : all->degree, NULL, all->site + first,
                         all->strength ? all->strength + first : NULL};
}

/* Some of the links of a lattice, or of the edges of a graph. Link n joins from[n] and to[n], or if those are
 * NULL the sites first + n and first + n - back. */
typedef struct {
    size_t count; /* a multiple of 64 */
    size_t first, back;
    const uint32_t *from, *to;
    size_t slot;             /* of the first link; on a graph, its number */
    const uint64_t *present; /* on a lattice */
    const float *strength;   /* on a graph, over kernel_unit; it is 0 past the last edge */
} fh_link_batch;

typedef struct fh_model fh_model;

/* What a kind of couplings is, whatever the spin. Each spin has its own loops for each kind. */
typedef struct {
    fh_kind index;
    const char *const *refuses, *reason;  /* the parameters that mean nothing for it, and why */
    double bytes_per_site, room_per_site; /* of the model, and of one meter */
    bool lists_edges;                     /* each with a coupling of its own */
    bool has_sublattices;                 /* few and regular ones, in which local sweeps are quick */
    bool (*check)(const fh_model_spec *spec, fh_status *status); /* may be NULL */
    bool (*is_ferromagnet)(const fh_model_spec *spec);           /* no J is negative */
    double (*sites)(const fh_model_spec *spec);
    double (*edges)(const fh_model_spec *spec); /* that it lists, at most; NULL for just the user's */
    /* Fills in the scales, the units and the tables. */
    bool (*build)(fh_model *model, const fh_model_spec *spec, fh_status *status);
    /* Moves on to the next batch, if there is one. Start from one that is zeroed. */
    bool (*next_links)(const fh_model *model, fh_link_batch *batch);
    uint64_t (*pieces)(const fh_couplings *couplings); /* NULL if it is always one */
    void (*release)(fh_model *model);                  /* may be NULL */
} fh_coupling_kind;

#define FH_DECLARE_KIND(name, constant) extern const fh_coupling_kind fh_##name##_kind;
FH_EACH_KIND(FH_DECLARE_KIND)

struct fh_model {
    const struct fh_spin *spin;
    const fh_coupling_kind *kind;
    fh_isa isa;
    int q, dimension;
    uint32_t size, layers, sites; /* the first two are the cells along the first axis, and the last */
    fh_unit_cell cell;
    fh_scales scales;
    double field_unit;   /* of the local fields of Potts spins, which are whole numbers */
    double kernel_unit;  /* keeps the couplings within single precision; if all are equal, it is theirs */
    double dominance;    /* the strongest pair's share of the variance of E at infinite temperature, or 0 */
    size_t strong_pairs; /* whose coupling outweighs the cheapest cut */
    size_t modes;        /* the complex numbers in a transform, gaps included; 0 if it needs none */
    fh_nearest nearest;  /* on any lattice */
    fh_partners partners;
    union { /* what the kind keeps */
        struct fh_long_range *far;
        struct fh_graph *graph;
    };
    double field, anisotropy;
    double *site_field;     /* what each site has besides `field`, or NULL */
    float *stagger;         /* the sign of each site in the order parameter, or NULL if all are positive */
    struct fh_table *table; /* of a spin that is one (tables/table.h) */
    int cluster_moves;      /* the ways to flip clusters, if sweeps mix several (update/every_move.c); or 0 */
    void *ground;           /* the lowest configuration that is known, unless that is simply aligned */
    /* For a walk in a term, which is then left out of the energy. `ground` has the least of it. */
    fh_walked_sum walked;
    fh_scales *term_scales;
    void *summit; /* a configuration with the most */
    fh_arena arena;
};

/* Those of the sum that a walk goes along. */
static inline const fh_scales *fh_walk_scales(const fh_model *model)
{
    return model->term_scales ? model->term_scales : &model->scales;
}

static inline bool fh_feels_site_terms(const fh_model *model)
{
    return model->field != 0 || model->anisotropy != 0 || model->site_field;
}

static inline double fh_field_at(const fh_model *model, size_t site)
{
    return model->field + (model->site_field ? model->site_field[site] : 0);
}

static inline double fh_order_sign(const fh_model *model, size_t site)
{
    return model->stagger ? model->stagger[site] : 1;
}

/* J to one of a site's partners, which must not be the ghost. */
static inline double fh_partner_coupling(const fh_model *model, const fh_partners *own, size_t n)
{
    return own->strength ? own->strength[n] : model->nearest.coupling;
}

/* A place in the margin after the spins, whose value no spin has. */
static inline uint32_t fh_ghost_site(const fh_model *model)
{
    return model->sites + 64;
}

/* One thread's room for measuring a configuration: a signal with a complex number for each site, and its
 * transform. */
typedef struct {
    const fh_model *model;
    float *signal, *transform;
} fh_meter;

static inline fh_meter fh_meter_new(const fh_model *model, fh_arena *arena)
{
    const size_t floats = 2 * fh_round_up(model->modes, 16);
    return (fh_meter){model, FH_TAKE(arena, float, floats), FH_TAKE(arena, float, floats)};
}
