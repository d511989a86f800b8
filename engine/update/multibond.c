/* The multibond method (Janke and Kappler, 1995), in the form that serves any couplings. Bonds are events on
 * aligned pairs (bonds.h), and their number K has the weight W(K). Given the spins, the ways to place K
 * events add up to (-E)^K/K!, so W = beta^K would be canonical. */
#include <gsl/gsl_sf_gamma.h>

#include "model/lattice.h"
#include "update/bath.h"

/* Energies count in units of the ground state's, so that no number depends on the unit of J. */
static fh_bath_ways ways(const fh_scales *scales, double energy)
{
    return (fh_bath_ways){.start = fmax(0, energy / scales->ground_energy)};
}

static double log_ways(const fh_scales *scales, double energy, double events)
{
    return events > 0 ? events * log(fmax(0, energy / scales->ground_energy)) - gsl_sf_lngamma(events + 1)
                      : 0;
}

static double canonical(const fh_scales *scales, double energy, double beta, double deviations)
{
    (void)scales;
    return -beta * energy + deviations * sqrt(-beta * energy);
}

static void *no_workspace(const fh_model *model, fh_arena *arena)
{
    (void)model;
    (void)arena;
    return NULL;
}

/* The events that lie behind the bonds that were placed directly, each of which stands for one or more. */
static uint64_t events_behind(const fh_bonds *bonds, fh_bond_count count, double beta, fh_random *random)
{
    const double mean = beta * bonds->model->nearest.coupling;
    uint64_t events = count.events;
    double tail = -expm1(-mean), term = exp(-mean);               /* of the Poisson distribution */
    for (uint64_t links = count.nearest, j = 1; links > 0; j++) { /* those with j events or more */
        events += links;
        term *= mean / (double)j;
        links = fh_random_binomial(random, 1 - term / tail, links);
        tail -= term;
    }
    for (size_t n = 0; n < count.strong; n++) { /* the first event, and those in the time that it leaves */
        const double whole = beta * bonds->strong[n];
        events += 1 + fh_random_poisson(random, whole + log1p(fh_random_uniform(random) * expm1(-whole)));
    }
    return events;
}

static bool event_on_link(fh_bonds *bonds, const uint8_t *spin, fh_random *random)
{
    const fh_nearest *nearest = &bonds->model->nearest;
    uint32_t slot;
    do
        slot = fh_random_below(random, (uint32_t)nearest->slots);
    while (!fh_bit(nearest->present, slot));
    const fh_edge link = fh_link_in_slot(nearest, slot);
    return fh_forest_add_if(&bonds->forest, link.i, link.j, spin[link.i] == spin[link.j]);
}

/* Each of these two tries so many events on all pairs, and returns the number that met aligned ones. */
static uint64_t try_on_lattice(fh_bonds *bonds, const uint8_t *spin, uint64_t tries, fh_random *random)
{
    const fh_model *model = bonds->model;
    const double nearest = (double)model->nearest.links / model->sites *
                           model->nearest.coupling; /* for each site, as a table's is */
    const fh_alias_table *alias = model->far.alias;
    double total = nearest;
    for (int s = 0; s < FH_ALIAS_TABLES; s++)
        total += alias[s].coupling;
    uint64_t aligned = 0, far[FH_ALIAS_TABLES] = {0};
    for (; tries > 0; tries--) {
        double place = fh_random_uniform(random) * total;
        if (place < nearest) {
            aligned += event_on_link(bonds, spin, random);
            continue;
        }
        int s = 0;
        for (place -= nearest;
             s + 1 < FH_ALIAS_TABLES && alias[s + 1].columns > 0 && place >= alias[s].coupling; s++)
            place -= alias[s].coupling;
        far[s]++;
    }
    for (int s = 0; s < FH_ALIAS_TABLES; s++)
        aligned += fh_bonds_scatter(bonds, spin, (fh_span){0, model->sites}, &alias[s], far[s], random);
    return aligned;
}

static uint64_t try_on_graph(fh_bonds *bonds, const uint8_t *spin, uint64_t tries, fh_random *random)
{
    const fh_graph *graph = &bonds->model->graph;
    double coupling = -bonds->model->scales.ground_energy;
    uint64_t aligned = 0;
    for (int kind = 0; kind < FH_EDGE_CLASSES; kind++) {
        const fh_alias_table *alias = &graph->alias[kind];
        const uint64_t own = tries > 0 ? fh_random_binomial(random, alias->coupling / coupling, tries) : 0;
        aligned += fh_bonds_scatter_on_graph(bonds, spin, alias, own, random);
        tries -= own;
        coupling -= alias->coupling;
    }
    return aligned;
}

/* Events are independent, however many there are. So most come from the usual kernels, at a temperature that
 * gives somewhat too few, and the rest are added one by one. */
static void place_bonds(void *workspace, fh_bonds *bonds, fh_state *state, int64_t n)
{
    (void)workspace;
    const uint8_t *spin = state->spin;
    fh_random *random = &state->random;
    const uint64_t events = (uint64_t)n;
    const double deviations = 1.3, most = (double)events - deviations * sqrt((double)events);
    const double beta = most > 0 ? most / -state->energy : 0;
    uint64_t placed;
    do
        placed = events_behind(bonds, fh_bonds_place(bonds, spin, beta, random), beta, random);
    while (placed > events);
    while (placed < events)
        placed += (bonds->model->kind == FH_GRAPH ? try_on_graph : try_on_lattice)(bonds, spin,
                                                                                   events - placed, random);
    fh_forest_finish(&bonds->forest);
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    static const fh_bath events = {ways, log_ways, canonical, no_workspace, place_bonds};
    (void)gauge;
    return fh_bath_create(&events, model, arena);
}

static double nanoseconds(const fh_scales *scales, const fh_coordinate *coordinate)
{
    return 1.5 * coordinate->nanoseconds(scales);
}

static double bytes_per_spin(const fh_model_spec *model)
{
    return fh_cluster_update.bytes_per_spin(model) + 200;
}

const fh_update fh_multibond_update = {.nanoseconds = nanoseconds,
                                       .bytes_per_spin = bytes_per_spin,
                                       .create = create,
                                       .attach = fh_bath_attach,
                                       .prepare = fh_bath_prepare,
                                       .sweep = fh_bath_sweep};
