#include "potts/contrary.h"

#include <gsl/gsl_statistics_uint.h>
#include <string.h>

#include "potts/spins.h"

/* Equal populations take their ranks in a random order, here and in the inverse. */
static uint32_t rank_of_state(const uint32_t *population, uint32_t q, uint8_t state, fh_random *random)
{
    uint32_t rarer = 0, tied = 0;
    for (uint32_t other = 0; other < q; other++) {
        rarer += population[other] < population[state];
        tied += population[other] == population[state];
    }
    return rarer + fh_random_below(random, tied);
}

static uint8_t state_of_rank(const uint32_t *population, uint32_t q, uint32_t rank, fh_random *random)
{
    uint32_t shuffled[FH_MAX_STATES], tied = 0;
    memcpy(shuffled, population, q * sizeof *population);
    const uint32_t wanted = gsl_stats_uint_select(shuffled, 1, q, rank);
    uint8_t candidate[FH_MAX_STATES] = {0};
    for (uint32_t state = 0; state < q; state++)
        if (population[state] == wanted)
            candidate[tied++] = (uint8_t)state;
    return candidate[fh_random_below(random, tied)];
}

void fh_colour_contrary(fh_forest *forest, const uint8_t *spin, uint8_t *coloured, fh_random *random)
{
    const fh_model *model = forest->model;
    const uint32_t q = (uint32_t)model->q, giant = fh_forest_giant(forest, random);
    const uint8_t undecided = (uint8_t)q;
    fh_forest_draw_states(forest, q, coloured, random);
    coloured[giant] = undecided;
    fh_forest_spread_states(forest, coloured);

    uint32_t before[FH_MAX_STATES], after[FH_MAX_STATES + 1];
    fh_count_states(model, spin, before);
    fh_count_below(model, coloured, model->q + 1, after);
    before[spin[giant]] -= after[undecided];
    const uint32_t rank = rank_of_state(before, q, spin[giant], random);
    FH_KERNELS(fh_spin_kernels, model->isa)
        ->replace(coloured, model->sites, undecided, state_of_rank(after, q, q - 1 - rank, random));
}
