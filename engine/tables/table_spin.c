#include "tables/table_spin.h"

#include "tables/ground.h"
#include "tables/involutions.h"
#include "tables/scales.h"

#define DECLARE(name, constant) extern const fh_table_pairs fh_tables_on_##name;
#define PAIRS(name, constant) &fh_tables_on_##name,
FH_EACH_KIND(DECLARE)
static const fh_table_pairs *const on[] = {FH_EACH_KIND(PAIRS)};

void fh_order_by_simplex(fh_table *table, int q)
{
    table->components = (size_t)q;
    for (int a = 0; a < q; a++)
        for (int c = 0; c < q; c++)
            table->order[a][c] = ((a == c) - 1.0 / q) * sqrt(q / (q - 1.0));
}

bool fh_table_prepare(fh_model *model, const fh_model_spec *spec, fh_tabulate *tabulate, fh_status *status)
{
    fh_table *table = model->table = FH_TAKE(&model->arena, fh_table, 1);
    if (!fh_arena_check(&model->arena, status))
        return false;
    tabulate(table, spec);
    const size_t q = (size_t)model->q;
    for (size_t a = 0; a < q; a++) {
        table->site[a] -= model->field * table->moment[a];
        table->walked[a] =
            spec->walk == FH_IN_ENERGY ? 0 : pow(table->moment[a], spec->walk == FH_IN_FIELD ? 1 : 2);
    }
    for (size_t n = 0; n < q * q; n++)
        table->unit = fmax(table->unit, exp2(logb(table->pair[n / q][n % q] - table->pair[0][0])));
    for (size_t n = 0; n < q * q; n++)
        table->rounded.of[n / q][n % q] = (float)(table->pair[n / q][n % q] / table->unit);
    const fh_table_pairs *pairs = on[model->kind->index];
    if (!fh_find_involutions(model, status) || (pairs->prepare && !pairs->prepare(model, status)))
        return false;
    fh_set_table_scales(model);
    model->scales.spin.ordered_phases = fh_best_simple_order(model, model->stagger).count;
    return true;
}

void fh_table_order(const fh_model *model, bool staggered, void *spins)
{
    const fh_simple_order best = fh_best_simple_order(model, staggered);
    for (size_t i = 0; i < model->sites; i++)
        ((uint8_t *)spins)[i] = best.state[staggered && model->stagger[i] < 0];
}

/* They are counted from that of the first state. */
static void local_fields(const fh_fields *fields, const uint8_t *spin)
{
    const fh_model *model = fields->meter.model;
    for (size_t a = 0; a < (size_t)model->q; a++)
        for (size_t i = 0; i < model->sites; i++)
            fields->field[a * fields->stride + i] =
                (int32_t)((fh_site_energy(model, i, 0) - fh_site_energy(model, i, a)) / model->field_unit);
    on[model->kind->index]->add_fields(fields, spin);
}

void *fh_table_new_thermometer(const fh_model *model, bool counts_transitions, fh_arena *arena)
{
    static const fh_potts_pairs pairs = {.fields = local_fields};
    return fh_thermometer_new(model, &pairs, counts_transitions, arena);
}

/* From the cheapest flip of each spin in the ground state. One that costs nothing leads to other ground
 * states, where a single bond may be all that an excitation breaks. */
static bool find_cheapest_cut(fh_model *model, fh_status *status)
{
    fh_arena scratch = {0};
    const fh_thermometer *thermometer = fh_table_new_thermometer(model, true, &scratch);
    double *cost = FH_TAKE(&scratch, double, model->sites);
    const bool ok = fh_arena_check(&scratch, status);
    if (ok) {
        const fh_fields *fields = &thermometer->fields;
        const uint8_t *spin = model->ground;
        const int32_t rounding = 256;
        local_fields(fields, spin);
        for (size_t i = 0; i < model->sites; i++) {
            cost[i] = INFINITY;
            for (size_t a = 0; a < (size_t)model->q; a++) {
                const int32_t rise =
                    fields->field[spin[i] * fields->stride + i] - fields->field[a * fields->stride + i];
                if (a != spin[i])
                    cost[i] = fmin(cost[i], rise > rounding ? rise * model->field_unit
                                                            : model->scales.typical_coupling);
            }
        }
        model->scales.cheapest_cut =
            fmin(model->scales.cheapest_cut, fh_cheapest_of(&model->scales, model->q, cost, model->sites));
    }
    fh_arena_free(&scratch);
    return ok;
}

/* Where the lowest energy is not proven, the bins leave room for the walk to find a lower one. */
bool fh_table_settle(fh_model *model, double bound, fh_status *status)
{
    fh_scales *scales = &model->scales;
    if (scales->ground_energy > bound && !fh_search_all_configurations(model)) {
        const double spacing = scales->level_spacing,
                     room = fmin(
                         scales->ground_energy - bound,
                         fmax(2 * scales->site_coupling, (scales->hot_energy - scales->ground_energy) / 50));
        scales->room_below = spacing > 0 ? spacing * floor(room / spacing + 1e-3) : room;
    }
    return find_cheapest_cut(model, status);
}

double fh_table_workspace_bytes(int q, fh_kind kind, bool counts_transitions)
{
    (void)kind, (void)counts_transitions;
    return 10 + 4 * q;
}

