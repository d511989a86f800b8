/* The cluster update just as Secs. II and III write it. It is the reference for tests and benchmarks, so it
 * shares no bond or energy code with the fast update, and is not tuned. */
#include <math.h>
#include <string.h>

#include "model/lattice.h"
#include "model/spins.h"
#include "update/update.h"

typedef struct {
    const fh_model *model;
    uint8_t *trial;
    uint32_t *parent;
    uint32_t *bonds_of_length; /* B(l); on a graph l is the edge, and on a lattice the displacement */
    uint32_t lengths;
    double *coupling;     /* J(l) */
    double *coupling_sum; /* J(1) + ... + J(l) */
    double *cumulative;   /* C_0(l) */
    double *spectrum;     /* the transform of J */
    double *simplex;      /* coordinate c of state s at [c q + s] */
    fftw_complex *signal;
} workspace;

/* q unit vectors in q - 1 dimensions, with mutual products -1/(q - 1) (Sec. III A). */
static void fill_simplex(double *simplex, int q)
{
    for (int c = 0; c < q - 1; c++) {
        const double later = q - c - 1, own = sqrt(q * later / ((q - 1) * (later + 1)));
        for (int state = c; state < q; state++)
            simplex[c * q + state] = state == c ? own : -own / later;
    }
}

static void *create(const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    (void)gauge;
    const bool long_range = model->kind == FH_LONG_RANGE;
    const uint32_t lengths = long_range                ? model->sites
                             : model->kind == FH_GRAPH ? (uint32_t)model->graph.edges + 1
                                                       : 2;
    const workspace parts = {.model = model,
                             .trial = fh_spins_new(model, arena),
                             .parent = FH_TAKE(arena, uint32_t, model->sites),
                             .bonds_of_length = FH_TAKE(arena, uint32_t, lengths),
                             .lengths = lengths,
                             .coupling = FH_TAKE(arena, double, lengths),
                             .coupling_sum = FH_TAKE(arena, double, lengths),
                             .cumulative = FH_TAKE(arena, double, lengths),
                             .spectrum = FH_TAKE(arena, double, lengths),
                             .simplex = FH_TAKE(arena, double, (size_t)model->q *(size_t)model->q),
                             .signal = FH_TAKE(arena, fftw_complex, lengths)};
    workspace *work = FH_TAKE(arena, workspace, 1);
    if (arena->refused_bytes)
        return NULL;
    *work = parts;
    fill_simplex(work->simplex, model->q);
    for (uint32_t l = 1; l < lengths; l++) {
        work->signal[l][0] = long_range                ? model->far.coupling[l]
                             : model->kind == FH_GRAPH ? model->graph.edge[l - 1].strength
                                                       : 1;
        /* Off the chain there is no right and left, so each pair is two bonds of half the strength. */
        work->coupling[l] = work->signal[l][0] / (long_range && model->dimension > 1 ? 2 : 1);
        work->coupling_sum[l] = work->coupling_sum[l - 1] + work->coupling[l];
    }
    if (long_range)
        fftw_execute_dft(model->far.forward, work->signal, work->signal);
    for (uint32_t k = 0; k < lengths; k++)
        work->spectrum[k] = work->signal[k][0];
    return work;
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
        fftw_execute_dft(model->far.forward, work->signal, work->signal);
        for (uint32_t k = 0; k < model->sites; k++)
            sum += work->spectrum[k] * (fh_square(work->signal[k][0]) + fh_square(work->signal[k][1]));
    }
    return -(model->q - 1) * sum / (2.0 * model->q * model->sites) + model->scales.ground_energy / model->q;
}

static double energy_of(const workspace *work, const uint8_t *spin)
{
    const fh_model *model = work->model;
    if (model->kind == FH_LONG_RANGE)
        return energy_by_fft(work, spin);
    const size_t degree = model->nearest.degree;
    double energy = 0;
    for (const fh_edge *edge = model->graph.edge;
         edge != NULL && edge < model->graph.edge + model->graph.edges; edge++)
        energy -= edge->strength * (spin[edge->i] == spin[edge->j]);
    for (size_t n = 0; model->kind == FH_NEAREST && n < degree * model->sites; n++)
        energy -= 0.5 * (spin[n / degree] == spin[model->nearest.neighbour[n]]);
    return energy;
}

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

