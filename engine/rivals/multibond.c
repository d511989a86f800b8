/* The multibond method (Janke and Kappler, 1995), in the form that serves any couplings. Bonds are events on
 * aligned pairs (potts/bonds.h), and their number K has the weight W(K). Given the spins, the ways to place K
 * events add up to (-E)^K/K!, so W = beta^K would be canonical. */
#include <gsl/gsl_sf_gamma.h>

#include "rivals/bath.h"

/* Energies count in units of the total coupling, so that no number depends on the unit of J. */
static fh_bath_ways ways(const fh_scales *scales, double energy)
{
    return (fh_bath_ways){.start = fmax(0, -energy / scales->total_coupling)};
}

static double log_ways(const fh_scales *scales, double energy, double events)
{
    return events > 0 ? events * log(fmax(0, -energy / scales->total_coupling)) - gsl_sf_lngamma(events + 1)
                      : 0;
}

static double canonical(const fh_scales *scales, double energy, double beta, double deviations)
{
    (void)scales;
    return -beta * energy + deviations * sqrt(-beta * energy);
}

/* The events that lie behind the bonds that were placed directly, each of which stands for one or more. */
static uint64_t events_behind(const fh_bonds *bonds, double beta, fh_random *random)
{
    const double mean = beta * bonds->forest.model->nearest.coupling;
    uint64_t events = bonds->events;
    double tail = -expm1(-mean), term = exp(-mean);                /* of the Poisson distribution */
    for (uint64_t links = bonds->nearest, j = 1; links > 0; j++) { /* those with j events or more */
        events += links;
        term *= mean / (double)j;
        links = fh_random_binomial(random, 1 - term / tail, links);
        tail -= term;
    }
    for (size_t n = 0; n < bonds->strong; n++) { /* the first event, and those in the time that it leaves */
        const double whole = beta * bonds->strength[n];
        events += 1 + fh_random_poisson(random, whole + log1p(fh_random_uniform(random) * expm1(-whole)));
    }
    return events;
}

/* Events are independent, however many there are. So most come from the usual kernels, at a temperature that
 * gives somewhat too few, and the rest are added one by one. */
static void place_bonds(void *workspace, fh_bonds *bonds, fh_microstate *now, int64_t n)
{
    (void)workspace;
    const uint8_t *spin = now->spin;
    fh_random *random = &now->random;
    const uint64_t events = (uint64_t)n;
    const double deviations = 1.3, most = (double)events - deviations * sqrt((double)events);
    const double beta = most > 0 ? most / -now->position : 0;
    const fh_potts_pairs *pairs = fh_potts_on[bonds->forest.model->kind->index];
    uint64_t placed;
    do {
        pairs->place_bonds(bonds, spin, beta, random);
        placed = events_behind(bonds, beta, random);
    } while (placed > events);
    while (placed < events)
        placed += pairs->try_events(bonds, spin, events - placed, random);
    fh_forest_finish(&bonds->forest);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    static const fh_bath events = {ways, log_ways, canonical, NULL, place_bonds};
    return fh_bath_create(&events, model, gauge, arena);
}

const fh_update fh_multibond_update = {.only_for = &fh_potts_spin,
                                       .slowness = 1.5,
                                       .bytes_per_spin = 200,
                                       .create = create,
                                       .prepare = fh_bath_prepare,
                                       .sweep = fh_bath_sweep};