static double order_parameter(const fh_model *model, const uint8_t *spin, const uint32_t *population)
{
    const fh_table *table = model->table;
    if (table->is_potts && !model->stagger)
        return fh_order_parameter(model, population);
    enum { COPIES = 4 }; /* so that consecutive sites need not wait for each other */
    int32_t negative[COPIES][FH_MAX_TABLE] = {{0}};
    for (size_t i = 0; model->stagger && i < model->sites; i++)
        negative[i % COPIES][spin[i]] += model->stagger[i] < 0;
    double square = 0;
    for (size_t c = 0; c < table->components; c++) {
        double sum = 0;
        for (size_t a = 0; a < (size_t)model->q; a++)
            sum +=
                table->order[a][c] *
                (population[a] - 2.0 * (negative[0][a] + negative[1][a] + negative[2][a] + negative[3][a]));
        square += sum * sum;
    }
    return sqrt(square) / model->sites;
}

fh_macrostate fh_table_measure_sites(const fh_model *model, const uint8_t *spin, const uint32_t *population)
{
    double energy = 0, term = 0;
    for (int a = 0; a < model->q; a++) {
        energy += population[a] * model->table->site[a];
        term += population[a] * model->table->walked[a];
    }
    for (size_t i = 0; model->site_field && i < model->sites; i++)
        energy -= model->site_field[i] * model->table->moment[spin[i]];
    return (fh_macrostate){energy, order_parameter(model, spin, population), term};
}

fh_macrostate fh_table_measure(const fh_meter *meter, const void *spins)
{
    uint32_t population[FH_MAX_STATES];
    fh_count_states(meter->model, spins, population);
    fh_macrostate seen = fh_table_measure_sites(meter->model, spins, population);
    seen.energy += on[meter->model->kind->index]->energy(meter, spins, population);
    return seen;
}

fh_layer_sum fh_table_sum_layer(const fh_model *model, const void *spins, size_t first, size_t count,
                                double *part)
{
    const fh_table *table = model->table;
    double population[FH_MAX_TABLE] = {0};
    for (size_t i = first; i < first + count; i += (size_t)model->cell.sites)
        population[((const uint8_t *)spins)[i]] += fh_order_sign(model, i);
    memset(part, 0, table->components * sizeof *part);
    for (int a = 0; a < model->q; a++)
        for (size_t c = 0; population[a] != 0 && c < table->components; c++)
            part[c] += population[a] * table->order[a][c];
    return (fh_layer_sum){table->components, 1, 0};
}

void *fh_table_new_clusters(const fh_model *model, fh_arena *arena)
{
    fh_table_clusters *work = FH_TAKE(arena, fh_table_clusters, 1);
    if (work)
        work->embedding = fh_embedding_new(model, arena);
    return work;
}

void fh_table_choose_move(void *clusters, int move, fh_random *random)
{
    fh_table_clusters *work = clusters;
    const fh_table *table = work->embedding.model->table;
    const int *first = table->first_of_move + move;
    const fh_involution *r =
        table->involution + first[0] + fh_random_below(random, (uint32_t)(first[1] - first[0]));
    if (r == work->involution)
        return;
    work->involution = r;
    work->largest_coupling = 0;
    for (size_t a = 0, q = (size_t)work->embedding.model->q; a < q; a++)
        for (size_t b = 0; b < q; b++) {
            const float coupling = work->coupling.of[a][b] =
                (float)(fh_embedded_coupling(table, r->image, a, b) / table->unit);
            work->largest_coupling = FH_MAX(work->largest_coupling, coupling);
            work->induced.of[a][b] =
                r->is_symmetry ? 0 : (float)(fh_induced_field(table, r->image, a, b) / table->unit);
        }
}

/* Gives the ghost its costs. False if all are 0. */
static bool cost_at_sites(fh_table_clusters *work, const uint8_t *spin)
{
    const fh_model *model = work->embedding.model;
    const fh_table *table = model->table;
    const uint8_t *image = work->involution->image;
    const double per_unit = 1 / fabs(model->kernel_unit);
    float *cost = work->embedding.ghost.cost, rise[FH_MAX_TABLE] = {0};
    bool any = model->site_field || !work->involution->is_symmetry;
    for (int a = 0; a < model->q; a++)
        any |= (rise[a] = (float)((table->site[image[a]] - table->site[a]) * per_unit)) != 0;
    if (any)
        FH_KERNELS(fh_table_kernels, model->isa)->by_state(model, spin, rise, cost);
    for (size_t i = 0; model->site_field && i < model->sites; i++)
        cost[i] += (float)(model->site_field[i] * per_unit *
                           (table->moment[spin[i]] - table->moment[image[spin[i]]]));
    if (!work->involution->is_symmetry)
        on[model->kind->index]->induce(work, spin);
    return any;
}

fh_offer fh_table_offer(void *clusters, const void *spins, double beta, float *step, fh_random *random)
{
    fh_table_clusters *work = clusters;
    fh_embedding *embedding = &work->embedding;
    on[embedding->model->kind->index]->place_events(work, spins, beta, random);
    fh_forest_finish(&embedding->forest);
    fh_list_steps(embedding->model, work->involution->image, spins, step);
    return (fh_offer){&embedding->forest, embedding->turns,
                      cost_at_sites(work, spins) ? embedding->ghost.cost : NULL, .alike = false};
}

void fh_table_flip(void *clusters, const void *spins, void *flipped)
{
    const fh_table_clusters *work = clusters;
    const fh_model *model = work->embedding.model;
    FH_KERNELS(fh_table_kernels, model->isa)
        ->flip(model, work->embedding.turns, work->involution->image, spins, flipped);
}

void fh_table_flip_clusters(void *clusters, const void *spins, double beta, void *flipped, fh_random *random)
{
    fh_table_clusters *work = clusters;
    on[work->embedding.model->kind->index]->place_events(work, spins, beta, random);
    fh_embedding_turn(&work->embedding, cost_at_sites(work, spins), beta, random);
    fh_table_flip(clusters, spins, flipped);
}
