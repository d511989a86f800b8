#include "run/lone_walk.h"

#include "walk/building.h"
#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "base/hash.h"
#include "learn/slopes.h"

enum { SWEEPS_BETWEEN_CHECKS = 1000, SWEEPS_BETWEEN_SMOOTHINGS = 64 };

bool fh_lone_walk_begin(fh_lone_walk *walk, const fh_model_spec *model, const fh_state *weights,
                        const fh_lone_rules *rules, uint64_t seed, fh_status *status)
{
    walk->model = fh_model_new(model, status);
    if (!walk->model)
        return false;
    const fh_spin *spin = walk->model->spin;
    walk->rules = *rules;
    walk->now.spin = spin->new_aligned(walk->model, &walk->arena);
    walk->thermometer = rules->predictor ? spin->new_thermometer(walk->model, false, &walk->arena) : NULL;
    if (!fh_arena_check(&walk->arena, status))
        return false;

    fh_state *state = &walk->state;
    *state = *weights;
    state->bins.count = state->bins.flat;
    state->domain.highest =
        fmin(state->domain.highest, state->bins.origin + state->bins.count * state->bins.width);
    fh_random_seed(&walk->now.random, fh_hash_number(seed, 2 * rules->update + rules->each_attempt));
    fh_set_to_hot(walk->model, walk->now.spin, &walk->now.random);
    const fh_dynamics dynamics = {rules->update, FH_BY_ENERGY};
    if (!fh_sampler_attach(&walk->sampler, walk->model, dynamics, &walk->now, status) ||
        !fh_sampler_enter(&walk->sampler, state, state->domain, fh_walk_scales(walk->model), &walk->now,
                          status))
        return false;
    return !rules->each_attempt || walk->sampler.update->watched_sweep ||
           FH_FAIL(status, FH_BAD_INPUT, "a visit at each attempt is for single long-range Potts spins");
}

void fh_lone_walk_free(fh_lone_walk *walk)
{
    fh_sampler_release(&walk->sampler);
    fh_arena_free(&walk->arena);
    fh_model_free(walk->model);
    walk->model = NULL;
}

bool fh_lone_walk_settle(fh_lone_walk *walk, double energy, fh_status *status)
{
    const fh_scales *scales = fh_walk_scales(walk->model);
    const double most_work = 2e9, reach = fmax(fh_typical_width(scales), scales->strongest_site);
    const int64_t sweeps =
        (int64_t)fh_clamp(most_work / fh_sweep_work(scales), 100, 1000 + 20 * scales->sites);
    fh_state narrow = walk->state;
    narrow.domain =
        (fh_window){fmax(narrow.domain.lowest, energy - reach), fmin(narrow.domain.highest, energy + reach)};
    if (!fh_sampler_enter(&walk->sampler, &walk->state, narrow.domain, scales, &walk->now, status))
        return false;
    /* It ends at a sweep that comes close, by a measure that grows more lenient. */
    for (int64_t late = -sweeps; late < 0 || fabs(walk->now.position - energy) > reach * (double)late / 400;
         late++)
        fh_sampler_sweep(&walk->sampler, &narrow, &walk->now);
    return true;
}

static void read_beta(fh_lone_walk *walk)
{
    fh_state *state = &walk->state;
    const int bin = fh_bin_of(state->bins, walk->now.position);
    const fh_beta_reading reading =
        walk->model->spin->read_temperature(walk->thermometer, walk->now.spin, state->beta[bin]);
    const bool due = walk->information[bin] == 0 || walk->sweeps % SWEEPS_BETWEEN_SMOOTHINGS == 0;
    walk->reading_sum[bin] += reading.information * reading.beta;
    walk->information[bin] += reading.information;
    double slope[FH_MAX_BINS];
    if (due && fh_smooth_readings(state->bins, fh_walk_scales(walk->model), walk->reading_sum,
                                  walk->information, slope))
        fh_state_set_slopes(state, fh_walk_scales(walk->model), slope);
}

/* A bin that has not been visited continues the first guess of S along beta(E), from where the walk is. The
 * increments stay out of that guess, and so push the walk on. */
static void predict(void *context, int from, int bin)
{
    fh_lone_walk *walk = context;
    fh_state *state = &walk->state;
    if (walk->rules.predictor && walk->first_visit[bin] == 0)
        state->entropy[bin] = walk->predicted[bin] =
            walk->predicted[from] + state->slope[from] * (bin - from) * state->bins.width;
}

static void visit(void *context, int bin, double share_of_sweep)
{
    fh_lone_walk *walk = context;
    walk->state.entropy[bin] += walk->ln_f;
    walk->visits[bin]++;
    if (walk->first_visit[bin] == 0)
        walk->first_visit[bin] = (double)walk->sweeps + share_of_sweep;
    for (int pair = 0; pair < FH_PAIRS_OF_MARKS; pair++) {
        const fh_window marks = walk->rules.marks[pair];
        const int heading = (walk->now.position <= marks.lowest) - (walk->now.position >= marks.highest);
        if (heading != 0 && heading != walk->heading[pair]) {
            walk->passages[pair] += walk->heading[pair] != 0;
            walk->heading[pair] = heading;
        }
    }
}

static void sweep_as_one_visit(fh_lone_walk *walk)
{
    const int from = fh_bin_of(walk->state.bins, walk->now.position);
    for (int bin = 0; walk->rules.predictor && bin < walk->state.bins.count; bin++)
        predict(walk, from, bin);
    fh_sampler_sweep(&walk->sampler, &walk->state, &walk->now);
    visit(walk, fh_bin_of(walk->state.bins, walk->now.position), 1);
}

static bool is_flat(const fh_lone_walk *walk, double flatness)
{
    const size_t bins = (size_t)walk->state.bins.count;
    return gsl_stats_min(walk->visits, 1, bins) >= flatness * gsl_stats_mean(walk->visits, 1, bins);
}

void fh_lone_walk_stage(fh_lone_walk *walk, const fh_lone_stage *stage)
{
    walk->ln_f = stage->ln_f;
    memset(walk->visits, 0, sizeof walk->visits);
    memset(walk->passages, 0, sizeof walk->passages);
    for (walk->stage_sweeps = 0; walk->stage_sweeps < stage->most_sweeps;) {
        if (walk->rules.predictor)
            read_beta(walk);
        if (walk->rules.each_attempt)
            walk->sampler.update->watched_sweep(walk->sampler.workspace, &walk->state, &walk->now,
                                                (fh_watcher){predict, visit, walk});
        else
            sweep_as_one_visit(walk);
        walk->sweeps++;
        if ((++walk->stage_sweeps % SWEEPS_BETWEEN_CHECKS == 0 && is_flat(walk, stage->flatness)) ||
            (stage->until_ground && walk->first_visit[0] > 0))
            return;
    }
}
