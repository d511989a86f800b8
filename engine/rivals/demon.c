/* The multicanonical cluster method of Rummukainen (1993). Each link has a demon that holds a whole number of
 * units of J, and the energy n of spins and demons together, counted from that of aligned spins, has the
 * weight W(n). The demons are drawn anew at each sweep. Clusters then flip with each link's energy conserved,
 * so an aligned link whose demon has nothing to pay with is a bond. */
#include <gsl/gsl_sf_gamma.h>

#include "rivals/bath.h"

/* Each has J = 1. */
static double links(const fh_scales *scales)
{
    return scales->total_coupling;
}

/* m units can be shared among the demons in (m + links - 1 choose m) ways. */
static fh_bath_ways ways(const fh_scales *scales, double energy)
{
    return (fh_bath_ways){(int64_t)ceil(energy + links(scales)), links(scales), .growth = 1};
}

static double log_ways(const fh_scales *scales, double energy, double total)
{
    const double held = total - (energy + links(scales));
    return held < 0 ? -INFINITY : gsl_sf_lngamma(held + links(scales)) - gsl_sf_lngamma(held + 1);
}

static double canonical(const fh_scales *scales, double energy, double beta, double deviations)
{
    const double each = 1 / expm1(beta);
    return energy + links(scales) + links(scales) * each +
           deviations * sqrt(links(scales) * each * (1 + each));
}

typedef struct {
    double links, held;
    fh_discrete busy; /* the number of demons that hold something */
} demons;

static void *create_demons(const fh_model *model, fh_arena *arena)
{
    return FH_KEEP(arena, demons, (double)model->nearest.links,
                   .busy.term = FH_TAKE(arena, double, model->nearest.links));
}

/* b demons can be picked, and each be given something, in (links choose b) (held - 1 choose b - 1) ways. */
static inline double busy_ratio(const void *context, int64_t busy)
{
    const demons *all = context;
    const double b = (double)busy;
    return (all->links - b) * (all->held - b) / ((b + 1) * b);
}

/* Independent trials make about the right number of demons empty, and some are then changed at random. */
static void empty_at_random(fh_forest *forest, size_t wanted, fh_random *random)
{
    const fh_nearest *nearest = &forest->model->nearest;
    size_t empty = 0;
    fh_random_trials(random, forest->model->isa, (double)wanted / (double)nearest->links, forest->bond,
                     nearest->slots);
    for (size_t word = 0; word < nearest->slots / 64; word++)
        empty += (size_t)__builtin_popcountll(forest->bond[word] & nearest->present[word]);
    while (empty != wanted) {
        const uint32_t slot = fh_random_below(random, (uint32_t)nearest->slots);
        const bool more = empty < wanted;
        if (fh_bit(nearest->present, slot) && fh_bit(forest->bond, slot) != more) {
            (more ? fh_set_bit : fh_clear_bit)(forest->bond, slot);
            empty = more ? empty + 1 : empty - 1;
        }
    }
}

static void place_bonds(void *workspace, fh_bonds *bonds, fh_microstate *now, int64_t total)
{
    demons *all = workspace;
    all->held = (double)total - (now->position + all->links);
    int64_t busy = 0;
    if (all->held > 0) {
        fh_discrete_fill(&all->busy, 1, (int64_t)fmin(all->links, all->held), busy_ratio, all);
        busy = fh_discrete_draw(&all->busy, &now->random);
    }
    empty_at_random(&bonds->forest, (size_t)(all->links - (double)busy), &now->random);
    fh_bond_chosen_links(bonds, now->spin);
    fh_forest_finish(&bonds->forest);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    static const fh_bath of_demons = {ways, log_ways, canonical, create_demons, place_bonds};
    return fh_bath_create(&of_demons, model, gauge, arena);
}

const fh_update fh_demon_update = {.only_for = &fh_potts_spin,
                                   .only_on = &fh_nearest_kind,
                                   .refuses = FH_NAMES("j"),
                                   .reason = "it needs a lattice with nearest neighbours only, and so "
                                             "neither sigma nor couplings; multibond serves any model",
                                   .slowness = 1.5,
                                   .bytes_per_spin = 200,
                                   .create = create,
                                   .prepare = fh_bath_prepare,
                                   .sweep = fh_bath_sweep};
