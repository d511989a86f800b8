/* Clusters for a walk in a term X. They are bonded at the fixed temperature, with no ghost, and then flipped
 * one after another, each by heat bath in its own cost and S(X). So nothing is rejected, and no beta(X) is
 * needed.
 *
 * The flip of a cluster that fills the system leaps from one phase to the other. That weighs them against
 * each other well, but says nothing of the barrier between. So a long step is taken only where the state
 * allows it, and only to near the mirror image of X, which the count of round trips can undo. Both rules are
 * the same on the way back. */
#include "term/census.h"
#include "update/metropolis.h"
#include "update/update.h"

typedef struct {
    fh_gauge gauge;
    void *flipped;
} workspace;

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    return FH_KEEP(arena, workspace, gauge, model->spin->new_aligned(model, arena));
}

/* Sets the turn of each root, and returns the number that flip. */
static uint32_t choose_turns(const fh_census *census, const fh_state *state, fh_microstate *now)
{
    const fh_model *model = census->meter.model;
    const fh_scales *scales = model->term_scales;
    /* The factor keeps the bound off the levels, where rounding would decide. */
    const double mirror = scales->ground_energy + scales->hot_energy, offset = scales->term.offset,
                 longest = 1.001 *
                           fmax((scales->hot_energy - scales->ground_energy) / 4, 2 * scales->strongest_site);
    const fh_metropolis walk = fh_metropolis_at(state, 0, 1, now->position);
    double position = now->position, entropy = walk.entropy;
    uint8_t *restrict turns = census->offer.turns;
    uint32_t flips = 0;
    for (uint32_t first = 0; first < census->count; first += FH_CHUNK) {
        const uint32_t count = FH_MIN(FH_CHUNK, census->count - first);
        float allowance[FH_CHUNK];
        FH_KERNELS(fh_random_kernels, model->isa)->logistics(&now->random, allowance, count);
        for (uint32_t n = 0; n < count; n++) {
            const uint32_t root = census->root[first + n];
            const fh_flip flip = census->flip[root];
            census->flip[root] = (fh_flip){0};
            const double after = position + flip.step, its_entropy = fh_metropolis_entropy(&walk, after);
            bool turn = (its_entropy - entropy < allowance[n] + offset * flip.step - flip.cost) &
                        fh_inside(state->domain, after);
            if (fabs(flip.step) > longest) {
                turn &= state->may_leap && fabs(position + after - mirror) < longest;
                now->leaps += turn;
            }
            position = turn ? after : position;
            entropy = turn ? its_entropy : entropy;
            flips += turns[root] = turn;
        }
    }
    return flips;
}

/* The share that was accepted is that of the clusters that flipped. */
static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    const workspace *work = context;
    fh_census *census = work->gauge.meter;
    const fh_model *model = census->meter.model;
    fh_take_census(census, now->spin, now->move - 1, &now->random);
    const uint32_t flips = choose_turns(census, state, now);
    fh_forest_spread_states(census->offer.forest, census->offer.turns);
    model->spin->general->in_term.flip(census->clusters, now->spin, work->flipped);
    memcpy(now->spin, work->flipped, fh_configuration_bytes(model));
    fh_gauge_read(work->gauge, now);
    return (double)flips / census->count;
}

const fh_update fh_term_clusters = {.slowness = 1, .create = create, .sweep = sweep};