/* Sec. III B: the next partner to the right is the first l with C_0(l) > r'. */
static void bond_by_cumulative_probability(workspace *work, fh_state *state, double beta)
{
    const uint32_t sites = work->model->sites;
    double *cumulative = work->cumulative;
    for (uint32_t l = 0; l < sites; l++)
        cumulative[l] = -expm1(-beta * work->coupling_sum[l]);
    for (uint32_t i = 0; i < sites; i++)
        for (uint32_t l = 0, end = work->model->dimension == 1 ? sites - i : sites;;) {
            const double r = cumulative[l] + fh_random_uniform(&state->random) * (1 - cumulative[l]);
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
            bond_if_aligned(work, state->spin, i,
                            work->model->dimension == 1 ? i + l : fh_site_shifted(work->model, i, l), l);
        }
}

/* Sec. II: each pair in turn. */
static void bond_each_neighbour(workspace *work, fh_state *state, double beta)
{
    const fh_model *model = work->model;
    const size_t degree = model->nearest.degree;
    const double probability = -expm1(-beta);
    for (uint32_t i = 0; i < model->sites; i++)
        for (const uint32_t *j = model->nearest.neighbour + degree * i;
             j < model->nearest.neighbour + degree * (i + 1); j++)
            if (i < *j && fh_random_uniform(&state->random) < probability)
                bond_if_aligned(work, state->spin, i, *j, 1);
}

static void bond_each_edge(workspace *work, fh_state *state, double beta)
{
    for (uint32_t l = 1; l < work->lengths; l++)
        if (fh_random_uniform(&state->random) < -expm1(-beta * work->coupling[l]))
            bond_if_aligned(work, state->spin, work->model->graph.edge[l - 1].i,
                            work->model->graph.edge[l - 1].j, l);
}

static void attach(void *context, fh_state *state)
{
    const workspace *work = context;
    uint32_t population[FH_MAX_STATES];
    fh_count_states(work->model, state->spin, population);
    state->energy = energy_of(work, state->spin);
    state->order = fh_order_parameter(work->model, population);
}

static double sweep(void *context, const fh_ensemble *ensemble, fh_state *state)
{
    workspace *work = context;
    const fh_model *model = work->model;
    const double heating = fh_random_heating(model, ensemble, &state->random);
    const double energy_a = state->energy, beta_a = heating * fh_beta(ensemble, energy_a);
    memset(work->bonds_of_length, 0, work->lengths * sizeof *work->bonds_of_length);
    for (uint32_t i = 0; i < model->sites; i++)
        work->parent[i] = i;
    (model->kind == FH_LONG_RANGE ? bond_by_cumulative_probability
     : model->kind == FH_GRAPH    ? bond_each_edge
                                  : bond_each_neighbour)(work, state, beta_a);
    for (uint32_t i = 0; i < model->sites; i++)
        work->trial[i] = work->parent[i] == i ? (uint8_t)fh_random_below(&state->random, (uint32_t)model->q)
                                              : work->trial[work->parent[i]];

    const double energy_b = energy_of(work, work->trial), beta_b = heating * fh_beta(ensemble, energy_b);
    state->proposal = energy_b;
    if (!fh_inside(ensemble->window, energy_b))
        return 0;
    /* Eq. (2) */
    double log_acceptance = (fh_entropy(ensemble, energy_a) - beta_a * energy_a) -
                            (fh_entropy(ensemble, energy_b) - beta_b * energy_b);
    for (uint32_t l = 1; l < work->lengths && beta_a != beta_b; l++)
        if (work->bonds_of_length[l] > 0)
            log_acceptance += work->bonds_of_length[l] *
                              log(expm1(beta_b * work->coupling[l]) / expm1(beta_a * work->coupling[l]));
    if (!(fh_random_uniform(&state->random) < exp(log_acceptance)))
        return 0;

    uint32_t population[FH_MAX_STATES];
    memcpy(state->spin, work->trial, model->sites);
    fh_count_states(model, state->spin, population);
    state->energy = energy_b;
    state->order = fh_order_parameter(model, population);
    return 1;
}

static double nanoseconds(const fh_scales *scales, const fh_coordinate *coordinate)
{
    (void)coordinate;
    return scales->partners > 0 ? 8 * scales->partners : 80 + 10 * scales->spin.states;
}

static double bytes_per_spin(const fh_model_spec *model)
{
    return fh_model_kind_of(model) == FH_LONG_RANGE ? 58 : 7;
}

const fh_update fh_literal_update = {.uses_beta = true,
                                     .any_coordinate = false,
                                     .nanoseconds = nanoseconds,
                                     .bytes_per_spin = bytes_per_spin,
                                     .create = create,
                                     .attach = attach,
                                     .sweep = sweep};
