/* Clusters for any spin. An involution r of the states is drawn, which need not be a symmetry. To flip each
 * spin to rs or not is then an Ising model. With a = s_i and b = s_j its couplings and fields are
 *
 *     k_ij = J_ij [V(ra, b) + V(a, rb) - V(a, b) - V(ra, rb)]/2,
 *     f_i  = W_i(ra) - W_i(a) + sum_j J_ij [V(ra, b) + V(ra, rb) - V(a, b) - V(a, rb)]/2.
 *
 * Each pair receives Poisson events at the rate beta k, and each site at the rate beta f (update/ghost.h),
 * where those are positive. Each cluster that no site's event holds is flipped with probability 1/2.
 *
 * With K events and U the sum of the rates over beta, the way there has the probability exp(-beta U) beta^K,
 * times a product over the events that is the same on the way back. And a flip turns each cost into an equal
 * gain, so U falls by just what E rises. */
#pragma once

#include "update/ghost.h"
#include "update/spin.h"

/* A spin's workspace for clusters begins with this. */
typedef struct {
    const fh_model *model;
    fh_forest forest;
    fh_ghost ghost;
    fh_meter meter;
    uint8_t *turns;  /* 1 for the sites that flip */
    double cost;     /* U */
    uint64_t events; /* K */
} fh_embedding;

fh_embedding fh_embedding_new(const fh_model *model, fh_arena *arena);

/* Sets the bit of each link of a batch that has an event. The ghost's variates are the times to the first
 * ones, and costs are in units of the batch's |J|. */
typedef void fh_first_events(const fh_embedding *work, const fh_link_batch *batch, const void *spins,
                             float beta, uint64_t *bond, fh_event_sums *sums);

/* Plants a new forest with the events on the links of a lattice or the edges of a graph, and sets U and K. */
void fh_embed_links(fh_embedding *work, fh_first_events *place, const void *spins, double beta,
                    fh_random *random);

/* Tries so many events from the forest's words, and appends those that it keeps to its edges. The ghost's
 * variates are random words. Returns their number. */
typedef uint32_t fh_thinning(fh_embedding *work, const void *spins, fh_span span, const fh_alias_table *alias,
                             size_t events);

/* Adds the events of long-range couplings, which are tried at `rate` times J. U is left to the caller. */
void fh_embed_far_pairs(fh_embedding *work, fh_thinning *thin, const void *spins, double rate,
                        fh_random *random);

/* Chooses the turns. If `with_ghost`, it first adds the events for the costs that the ghost has been given.
 */
void fh_embedding_turn(fh_embedding *work, bool with_ghost, double beta, fh_random *random);

/* A member of fh_spin. */
double fh_embedding_log_ratio(const void *clusters, fh_move_end before, fh_move_end after);
