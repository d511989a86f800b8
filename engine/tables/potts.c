/* Potts spins with a field or negative couplings. They are a table, but a ferromagnet keeps the paper's
 * clusters, which draw from all q states at once. A site's event then keeps its cluster in the first state if
 * h is positive, and out of it if h is negative. */
#include "tables/table_spin.h"

static void tabulate(fh_table *table, const fh_model_spec *spec)
{
    for (int a = 0; a < spec->q; a++)
        table->pair[a][a] = -1;
    table->moment[0] = 1;
    table->is_potts = true;
    fh_order_by_simplex(table, (int)spec->q);
}

static const char *refusal(const fh_model_spec *spec)
{
    return spec->q > FH_MAX_TABLE ? "q must be at most 64 with a field or negative couplings"
                                  : fh_potts_spin.refusal(spec);
}

static bool prepare(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    return fh_table_prepare(model, spec, tabulate, status);
}

const fh_spin fh_signed_potts_spin = {FH_NAMES("q", FH_FIELD_NAMES), refusal, &fh_potts_spin,
                                      FH_TABLE_SPIN(prepare)};

static bool prepare_ferromagnet(fh_model *model, const fh_model_spec *spec, fh_status *status)
{
    const bool ok = prepare(model, spec, status);
    model->cluster_moves = 1;
    return ok;
}

static fh_macrostate measure(const fh_meter *meter, const void *spins)
{
    uint32_t population[FH_MAX_STATES];
    fh_count_states(meter->model, spins, population);
    fh_macrostate seen = fh_table_measure_sites(meter->model, spins, population);
    seen.energy += fh_potts_on[meter->model->kind->index]->energy(meter, spins, population);
    return seen;
}

typedef struct {
    fh_bonds *bonds;
    fh_ghost ghost;
    double opposed;                      /* the sum of |h| where it is negative: U is that less E */
    uint64_t events, held;               /* a uniform field bonds sites directly, as nearest neighbours are */
    uint8_t *turns, image[FH_MAX_TABLE]; /* for a walk in a term */
} clusters;

static void *new_clusters(const fh_model *model, fh_arena *arena)
{
    double opposed = 0;
    for (size_t i = 0; i < model->sites; i++)
        opposed += fmax(0, -fh_field_at(model, i));
    return FH_KEEP(arena, clusters, fh_potts_spin.new_clusters(model, arena), fh_ghost_new(model, arena),
                   .opposed = opposed,
                   .turns = FH_TAKE(arena, uint8_t, model->term_scales ? model->sites + 64 : 0));
}

/* A site that goes against its field has a negative cost. */
static void place_events(clusters *work, const fh_model *model, const uint8_t *spin, double beta,
                         fh_random *random)
{
    for (size_t i = 0; i < model->sites; i++)
        work->ghost.cost[i] = (float)((2 * (spin[i] == 0) - 1) * fh_field_at(model, i) / model->kernel_unit);
    work->events = fh_ghost_place(&work->ghost, model, beta, &(double){0}, random);
}

static void place_bonds(clusters *work, const fh_model *model, const uint8_t *spin, double beta,
                        fh_random *random)
{
    fh_random_trials(random, model->isa, -expm1(-beta * fabs(model->field)), work->ghost.held,
                     fh_round_up(model->sites, 64));
    work->held = FH_KERNELS(fh_table_kernels, model->isa)->keep_favoured(model, spin, work->ghost.held);
}

static void flip_clusters(void *context, const void *spins, double beta, void *flipped, fh_random *random)
{
    clusters *work = context;
    fh_forest *forest = &work->bonds->forest;
    const fh_model *model = forest->model;
    const uint8_t *spin = spins;
    uint8_t *state = flipped;
    fh_bonds_place(work->bonds, spin, beta, random);
    (model->site_field ? place_events : place_bonds)(work, model, spin, beta, random);
    fh_forest_draw_states(forest, (uint32_t)model->q, state, random);
    if (work->opposed == 0)
        fh_ghost_hold(&work->ghost, forest, state);
    for (uint32_t i = 0;
         work->opposed > 0 && (i = fh_next_held(&work->ghost, model->sites, i)) < model->sites; i++) {
        uint8_t *root = state + fh_forest_root(forest, i);
        *root = spin[i] == 0 ? 0
                : *root > 0  ? *root
                             : (uint8_t)(1 + fh_random_below(random, (uint32_t)model->q - 1));
    }
    fh_forest_spread_states(forest, state);
}

static double log_proposal_ratio(const void *context, fh_move_end before, fh_move_end after)
{
    const clusters *work = context;
    return fh_potts_spin.log_proposal_ratio(work->bonds, before, after) +
           (before.beta - after.beta) * work->opposed +
           (work->held > 0 ? (double)work->held * fh_log_ratio_of_bond(fabs(work->bonds->forest.model->field),
                                                                       before.beta, after.beta)
                           : 0) +
           (work->events > 0 ? (double)work->events * log(after.beta / before.beta) : 0);
}

/* The involution takes the state s to k - s, and the first state to any other. */
static fh_offer offer(void *context, const void *spins, double beta, float *step, fh_random *random)
{
    clusters *work = context;
    const fh_model *model = work->bonds->forest.model;
    const uint8_t *spin = spins;
    const uint32_t q = (uint32_t)model->q, k = 1 + fh_random_below(random, q - 1);
    for (uint32_t state = 0; state < q; state++)
        work->image[state] = (uint8_t)((k + q - state) % q);
    fh_bonds_place(work->bonds, spin, beta, random);
    fh_list_steps(model, work->image, spin, step);
    for (size_t i = 0; model->site_field && i < model->sites; i++)
        work->ghost.cost[i] = (float)(-step[i] * model->site_field[i] / model->kernel_unit);
    return (fh_offer){&work->bonds->forest, work->turns, model->site_field ? work->ghost.cost : NULL,
                      .alike = true};
}

static void flip(void *context, const void *spins, void *flipped)
{
    const clusters *work = context;
    const fh_model *model = work->bonds->forest.model;
    FH_KERNELS(fh_table_kernels, model->isa)->flip(model, work->turns, work->image, spins, flipped);
}

const fh_spin fh_potts_in_field_spin = {
    FH_NAMES("q", FH_FIELD_NAMES),
    refusal,
    &fh_potts_spin,
    .for_ferromagnets = true,
    FH_TABLE_BASICS,
    .general =
        &(const fh_general_spin){
            prepare_ferromagnet, fh_table_order, fh_table_settle, NULL, {fh_table_prepare_term, offer, flip}},
    .measure = measure,
    .new_clusters = new_clusters,
    .flip_clusters = flip_clusters,
    .log_proposal_ratio = log_proposal_ratio};
