/* Swendsen-Wang bonds between Potts spins at one temperature.
 *
 * Nearest neighbours, and the strong edges of a graph, are bonded directly, with probability 1 - exp(-beta
 * J). Every other pair receives a Poisson number of events with mean beta J (Fukui and Todo, 2009), and is
 * bonded if it is aligned and has any. So the cost is O(N) however many pairs there are, and no table depends
 * on beta. A medium edge draws the time to its first event, and the later ones of all edges are only counted.
 */
#pragma once

#include "update/forest.h"

typedef struct {
    uint64_t nearest; /* B: bonds between nearest neighbours */
    uint64_t events;  /* K: events on aligned pairs, repeats included */
    size_t strong;    /* bonds on strong edges */
} fh_bond_count;

typedef struct {
    const fh_model *model;
    fh_forest forest;
    double *strong; /* the couplings of the bonds on strong edges */
} fh_bonds;

fh_bonds fh_bonds_new(const fh_model *model, fh_arena *arena);

/* Both leave the forest finished. The second takes the links that may be bonded from the forest's `bond`. */
fh_bond_count fh_bonds_place(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random);
void fh_bonds_place_chosen(fh_bonds *bonds, const uint8_t *spin);

/* These try so many more events, which start in the span or lie on one class of edges, and return the number
 * on aligned pairs. */
uint64_t fh_bonds_scatter(fh_bonds *bonds, const uint8_t *spin, fh_span span, const fh_alias_table *alias,
                          uint64_t left, fh_random *random);
uint64_t fh_bonds_scatter_on_graph(fh_bonds *bonds, const uint8_t *spin, const fh_alias_table *alias,
                                   uint64_t left, fh_random *random);

/* ln of prod_bonds p(after)/p(before), the product in Eq. (1). Each event contributes after/before. */
double fh_bonds_log_ratio(const fh_bonds *bonds, fh_bond_count count, double before, double after);

/* Both take their random numbers from the forest's words, and append to its edges. */
typedef struct {
    /* Events that start in the span, from two words each. Returns the number on aligned pairs. */
    uint32_t (*scatter)(fh_forest *forest, const uint8_t *spin, fh_span span, const fh_alias_table *alias,
                        size_t events);
    /* For a span of edges, from one exponential variate each. Returns the mean number of later events. */
    double (*first_events)(fh_forest *forest, const uint8_t *spin, fh_span span, float beta);
} fh_bond_kernels;
FH_DECLARE_KERNELS(fh_bond_kernels);
