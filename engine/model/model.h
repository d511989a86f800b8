/* A ferromagnet, with k = 1. Its energy is a sum over the pairs i < j (spin_kinds.h).
 *
 * Site (x, y, z) has the index x + L y + L^2 z, and a displacement is written as the site that it takes
 * site 0 to. A model never changes once it is built, so walkers share it. Build and free models on one
 * thread only: FFTW's planner is not thread-safe. */
#pragma once

#include <fftw3.h>
#include <stdint.h>

#include "base/arena.h"
#include "base/machine.h"
#include "base/numeric.h"
#include "model/alias_table.h"
#include "model/couplings.h"
#include "model/scales.h"

enum { FH_MAX_DIMENSION = 3, FH_MAX_SPANS = 3, FH_MAX_NEIGHBOURS = 6 };

typedef enum { FH_CHAIN, FH_SQUARE, FH_CUBIC, FH_TRIANGULAR, FH_HONEYCOMB } fh_lattice;

/* The sites of a cell are consecutive, and each lies `rise` layers above the one before. */
typedef struct {
    int sites;
    double rise;
} fh_unit_cell;
typedef enum { FH_PERIODIC, FH_HELICAL, FH_OPEN } fh_boundary;
typedef enum { FH_NEAREST, FH_LONG_RANGE, FH_GRAPH, FH_MODEL_KINDS } fh_model_kind;

typedef struct {
    int64_t spin; /* an fh_spin_kind */
    int64_t q, components, lattice, boundary;
    int64_t side[FH_MAX_DIMENSION]; /* in cells; one that is 0 is as long as the first */
    double sigma;                   /* J = 1/r^(D + sigma) over all images; NaN for nearest neighbours */
    /* In place of sigma: J by displacement, or with no side a graph. The spec does not own them. */
    const fh_couplings *couplings;
    int64_t couplings_digest;
} fh_model_spec;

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
    size_t degree;
    uint32_t
        *neighbour; /* FH_NEAREST: `degree` for each site, of which those past an open edge are the ghost */
} fh_nearest;

static inline size_t fh_first_seam_slot(const fh_nearest *nearest)
{
    return nearest->spans * nearest->span_slots;
}

/* The tables of coarse_energy.h. */
enum { FH_COARSE_BLOCK = 16, FH_CLOSE_PAIRS = 16 };
typedef struct {
    uint32_t blocks;
    int close_pairs;
    uint32_t offset[FH_CLOSE_PAIRS];   /* from one site of a close pair to the other */
    double correction[FH_CLOSE_PAIRS]; /* their J, less what the blocks give them */
    double own_coupling;               /* that the blocks give a site with itself */
    float *spectrum;
    fftwf_plan plan;
} fh_coarse_tables;

typedef struct {
    double *coupling;        /* by displacement */
    float *spectrum;         /* its transform over N, less the k = 0 term, laid out as by forward_single */
    double spectrum_unit;    /* a power of two, so that single precision serves for any J */
    size_t places;           /* in that layout, gaps included */
    int32_t *whole_coupling; /* in multiples of field_unit, so that local fields never drift */
    double *whole_spectrum;  /* its transform over N */
    fh_alias_table alias[FH_ALIAS_TABLES]; /* of d and -d one, and not the nearest neighbours */
    fh_coarse_tables coarse;
    fftwf_plan forward_single;   /* out of place */
    fftw_plan forward, backward; /* in place */
} fh_long_range;

/* The edges come in three classes, which are bonded in different ways (bonds.h). */
enum { FH_STRONG, FH_MEDIUM, FH_WEAK, FH_EDGE_CLASSES };

typedef struct {
    size_t edges, class_start[FH_EDGE_CLASSES + 1];
    fh_edge *edge;
    fh_alias_table alias[FH_EDGE_CLASSES];
    /* The same edges, for kernels: */
    uint32_t *from, *to;
    float *relative; /* J over the typical coupling's power of two, which is `unit` */
    int64_t *quanta; /* J over `quantum` */
    double unit, quantum;
    uint32_t *first, *partner; /* site i has the partners from first[i] up to first[i + 1] */
    double *strength;          /* of each partner */
    double dominance;          /* the strongest edge's share of the variance of E at infinite temperature */
} fh_graph;

typedef struct {
    fh_model_kind kind;
    fh_isa isa;
    int spin, dimension;
    int q;                        /* the states of a Potts spin, or the components of another */
    uint32_t size, layers, sites; /* the first two are the cells along the first axis, and the last */
    fh_unit_cell cell;
    fh_scales scales;
    double field_unit;

    fh_nearest nearest; /* on any lattice */
    fh_long_range far;  /* FH_LONG_RANGE */
    fh_graph graph;     /* FH_GRAPH */
    fh_arena arena;
} fh_model;

/* A place in the margin after the spins, whose value no spin has. */
static inline uint32_t fh_ghost_site(const fh_model *model)
{
    return model->sites + 64;
}

/* What model->q is to be. */
static inline int fh_model_q(const fh_model_spec *spec)
{
    return (int)(spec->spin == FH_POTTS ? spec->q : spec->components);
}

fh_model_kind fh_model_kind_of(const fh_model_spec *spec);
bool fh_model_has_coarse_energy(const fh_model_spec *spec);
double fh_model_sites(const fh_model_spec *spec);

/* The spec must have passed the checks of run/spec.h. */
fh_model *fh_model_new(const fh_model_spec *spec, fh_isa isa, fh_status *status);
void fh_model_free(fh_model *model);
