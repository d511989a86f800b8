/* The multicanonical cluster method of Rummukainen (1993). Each link has a demon that holds a whole number of
 * units of J, and the energy n of spins and demons together, from the ground state up, has the weight W(n).
 * The demons are drawn anew at each sweep. Clusters then flip with each link's energy conserved, so an
 * aligned link whose demon has nothing to pay with is a bond. */
#include <gsl/gsl_sf_gamma.h>

#include "update/bath.h"

static double links(const fh_scales *scales)
{
    return -scales->ground_energy;
}

/* m units can be shared among the demons in (m + links - 1 choose m) ways. */
static fh_bath_ways ways(const fh_scales *scales, double energy)
{
    return (fh_bath_ways){(int64_t)ceil(energy - scales->ground_energy), links(scales), .growth = 1};
}

static double log_ways(const fh_scales *scales, double energy, double total)
{
    const double held = total - (energy - scales->ground_energy);
    return held < 0 ? -INFINITY : gsl_sf_lngamma(held + links(scales)) - gsl_sf_lngamma(held + 1);
}

static double canonical(const fh_scales *scales, double energy, double beta, double deviations)
{
    const double each = 1 / expm1(beta);
    return energy - scales->ground_energy + links(scales) * each +
           deviations * sqrt(links(scales) * each * (1 + each));
}

typedef struct {
    double links, held;
    fh_discrete busy; /* the number of demons that hold something */
} demons;

static void *create_demons(const fh_model *model, fh_arena *arena)
{
    const size_t count = (size_t)links(&model->scales);
    demons *all = FH_TAKE(arena, demons, 1);
    if (all)
        *all = (demons){(double)count, .busy = {.term = FH_TAKE(arena, double, count)}};
    return all;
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

static void place_bonds(void *workspace, fh_bonds *bonds, fh_state *state, int64_t total)
{
    demons *all = workspace;
    all->held = (double)total - (state->energy - bonds->model->scales.ground_energy);
    int64_t busy = 0;
    if (all->held > 0) {
        fh_discrete_fill(&all->busy, 1, (int64_t)fmin(all->links, all->held), busy_ratio, all);
        busy = fh_discrete_draw(&all->busy, &state->random);
    }
    empty_at_random(&bonds->forest, (size_t)(all->links - (double)busy), &state->random);
    fh_bonds_place_chosen(bonds, state->spin);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    static const fh_bath of_demons = {ways, log_ways, canonical, create_demons, place_bonds};
    (void)gauge;
    return fh_bath_create(&of_demons, model, arena);
}

static const char *refusal(const fh_model_spec *model)
{
    return fh_model_kind_of(model) == FH_NEAREST ? NULL
                                                 : "it needs a lattice with nearest neighbours only, and so "
                                                   "neither sigma nor couplings; multibond serves any model";
}

static double nanoseconds(const fh_scales *scales, const fh_coordinate *coordinate)
{
    return 1.5 * coordinate->nanoseconds(scales);
}

static double bytes_per_spin(const fh_model_spec *model)
{
    return fh_cluster_update.bytes_per_spin(model) + 200;
}

const fh_update fh_demon_update = {.refusal = refusal,
                                   .nanoseconds = nanoseconds,
                                   .bytes_per_spin = bytes_per_spin,
                                   .create = create,
                                   .attach = fh_bath_attach,
                                   .prepare = fh_bath_prepare,
                                   .sweep = fh_bath_sweep};
