/* Potts spins: one byte each, and the pair energy -J delta(s_i, s_j). */
#include <string.h>

#include "update/bonds.h"
#include "update/potts_moves.h"
#include "update/single.h"

static size_t bytes(int q)
{
    (void)q;
    return sizeof(uint8_t);
}

static bool valid(int q, const void *spins, size_t count)
{
    const uint8_t *spin = spins;
    for (size_t i = 0; i < count; i++)
        if (spin[i] >= q)
            return false;
    return true;
}

static void *new_ground_state(const fh_model *model, fh_arena *arena)
{
    return fh_spins_new(model, arena);
}

static void randomise(const fh_model *model, void *spins, fh_random *random)
{
    uint8_t *spin = spins;
    for (uint32_t i = 0; i < model->sites; i++)
        spin[i] = (uint8_t)fh_random_below(random, (uint32_t)model->q);
}

static void align(const fh_model *model, void *spins)
{
    memset(spins, 0, model->sites);
}

static void *new_meter(const fh_model *model, fh_arena *arena)
{
    fh_energy_meter *meter = FH_TAKE(arena, fh_energy_meter, 1);
    if (meter)
        *meter = fh_energy_meter_new(model, arena);
    return meter;
}

static fh_macrostate measure(void *context, const void *spins)
{
    const fh_energy_meter *meter = context;
    uint32_t population[FH_MAX_STATES];
    const double energy = fh_energy(meter, spins, population);
    return (fh_macrostate){energy, fh_order_parameter(meter->model, population)};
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

typedef struct {
    fh_bonds bonds;
    fh_bond_count count;
} clusters;

static void *new_clusters(const fh_model *model, fh_arena *arena)
{
    clusters *last = FH_TAKE(arena, clusters, 1);
    if (last)
        last->bonds = fh_bonds_new(model, arena);
    return last;
}

static void flip_clusters(void *context, const void *spins, double beta, void *flipped, fh_random *random)
{
    clusters *last = context;
    last->count = fh_bonds_place(&last->bonds, spins, beta, random);
    fh_forest_colour(&last->bonds.forest, (uint32_t)last->bonds.model->q, flipped, random);
}

/* A set of bonds has the probability exp(beta E) times the product of p over the bonds. */
static double log_proposal_ratio(const void *context, fh_move_end before, fh_move_end after)
{
    const clusters *last = context;
    return after.beta * after.energy - before.beta * before.energy +
           fh_bonds_log_ratio(&last->bonds, last->count, before.beta, after.beta);
}

const fh_spin fh_potts_spin = {.bytes = bytes,
                               .valid = valid,
                               .new_ground_state = new_ground_state,
                               .randomise = randomise,
                               .align = align,
                               .new_meter = new_meter,
                               .measure = measure,
                               .sum_layer = sum_layer,
                               .new_clusters = new_clusters,
                               .flip_clusters = flip_clusters,
                               .log_proposal_ratio = log_proposal_ratio,
                               .single = {[FH_NEAREST] = &fh_single_nearest,
                                          [FH_LONG_RANGE] = &fh_single_long_range,
                                          [FH_GRAPH] = &fh_single_graph},
                               .new_thermometer = fh_potts_thermometer_new,
                               .read_temperature = fh_potts_read_temperature,
                               .count_transitions = fh_potts_count_transitions};
