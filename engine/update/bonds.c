#include "update/bonds.h"

#include <math.h>

#include "model/spins.h"

fh_bonds fh_bonds_new(const fh_model *model, fh_arena *arena)
{
    return (fh_bonds){model, fh_forest_new(model, arena),
                      FH_TAKE(arena, double, model->graph.class_start[FH_MEDIUM])};
}

uint64_t fh_bonds_scatter(fh_bonds *bonds, const uint8_t *spin, fh_span span, const fh_alias_table *alias,
                          uint64_t left, fh_random *random)
{
    uint64_t aligned = 0;
    while (left > 0) {
        const size_t events =
            fh_forest_draw_events(&bonds->forest, left, fh_words_in_event(span, alias), random);
        aligned += FH_KERNELS(fh_bond_kernels, bonds->model->isa)
                       ->scatter(&bonds->forest, spin, span, alias, events);
        fh_forest_make_room(&bonds->forest);
        left -= events;
    }
    return aligned;
}

uint64_t fh_bonds_scatter_on_graph(fh_bonds *bonds, const uint8_t *spin, const fh_alias_table *alias,
                                   uint64_t left, fh_random *random)
{
    uint64_t aligned = 0;
    while (left > 0) {
        const size_t events = fh_forest_draw_events(&bonds->forest, left, 2, random);
        for (const uint32_t *word = bonds->forest.word; word < bonds->forest.word + events; word++) {
            const uint32_t column = word[0] & (alias->columns - 1);
            const fh_edge *edge =
                &bonds->model->graph.edge[alias->item[column + alias->columns * (word[FH_EVENT_BATCH] <
                                                                                 alias->threshold[column])]];
            aligned += fh_forest_add_if(&bonds->forest, edge->i, edge->j, spin[edge->i] == spin[edge->j]);
        }
        left -= events;
    }
    fh_forest_make_room(&bonds->forest);
    return aligned;
}

static uint64_t place_on_medium_edges(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_model *model = bonds->model;
    const size_t end = model->graph.class_start[FH_WEAK];
    fh_forest *forest = &bonds->forest;
    uint64_t bonded = 0;
    double later = 0;
    for (size_t first = model->graph.class_start[FH_MEDIUM]; first < end; first += FH_CHUNK) {
        const fh_span chunk = fh_chunk_from(first, end);
        const size_t before = forest->edges.count;
        FH_KERNELS(fh_random_kernels, model->isa)->exponentials(random, (float *)forest->word, chunk.count);
        later += FH_KERNELS(fh_bond_kernels, model->isa)
                     ->first_events(forest, spin, chunk, (float)(beta * model->graph.unit));
        bonded += forest->edges.count - before;
        fh_forest_make_room(forest);
    }
    return bonded + fh_random_poisson(random, later);
}

static fh_bond_count place_on_graph(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_graph *graph = &bonds->model->graph;
    const fh_alias_table *weak = &graph->alias[FH_WEAK];
    fh_forest_plant(&bonds->forest);
    fh_bond_count count = {.events = place_on_medium_edges(bonds, spin, beta, random)};
    for (const fh_edge *edge = graph->edge; edge < graph->edge + graph->class_start[FH_MEDIUM]; edge++)
        if (fh_forest_add_if(&bonds->forest, edge->i, edge->j,
                             spin[edge->i] == spin[edge->j] &&
                                 fh_random_uniform(random) > exp(-beta * edge->strength)))
            bonds->strong[count.strong++] = edge->strength;
    count.events += fh_bonds_scatter_on_graph(bonds, spin, weak,
                                              fh_random_poisson(random, beta * weak->coupling), random);
    return count;
}

static uint64_t bond_chosen_links(fh_bonds *bonds, const uint8_t *spin)
{
    const fh_model *model = bonds->model;
    const uint64_t count =
        FH_KERNELS(fh_spin_kernels, model->isa)->aligned_links(&model->nearest, spin, bonds->forest.bond);
    fh_forest_plant(&bonds->forest);
    return count;
}

static fh_bond_count place_on_lattice(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_model *model = bonds->model;
    fh_random_trials(random, model->isa, -expm1(-beta * model->nearest.coupling), bonds->forest.bond,
                     model->nearest.slots);
    fh_bond_count count = {.nearest = bond_chosen_links(bonds, spin)};
    for (const fh_alias_table *alias = model->far.alias; alias < model->far.alias + FH_ALIAS_TABLES; alias++)
        for (size_t first = 0; alias->columns > 0 && first < model->sites; first += FH_CHUNK) {
            const fh_span chunk = fh_chunk_from(first, model->sites);
            count.events +=
                fh_bonds_scatter(bonds, spin, chunk, alias,
                                 fh_random_poisson(random, beta * alias->coupling * chunk.count), random);
        }
    return count;
}

fh_bond_count fh_bonds_place(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    const fh_bond_count count =
        (bonds->model->kind == FH_GRAPH ? place_on_graph : place_on_lattice)(bonds, spin, beta, random);
    fh_forest_finish(&bonds->forest);
    return count;
}

void fh_bonds_place_chosen(fh_bonds *bonds, const uint8_t *spin)
{
    bond_chosen_links(bonds, spin);
    fh_forest_finish(&bonds->forest);
}

/* ln[p(after)/p(before)] with p = exp(beta J) - 1, in a form that cannot overflow. */
static double log_ratio_of_one(double coupling, double before, double after)
{
    return (after - before) * coupling + log(expm1(-after * coupling) / expm1(-before * coupling));
}

double fh_bonds_log_ratio(const fh_bonds *bonds, fh_bond_count count, double before, double after)
{
    if (before == after)
        return 0;
    double sum = count.events > 0 ? (double)count.events * log(after / before) : 0;
    if (count.nearest > 0)
        sum += (double)count.nearest * log_ratio_of_one(bonds->model->nearest.coupling, before, after);
    for (size_t n = 0; n < count.strong; n++)
        sum += log_ratio_of_one(bonds->strong[n], before, after);
    return sum;
}
