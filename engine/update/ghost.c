#include "update/ghost.h"

fh_ghost fh_ghost_new(const fh_model *model, fh_arena *arena)
{
    const size_t room = fh_round_up(model->sites, 64);
    float *cost = FH_TAKE(arena, float, 64 + room); /* a batch of links may begin in the margin */
    return (fh_ghost){cost ? cost + 64 : NULL, FH_TAKE(arena, float, FH_LINK_BATCH),
                      FH_TAKE(arena, uint64_t, room / 64 + 2L * FH_RANDOM_LANES)};
}

uint64_t fh_ghost_place(const fh_ghost *ghost, const fh_model *model, double beta, double *cost,
                        fh_random *random)
{
    const double unit = fabs(model->kernel_unit);
    fh_event_sums sums = {0};
    for (size_t first = 0; first < model->sites; first += FH_LINK_BATCH) {
        const size_t count = FH_MIN(FH_LINK_BATCH, fh_round_up(model->sites, 64) - first);
        FH_KERNELS(fh_random_kernels, model->isa)->exponentials(random, ghost->variate, count);
        FH_KERNELS(fh_event_kernels, model->isa)
            ->first_events(ghost->cost + first, ghost->variate, count, (float)(beta * unit),
                           ghost->held + first / 64, &sums);
    }
    *cost += unit * sums.cost;
    return sums.bonds + fh_random_poisson(random, sums.later_events);
}

/* The way to a root costs some thirty times what it does to point every site there at once. */
void fh_ghost_hold(const fh_ghost *ghost, const fh_forest *forest, uint8_t *restrict state)
{
    const uint32_t sites = forest->model->sites;
    uint32_t *restrict parent = forest->parent, held = 0;
    for (uint32_t first = 0; first < sites && held <= sites / 32; first += 64)
        held += (uint32_t)__builtin_popcountll(ghost->held[first / 64]);
    const bool many = held > sites / 32;
#pragma GCC unroll 8
    for (size_t i = many ? 0 : sites; i < sites; i++)
        parent[i] = parent[parent[i]];
    for (uint32_t first = 0; first < sites; first += 64)
        for (uint64_t bits = ghost->held[first / 64]; bits; bits &= bits - 1) {
            const uint32_t site = first + (uint32_t)__builtin_ctzll(bits);
            state[many ? parent[site] : fh_forest_root(forest, site)] = 0;
        }
}
