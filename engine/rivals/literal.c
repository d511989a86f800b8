/* The cluster update just as Secs. II and III write it. It is the reference for tests and benchmarks, so it
 * shares no bond or energy code with the fast update, and is not tuned. */
#include "model/lattice.h"
#include "model/long_range.h"
#include "potts/potts_spin.h"
#include "potts/spins.h"
#include "update/update.h"

typedef struct workspace workspace;

/* The paper's two ways: Sec. II takes each pair in turn, and Sec. III serves long ranges. */
typedef struct {
    void (*list_couplings)(workspace *work, fh_arena *arena);
    double (*energy)(const workspace *work, const uint8_t *spin);
    void (*place_bonds)(workspace *work, fh_microstate *now, double beta);
} recipe;

struct workspace {
    const fh_model *model;
    const recipe *way;
    uint8_t *trial;
    uint32_t *parent;
    uint32_t lengths, *bonds_of_length; /* B(l), where l is a displacement or a run of equal couplings */
    double *coupling;                   /* J(l) */
    double *coupling_sum;               /* J(1) + ... + J(l) */
    double *cumulative;                 /* C_0(l) */
    double *spectrum;                   /* the transform of J */
    double *simplex;                    /* coordinate c of state s at [c q + s] */
    fftw_complex *signal;
    size_t pairs;
    struct pair {
        uint32_t i, j, length;
    } * pair;
};

static uint32_t root_of(uint32_t *parent, uint32_t site)
{
    while (parent[site] != site) {
        parent[site] = parent[parent[site]];
        site = parent[site];
    }
    return site;
}

static void bond_if_aligned(workspace *work, const uint8_t *spin, uint32_t i, uint32_t j, uint32_t length)
{
    if (spin[i] != spin[j])
        return;
    const uint32_t a = root_of(work->parent, i), b = root_of(work->parent, j);
    work->parent[FH_MAX(a, b)] = FH_MIN(a, b);
    work->bonds_of_length[length]++;
}

static void list_pairs(workspace *work, fh_arena *arena)
{
    const fh_model *model = work->model;
    const size_t most = (size_t)(model->scales.partners * model->sites / 2) + 2;
    work->pair = FH_TAKE(arena, struct pair, most);
    work->coupling = FH_TAKE(arena, double, most);
    work->lengths = 1;
    for (uint32_t i = 0; !arena->refused_bytes && i < model->sites; i++) {
        const fh_partners own = fh_partners_of(&model->partners, i);
        for (size_t n = 0; n < own.degree; n++) {
            const double coupling = fh_partner_coupling(work->model, &own, n);
            if (own.site[n] < i || own.site[n] >= model->sites)
                continue;
            if (coupling != work->coupling[work->lengths - 1])
                work->coupling[work->lengths++] = coupling;
            work->pair[work->pairs++] = (struct pair){i, own.site[n], work->lengths - 1};
        }
    }
}

static double energy_by_pairs(const workspace *work, const uint8_t *spin)
{
    double energy = 0;
    for (const struct pair *pair = work->pair; pair < work->pair + work->pairs; pair++)
        energy -= work->coupling[pair->length] * (spin[pair->i] == spin[pair->j]);
    return energy;
}

static void bond_each_pair(workspace *work, fh_microstate *now, double beta)
{
    const struct pair *pair = work->pair, *end = pair + work->pairs;
    for (uint32_t l = 0; l < work->lengths; l++)
        for (const double probability = -expm1(-beta * work->coupling[l]); pair < end && pair->length == l;
             pair++)
            if (fh_random_uniform(&now->random) < probability)
                bond_if_aligned(work, now->spin, pair->i, pair->j, l);
}

/* q unit vectors in q - 1 dimensions, with mutual products -1/(q - 1) (Sec. III A). */
static void fill_simplex(double *simplex, int q)
{
    for (int c = 0; c < q - 1; c++) {
        const double later = q - c - 1, own = sqrt(q * later / ((q - 1) * (later + 1)));
        for (int state = c; state < q; state++)
            simplex[c * q + state] = state == c ? own : -own / later;
    }
}

static void list_displacements(workspace *work, fh_arena *arena)
{
    const fh_model *model = work->model;
    const uint32_t lengths = work->lengths = model->sites;
    work->coupling = FH_TAKE(arena, double, lengths);
    work->coupling_sum = FH_TAKE(arena, double, lengths);
    work->cumulative = FH_TAKE(arena, double, lengths);
    work->spectrum = FH_TAKE(arena, double, lengths);
    work->simplex = FH_TAKE(arena, double, (size_t)model->q *(size_t)model->q);
    work->signal = FH_TAKE(arena, fftw_complex, lengths);
    if (arena->refused_bytes)
        return;
    fill_simplex(work->simplex, model->q);
    for (uint32_t l = 1; l < lengths; l++) {
        work->signal[l][0] = model->far->coupling[l];
        /* Off the chain there is no right and left, so each pair is two bonds of half the strength. */
        work->coupling[l] = work->signal[l][0] / (model->dimension > 1 ? 2 : 1);
        work->coupling_sum[l] = work->coupling_sum[l - 1] + work->coupling[l];
    }
    fftw_execute_dft(model->far->forward, work->signal, work->signal);
    for (uint32_t k = 0; k < lengths; k++)
        work->spectrum[k] = work->signal[k][0];
}

