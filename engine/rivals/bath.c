#include "rivals/bath.h"

#include <string.h>

#include "base/hash.h"
#include "ensemble/spectrum.h"
#include "potts/spins.h"

typedef struct {
    const fh_bath *bath;
    const fh_model *model;
    void *own;
    fh_bonds *bonds;
    fh_gauge gauge;
    uint8_t *flipped;

    uint64_t digest; /* of the ensemble that the rest is for */
    int64_t lowest, highest;
    double *log_weight, *ratio; /* ln W(n) and W(n + 1)/W(n), from `lowest` on */

    double energy; /* that the rest is for */
    fh_bath_ways ways;
    fh_discrete given_spins;
    double measurement_weight;
} workspace;

void *fh_bath_create(const fh_bath *bath, const fh_model *model, fh_gauge gauge, fh_arena *arena)
{
    return FH_KEEP(arena, workspace, bath, model, bath->create ? bath->create(model, arena) : NULL,
                   model->spin->new_clusters(model, arena), gauge, .flipped = fh_spins_new(model, arena));
}

/* The range covers the temperatures of all bins, and leaves every energy of the window some n. */
static void choose_range(workspace *work, const fh_state *state, const fh_spectrum *spectrum)
{
    const fh_scales *scales = &work->model->scales;
    const double deviations = 3, most = 0x1p22 + 256 * scales->sites; /* for the memory's sake */
    const double top = fmin(state->domain.highest, 0);
    double lowest = top == 0 ? 0 : INFINITY, highest = (double)work->bath->ways(scales, top).first + 1;
    for (int k = 0; k < state->bins.flat; k++) {
        const double energy = fh_clamp(fh_bin_centre(state->bins, k), scales->ground_energy, 0);
        lowest = fmin(lowest, work->bath->canonical(scales, energy, state->beta[k], -deviations));
        highest = fmax(highest, work->bath->canonical(scales, energy, state->beta[k], deviations));
    }
    lowest = fmax(lowest, (double)work->bath->ways(scales, spectrum->line[0].energy).first);
    work->lowest = (int64_t)lowest;
    work->highest = (int64_t)fh_clamp(highest + 1, lowest + 1, lowest + most);
}

typedef struct {
    double log_states, energy, target;
} at_fixed_n;

/* ln of the number of states of spins and bath, and two means over them. */
static at_fixed_n averages_at(const workspace *work, const fh_ensemble *ensemble, const fh_spectrum *spectrum,
                              int64_t n)
{
    at_fixed_n mean = {.log_states = -INFINITY};
    double term[FH_COUNT(spectrum->line)], sum = 0;
    for (int l = 0; l < spectrum->count; l++) {
        term[l] = spectrum->line[l].log_weight +
                  work->bath->log_ways(&work->model->scales, spectrum->line[l].energy, (double)n);
        mean.log_states = fmax(mean.log_states, term[l]);
    }
    for (int l = 0; l < spectrum->count; l++) {
        const double share = exp(term[l] - mean.log_states);
        sum += share;
        mean.energy += share * spectrum->line[l].energy;
        mean.target += share * ensemble->target[spectrum->line[l].bin];
    }
    return (at_fixed_n){mean.log_states + log(sum), mean.energy / sum, mean.target / sum};
}

/* ln W is worked out a third of a standard deviation apart, and is straight between. */
static int64_t next_node(const workspace *work, int64_t n)
{
    return FH_MIN(work->highest, n + 1 + (int64_t)(sqrt((double)n) / 3));
}

/* W(n) = H(n)/states(n), where the histogram H is the target times |d<E>/dn|, and has the target's sum. H has
 * a floor, since a deep valley would hide part of the distribution of n from fh_discrete_fill. */
