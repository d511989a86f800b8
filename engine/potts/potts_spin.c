#include "potts/potts_spin.h"

#include "potts/contrary.h"
#include "potts/thermometer.h"
#include "update/update.h"

#define DECLARE(name, constant)                                                                              \
    extern const fh_potts_pairs fh_potts_on_##name;                                                          \
    extern const fh_update fh_single_##name;
#define PAIRS(name, constant) &fh_potts_on_##name,
#define SINGLE(name, constant) &fh_single_##name,
FH_EACH_KIND(DECLARE)
const fh_potts_pairs *const fh_potts_on[] = {FH_EACH_KIND(PAIRS)};

static const char *refusal(const fh_model_spec *spec)
{
    return spec->q == 0 ? "the model needs q, the number of states" : NULL;
}

/* It gives the ground state about one excitation. */
static double coldest_beta(const fh_scales *scales, double energy)
{
    /* Only a chain with a short range couples this weakly. Its excitations are pairs of walls, with N^2
     * places. */
    const double walls = scales->site_coupling < 3.3 * scales->typical_coupling ? 2 : 1;
    const double at_ground = log(pow(scales->sites, walls) * scales->spin.states);
    /* Higher up the mean field is weaker, until the disordered phase gives way at beta sum J = q. */
    const double order =
        fmax(1e-9, (scales->hot_energy - energy) / (scales->hot_energy - scales->ground_energy));
    return fmin(at_ground / order, fmax(2 * at_ground, 1.5 * scales->spin.states)) / scales->cheapest_cut;
}

/* With two states, a spin with an even number of neighbours changes an even number of bonds. */
fh_spin_traits fh_potts_traits(double q)
{
    return (fh_spin_traits){.states = q,
                            .ordered_phases = q,
                            .entropy = log(q),
                            .flip = 1,
                            .hot_energy = -1 / q,
                            .hot_variance = (q - 1) / (q * q),
                            .hot_cost = 1 / q,
                            .level_spacing = 1,
                            .even_spacing = q == 2 ? 2 : 1,
                            .mean_field_beta = q == 2 ? 2 : 2 * (q - 1) * log(q - 1) / (q - 2),
                            .survey_error = 0.01,
                            .coldest_beta = coldest_beta};
}

static double workspace_bytes(int q, fh_kind kind, bool counts_transitions)
{
    return 5 + (counts_transitions || !fh_potts_on[kind]->count_moves ? 4 * q : 0);
}

static fh_macrostate measure(const fh_meter *meter, const void *spins)
{
    uint32_t population[FH_MAX_STATES];
    fh_count_states(meter->model, spins, population);
    return (fh_macrostate){fh_potts_on[meter->model->kind->index]->energy(meter, spins, population),
                           .order = fh_order_parameter(meter->model, population)};
}

/* Unit simplex vectors have the product (q delta - 1)/(q - 1). */
static fh_layer_sum sum_layer(const fh_model *model, const void *spins, size_t first, size_t count,
                              double *part)
{
    memset(part, 0, (size_t)model->q * sizeof *part);
    for (size_t i = first; i < first + count; i += (size_t)model->cell.sites)
        part[((const uint8_t *)spins)[i]]++;
    return (fh_layer_sum){(size_t)model->q, model->q / (model->q - 1.0), 1 / (model->q - 1.0)};
}

static void *new_clusters(const fh_model *model, fh_arena *arena)
{
    return FH_KEEP(arena, fh_bonds, fh_forest_new(model, arena),
                   .strength = FH_TAKE(arena, double, model->strong_pairs),
                   .size = FH_TAKE(arena, uint32_t, model->sites));
}

void fh_bonds_place(fh_bonds *bonds, const uint8_t *spin, double beta, fh_random *random)
{
    fh_potts_on[bonds->forest.model->kind->index]->place_bonds(bonds, spin, beta, random);
    fh_forest_finish(&bonds->forest);
}

static void flip_clusters(void *clusters, const void *spins, double beta, void *flipped, fh_random *random)
{
    fh_bonds *bonds = clusters;
    fh_bonds_place(bonds, spins, beta, random);
    fh_forest_colour(&bonds->forest, (uint32_t)bonds->forest.model->q, flipped, random);
}

static void flip_contrary(void *clusters, const void *spins, double beta, void *flipped, fh_random *random)
{
    fh_bonds *bonds = clusters;
    fh_bonds_place(bonds, spins, beta, random);
    fh_colour_contrary(&bonds->forest, spins, flipped, random);
}

/* A set of bonds has the probability exp(beta E) times the product of p over the bonds. */
static double log_proposal_ratio(const void *clusters, fh_move_end before, fh_move_end after)
{
    return after.beta * after.energy - before.beta * before.energy +
           fh_bonds_log_ratio(clusters, before.beta, after.beta);
}

/* A sweep's own clusters were built at beta(E), and reweighting those by the energy alone would be biased. */
static void measure_clusters(void *clusters, const void *spins, double beta, double weight, double *sum,
                             fh_random *random)
{
    fh_bonds_place(clusters, spins, beta, random);
    fh_add_cluster_sums(clusters, spins, weight, sum);
}

static void *new_thermometer(const fh_model *model, bool counts_transitions, fh_arena *arena)
{
    return fh_thermometer_new(model, fh_potts_on[model->kind->index], counts_transitions, arena);
}

const fh_spin fh_potts_spin = {FH_NAMES("q", "clusters_at", "from_ground", FH_FIELD_NAMES),
                               refusal,
                               .traits = fh_potts_traits,
                               .workspace_bytes = workspace_bytes,
                               FH_BYTE_SPINS,
                               .measure = measure,
                               .sum_layer = sum_layer,
                               .new_clusters = new_clusters,
                               .flip_clusters = flip_clusters,
                               .flip_contrary = flip_contrary,
                               .log_proposal_ratio = log_proposal_ratio,
                               .single = {FH_EACH_KIND(SINGLE)},
                               .energy_by_bonds = fh_energy_by_bonds,
                               .measure_clusters = measure_clusters,
                               .new_thermometer = new_thermometer,
                               .read_temperature = fh_potts_read_temperature,
                               .count_transitions = fh_potts_count_transitions};