/* H = -(q - 1)/(2 q N) sum_k J(k) |S(k)|^2 - (1/q) sum_{i<j} J. */
static double energy_by_fft(const workspace *work, const uint8_t *spin)
{
    const fh_model *model = work->model;
    double sum = 0;
    for (int c = 0; c < model->q - 1; c++) {
        for (uint32_t i = 0; i < model->sites; i++) {
            work->signal[i][0] = work->simplex[c * model->q + spin[i]];
            work->signal[i][1] = 0;
        }
        fftw_execute_dft(model->far->forward, work->signal, work->signal);
        for (uint32_t k = 0; k < model->sites; k++)
            sum += work->spectrum[k] * (fh_square(work->signal[k][0]) + fh_square(work->signal[k][1]));
    }
    return -(model->q - 1) * sum / (2.0 * model->q * model->sites) - model->scales.total_coupling / model->q;
}

/* Sec. III B: the next partner to the right is the first l with C_0(l) > r'. */
static void bond_by_cumulative_probability(workspace *work, fh_microstate *now, double beta)
{
    const uint32_t sites = work->model->sites;
    double *cumulative = work->cumulative;
    for (uint32_t l = 0; l < sites; l++)
        cumulative[l] = -expm1(-beta * work->coupling_sum[l]);
    for (uint32_t i = 0; i < sites; i++)
        for (uint32_t l = 0, end = work->model->dimension == 1 ? sites - i : sites;;) {
            const double r = cumulative[l] + fh_random_uniform(&now->random) * (1 - cumulative[l]);
            uint32_t beyond = end;
            for (l++; l < beyond;) {
                const uint32_t middle = (l + beyond) / 2;
                if (cumulative[middle] > r)
                    beyond = middle;
                else
                    l = middle + 1;
            }
            if (l >= end)
                break;
            bond_if_aligned(work, now->spin, i,
                            work->model->dimension == 1 ? i + l : fh_site_shifted(work->model, i, l), l);
        }
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    (void)gauge;
    static const recipe by_pairs = {list_pairs, energy_by_pairs, bond_each_pair},
                        by_displacement = {list_displacements, energy_by_fft, bond_by_cumulative_probability},
                        *const ways[FH_KINDS] = {&by_pairs, &by_displacement, &by_pairs};
    workspace work = {model, ways[model->kind->index], fh_spins_new(model, arena),
                      .parent = FH_TAKE(arena, uint32_t, model->sites)};
    work.way->list_couplings(&work, arena);
    work.bonds_of_length = FH_TAKE(arena, uint32_t, work.lengths);
    return fh_arena_copy(arena, &work, sizeof work);
}

static void attach(void *context, fh_microstate *now)
{
    const workspace *work = context;
    now->position = work->way->energy(work, now->spin);
    now->order = fh_order_of(work->model, now->spin);
}

static double sweep(void *context, const fh_state *state, fh_microstate *now)
{
    workspace *work = context;
    const fh_model *model = work->model;
    const double heating = fh_random_heating(model, state, &now->random);
    const double energy_a = now->position, beta_a = heating * fh_beta(state, energy_a);
    memset(work->bonds_of_length, 0, work->lengths * sizeof *work->bonds_of_length);
    for (uint32_t i = 0; i < model->sites; i++)
        work->parent[i] = i;
    work->way->place_bonds(work, now, beta_a);
    for (uint32_t i = 0; i < model->sites; i++)
        work->trial[i] = work->parent[i] == i ? (uint8_t)fh_random_below(&now->random, (uint32_t)model->q)
                                              : work->trial[work->parent[i]];

    const double energy_b = work->way->energy(work, work->trial), beta_b = heating * fh_beta(state, energy_b);
    now->proposal = energy_b;
    if (!fh_inside(state->domain, energy_b))
        return 0;
    /* Eq. (2) */
    double log_acceptance =
        (fh_entropy(state, energy_a) - beta_a * energy_a) - (fh_entropy(state, energy_b) - beta_b * energy_b);
    for (uint32_t l = 1; l < work->lengths && beta_a != beta_b; l++)
        if (work->bonds_of_length[l] > 0)
            log_acceptance += work->bonds_of_length[l] *
                              log(expm1(beta_b * work->coupling[l]) / expm1(beta_a * work->coupling[l]));
    if (!(fh_random_uniform(&now->random) < exp(log_acceptance)))
        return 0;

    memcpy(now->spin, work->trial, model->sites);
    now->position = energy_b;
    now->order = fh_order_of(model, now->spin);
    return 1;
}

const fh_update fh_literal_update = {.uses_beta = true,
                                     .only_for = &fh_potts_spin,
                                     .slowness = 10,
                                     .bytes_per_spin = 72,
                                     .create = create,
                                     .attach = attach,
                                     .sweep = sweep};