static void choose_weights(workspace *work, const fh_ensemble *ensemble, const fh_spectrum *spectrum)
{
    const int64_t lowest = work->lowest, highest = work->highest;
    double *log_weight = work->log_weight, *histogram = work->given_spins.term, tallest = 0;
    at_fixed_n here = averages_at(work, ensemble, spectrum, lowest);
    for (int64_t n = lowest, next; n < highest; n = next) {
        next = next_node(work, n);
        const at_fixed_n there = averages_at(work, ensemble, spectrum, next);
        histogram[next - lowest] = histogram[n - lowest] =
            here.target * fabs(there.energy - here.energy) / (double)(next - n) / ensemble->whole.bins.width;
        log_weight[n - lowest] = -here.log_states;
        log_weight[next - lowest] = -there.log_states;
        tallest = fmax(tallest, histogram[n - lowest]);
        here = there;
    }
    const double floor = tallest > 0 ? 1e-4 * tallest : 1;
    log_weight[0] += log(histogram[0] + floor);
    for (int64_t n = lowest, next; n < highest; n = next) {
        next = next_node(work, n);
        log_weight[next - lowest] += log(histogram[next - lowest] + floor);
        const double step = (log_weight[next - lowest] - log_weight[n - lowest]) / (double)(next - n);
        for (int64_t m = n; m < next; m++) {
            log_weight[m - lowest] = log_weight[n - lowest] + (double)(m - n) * step;
            work->ratio[m - lowest] = exp(step);
        }
    }
}

void fh_bath_prepare(void *context, const fh_ensemble *ensemble, fh_arena *arena)
{
    workspace *work = context;
    const fh_state *state = &ensemble->whole;
    const uint64_t digest = fh_hash_bytes(1, state->entropy, (size_t)state->bins.count * sizeof(double));
    if (fh_is_canonical(state) || digest == work->digest)
        return;
    fh_spectrum spectrum;
    fh_spectrum_from_weights(&spectrum, ensemble, ensemble->target, &work->model->scales);
    choose_range(work, state, &spectrum);
    const size_t length = (size_t)(work->highest - work->lowest + 1);
    work->log_weight = FH_TAKE(arena, double, length);
    work->ratio = FH_TAKE(arena, double, length);
    work->given_spins.term = FH_TAKE(arena, double, length);
    if (arena->refused_bytes)
        return;
    choose_weights(work, ensemble, &spectrum);
    work->digest = digest;
    work->energy = NAN;
}

static inline double term_ratio(const void *context, int64_t n)
{
    const workspace *work = context;
    const double m = (double)(n - work->ways.first);
    return work->ratio[n - work->lowest] * (work->ways.growth * m + work->ways.start) / (m + 1);
}

/* The distribution of n for these spins, whose sum is w(E). */
static void condition_on(workspace *work, const fh_state *state, double energy)
{
    if (energy == work->energy)
        return;
    const fh_scales *scales = &work->model->scales;
    fh_discrete *given = &work->given_spins;
    work->energy = energy;
    work->ways = work->bath->ways(scales, energy);
    fh_discrete_fill(given, FH_MAX(work->lowest, work->ways.first), work->highest, term_ratio, work);
    work->measurement_weight = exp(-fh_entropy(state, energy) - work->log_weight[given->peak - work->lowest] -
                                   work->bath->log_ways(scales, energy, (double)given->peak)) /
                               given->sum;
}

/* With the weight exp(-beta E) the bath places the bonds of Swendsen and Wang. */
double fh_bath_sweep(void *context, const fh_state *state, fh_microstate *now)
{
    workspace *work = context;
    if (fh_is_canonical(state)) {
        fh_bonds_place(work->bonds, now->spin, state->beta[0], &now->random);
    } else {
        condition_on(work, state, now->position);
        work->bath->place_bonds(work->own, work->bonds, now,
                                fh_discrete_draw(&work->given_spins, &now->random));
    }
    fh_forest_colour(&work->bonds->forest, (uint32_t)work->model->q, work->flipped, &now->random);
    const fh_macrostate proposal = work->gauge.axis->value(work->gauge.meter, work->flipped);
    const bool inside = fh_inside(state->domain, proposal.energy);
    if (inside) {
        memcpy(now->spin, work->flipped, work->model->sites);
        now->position = proposal.energy;
        now->order = proposal.order;
    }
    if (!fh_is_canonical(state))
        condition_on(work, state, now->position);
    now->weight = fh_is_canonical(state) ? 1 : work->measurement_weight;
    return inside;
}
