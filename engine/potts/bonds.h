/* Swendsen-Wang bonds between Potts spins at one temperature.
 *
 * Nearest neighbours, and the strong edges of a graph, are bonded directly, with probability 1 - exp(-beta
 * J). Every other pair receives a Poisson number of events with mean beta J (Fukui and Todo, 2009), and is
 * bonded if it is aligned and has any. So the cost is O(N) however many pairs there are, and no table depends
 * on beta. A medium edge draws the time to its first event, and all later ones are only counted. */
#pragma once

#include "update/forest.h"

typedef struct {
    fh_forest forest;
    uint64_t nearest; /* B: bonds between nearest neighbours */
    uint64_t events;  /* K: events on aligned pairs, repeats included */
    size_t strong;    /* bonds on strong edges, */
    double *strength; /* and their couplings */
    uint32_t *size;   /* of the cluster at each root; only the cluster estimators touch it */
} fh_bonds;

/* Plants the forest with the links that its `bond` allows and that are aligned, and counts them. */
void fh_bond_chosen_links(fh_bonds *bonds, const uint8_t *spin);
/* The same, if each link is allowed with the probability 1 - exp(-beta J). */
void fh_bond_links(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random);
/* Tries one more event on a link, and returns whether it is aligned. */
bool fh_try_link(fh_bonds *bonds, const uint8_t *spin, fh_random *random);

/* ln[p(after)/p(before)] with p = exp(beta J) - 1. */
double fh_log_ratio_of_bond(double coupling, double before, double after);
/* ln of prod_bonds p(after)/p(before), the product in Eq. (1). Each event contributes after/before. */
double fh_bonds_log_ratio(const fh_bonds *bonds, double before, double after);

/* Both take bonds that have just been placed, for the members of fh_spin. */
double fh_energy_by_bonds(const void *clusters, double beta);
void fh_add_cluster_sums(fh_bonds *bonds, const uint8_t *spin, double weight, double *sum);

/* Both take their random numbers from the forest's words, and append to its edges. */
typedef struct {
    /* Events that start in the span, from two words each. Returns the number on aligned pairs. */
    uint32_t (*scatter)(fh_forest *forest, const uint8_t *spin, fh_span span, const fh_alias_table *alias,
                        size_t events);
    /* For a span of edges, from one exponential variate each. Returns the mean number of later events. */
    double (*first_events)(fh_forest *forest, const uint8_t *spin, fh_span span, float beta);
} fh_bond_kernels;
FH_DECLARE_KERNELS(fh_bond_kernels);
