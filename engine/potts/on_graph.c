/* Potts spins on a graph. */
#include "potts/pairs.h"
#include "potts/spins.h"

static double energy(const fh_meter *meter, const uint8_t *spin, const uint32_t *population)
{
    (void)population;
    const fh_graph *graph = meter->model->graph;
    return -graph->quantum *
           (double)FH_KERNELS(fh_spin_kernels, meter->model->isa)->aligned_quanta(graph, spin);
}

/* Tries so many events on one class of edges, and returns the number on aligned pairs. */
static uint64_t scatter(fh_bonds *bonds, const uint8_t *spin, const fh_alias_table *alias, uint64_t left,
                        fh_random *random)
{
    uint64_t aligned = 0;
    while (left > 0) {
        const size_t events = fh_forest_draw_events(&bonds->forest, left, 2, random);
        for (const uint32_t *word = bonds->forest.word; word < bonds->forest.word + events; word++) {
            const uint32_t column = word[0] & (alias->columns - 1);
            const fh_edge *edge =
                &bonds->forest.model->graph
                     ->edge[alias->item[column +
                                        alias->columns * (word[FH_EVENT_BATCH] < alias->threshold[column])]];
            aligned += fh_forest_add_if(&bonds->forest, edge->i, edge->j, spin[edge->i] == spin[edge->j]);
        }
        left -= events;
    }
    fh_forest_make_room(&bonds->forest);
    return aligned;
}

static uint64_t place_on_medium_edges(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_model *model = bonds->forest.model;
    const size_t end = model->graph->class_start[FH_WEAK];
    fh_forest *forest = &bonds->forest;
    uint64_t bonded = 0;
    double later = 0;
    for (size_t first = model->graph->class_start[FH_MEDIUM]; first < end; first += FH_CHUNK) {
        const fh_span chunk = fh_chunk_from(first, end);
        const size_t before = forest->edges.count;
        FH_KERNELS(fh_random_kernels, model->isa)->exponentials(random, (float *)forest->word, chunk.count);
        later += FH_KERNELS(fh_bond_kernels, model->isa)
                     ->first_events(forest, spin, chunk, (float)(beta * model->kernel_unit));
        bonded += forest->edges.count - before;
        fh_forest_make_room(forest);
    }
    return bonded + fh_random_poisson(random, later);
}

static void place_bonds(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_graph *graph = bonds->forest.model->graph;
    const fh_alias_table *weak = &graph->alias[FH_WEAK];
    fh_forest_plant(&bonds->forest);
    bonds->events = place_on_medium_edges(bonds, spin, beta, random);
    bonds->strong = 0;
    for (const fh_edge *edge = graph->edge; edge < graph->edge + graph->class_start[FH_MEDIUM]; edge++)
        if (fh_forest_add_if(&bonds->forest, edge->i, edge->j,
                             spin[edge->i] == spin[edge->j] &&
                                 fh_random_uniform(random) > exp(-beta * edge->strength)))
            bonds->strength[bonds->strong++] = edge->strength;
    bonds->events += scatter(bonds, spin, weak, fh_random_poisson(random, beta * weak->coupling), random);
}

static uint64_t try_events(fh_bonds *bonds, const uint8_t *spin, uint64_t tries, fh_random *random)
{
    const fh_graph *graph = bonds->forest.model->graph;
    double coupling = bonds->forest.model->scales.total_coupling;
    uint64_t aligned = 0;
    for (int kind = 0; kind < FH_EDGE_CLASSES; kind++) {
        const fh_alias_table *alias = &graph->alias[kind];
        const uint64_t own = tries > 0 ? fh_random_binomial(random, alias->coupling / coupling, tries) : 0;
        aligned += scatter(bonds, spin, alias, own, random);
        tries -= own;
        coupling -= alias->coupling;
    }
    return aligned;
}

const fh_potts_pairs fh_potts_on_graph = {energy, fh_fields_by_partners, NULL, place_bonds, try_events};
