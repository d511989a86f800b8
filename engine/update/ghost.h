/* Events between the sites and a ghost, which never flips. They carry the terms of single spins into a
 * cluster move: a site whose flip would cost f > 0 receives them at the rate beta f, and any holds its
 * cluster. */
#pragma once

#include "update/forest.h"

/* Of a set of events. */
typedef struct {
    double cost;         /* the sum of their rates over beta, in the unit of the costs */
    double later_events; /* the mean number of those after the first of each bond, which change no cluster */
    uint64_t bonds;
} fh_event_sums;

typedef struct {
    float *cost;    /* f at each site, over |kernel_unit|; it is 0 past the last */
    float *variate; /* room for a batch of random numbers */
    uint64_t *held; /* a bit for each site that has an event */
} fh_ghost;

fh_ghost fh_ghost_new(const fh_model *model, fh_arena *arena);

/* Sets `held`, adds the sum of the positive f to `cost`, and returns the number of events. */
uint64_t fh_ghost_place(const fh_ghost *ghost, const fh_model *model, double beta, double *cost,
                        fh_random *random);

/* Gives the state 0 to the root of every cluster that is held. */
void fh_ghost_hold(const fh_ghost *ghost, const fh_forest *forest, uint8_t *state);

/* The first site from this one on that is held, or N. */
static inline uint32_t fh_next_held(const fh_ghost *ghost, uint32_t sites, uint32_t site)
{
    for (; site < sites; site = (site | 63) + 1)
        if (ghost->held[site / 64] >> site % 64)
            return site + (uint32_t)__builtin_ctzll(ghost->held[site / 64] >> site % 64);
    return sites;
}

typedef struct {
    /* Sets the bit of each positive cost whose first event, after `wait`, comes in time. `count` is a
     * multiple of 64. */
    void (*first_events)(const float *cost, const float *wait, size_t count, float beta, uint64_t *bond,
                         fh_event_sums *sums);
} fh_event_kernels;
FH_DECLARE_KERNELS(fh_event_kernels);
