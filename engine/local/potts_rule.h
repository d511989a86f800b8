/* Potts spins with equal couplings, 64 at a time. The neighbours of a site elect a leader, which is their
 * commonest state. Both rules then prefer to change sides, between the leader and the rest, as
 * often as detailed balance allows. That moves the energy further than an independent draw does.
 *
 * Up to four neighbours. A state that c of them have weighs exp(beta J c). Of that, 1 is for a free spin, and
 * the remainder for one that is bonded. Metropolis decides between being bonded to the leader and all else,
 * and within all else the heat bath draws a free state or copies another neighbour. Those neighbours weigh
 * alike, so the number of aligned pairs among the four fixes every probability.
 *
 * Six neighbours. A spin in the leader's state tries another at random, and any other spin tries the leader.
 */
#pragma once

#include "local/heat_bath.h"

/* Probabilities for 16 cases. */
typedef struct {
    uint8_t high[16], low[16]; /* their first 16 bits, as two bytes that each count from -128 */
    double rest[16];           /* which decides when a random number has the same ones */
} fh_chances;

enum { FH_FOUR = 4, FH_SIX = FH_MAX_NEIGHBOURS, FH_WITH_LEADER = 8 };
enum { FH_BE_FREE, FH_BE_FREE_OR_COPY };
enum { FH_JOIN, FH_LEAVE };

typedef struct {
    /* A random byte draws one of so many states, and so many bytes are wasted since they do not share out. */
    uint8_t states, wasted;
    /* Four: by the aligned pairs, plus FH_WITH_LEADER for a spin in that state.
     * Six: by the neighbours in the leader's state less those in the other. */
    fh_chances to[2];
} fh_potts_chances;

/* x = exp(beta J) must be 1 or more. */
void fh_find_chances(fh_potts_chances *table, int q, size_t slots, double x);

/* The random bytes of one block. */
typedef struct {
    uint8_t choice[FH_BYTE_BLOCK], high[FH_BYTE_BLOCK], low[FH_BYTE_BLOCK];
} fh_block_dice;

typedef struct {
    void (*move)(const fh_local *work, size_t first_block, size_t blocks, const fh_block_dice *dice,
                 fh_random *random);
    /* Summed over the sites of the first colours. */
    uint64_t (*aligned_neighbours)(const fh_local *work, size_t colours);
} fh_potts_rule_kernels;
FH_DECLARE_KERNELS(fh_potts_rule_kernels);
