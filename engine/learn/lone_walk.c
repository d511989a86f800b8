#include "learn/lone_walk.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#include "base/hash.h"
#include "learn/method.h"

enum { SWEEPS_BETWEEN_CHECKS = 1000, SWEEPS_BETWEEN_SMOOTHINGS = 64 };

bool fh_lone_walk_begin(fh_lone_walk *walk, const fh_model_spec *model, const fh_ensemble *weights,
                        const fh_lone_rules *rules, uint64_t seed, fh_status *status)
{
    if (rules->each_attempt &&
        (rules->update != FH_SINGLE || model->spin != FH_POTTS || fh_model_kind_of(model) != FH_LONG_RANGE))
        return FH_FAIL(status, FH_BAD_INPUT, "a visit at each attempt is for single long-range Potts spins");
    fh_isa isa;
    if (!fh_isa_choose(&isa, status))
        return false;
    walk->model = fh_model_new(model, isa, status);
    if (!walk->model)
        return false;
    const fh_spin *spin = fh_spins[walk->model->spin];
    walk->rules = *rules;
    walk->state.spin = spin->new_ground_state(walk->model, &walk->arena);
    walk->fields = rules->each_attempt ? fh_single_long_range.create(walk->model, &walk->arena) : NULL;
    walk->thermometer = rules->predictor ? spin->new_thermometer(walk->model, false, &walk->arena) : NULL;
    if (!fh_arena_check(&walk->arena, status))
        return false;

    fh_ensemble *ensemble = &walk->ensemble;
    *ensemble = *weights;
    ensemble->bins = ensemble->flat_bins;
    ensemble->window.highest =
        fmin(ensemble->window.highest, ensemble->origin + ensemble->bins * ensemble->width);
    fh_random_seed(&walk->state.random, fh_hash_number(seed, 2 * rules->update + rules->each_attempt));
    spin->randomise(walk->model, walk->state.spin, &walk->state.random);
    const fh_dynamics dynamics = {rules->update, FH_BY_ENERGY};
    if (!fh_sampler_attach(&walk->sampler, walk->model, dynamics, &walk->state, status) ||
        !fh_sampler_enter(&walk->sampler, ensemble, 0, &walk->model->scales, &walk->state, status))
        return false;
    if (walk->fields)
        fh_single_long_range.attach(walk->fields, &walk->state);
    return true;
}

void fh_lone_walk_free(fh_lone_walk *walk)
{
    fh_sampler_release(&walk->sampler);
    fh_arena_free(&walk->arena);
    fh_model_free(walk->model);
    walk->model = NULL;
}

static void read_beta(fh_lone_walk *walk)
{
    fh_ensemble *ensemble = &walk->ensemble;
    const int bin = fh_bin_of(ensemble, walk->state.energy);
    const fh_beta_reading reading =
        walk->sampler.spin->read_temperature(walk->thermometer, walk->state.spin, ensemble->beta[bin]);
    const bool due = walk->information[bin] == 0 || walk->sweeps % SWEEPS_BETWEEN_SMOOTHINGS == 0;
    walk->reading_sum[bin] += reading.information * reading.beta;
    walk->information[bin] += reading.information;
    double slope[FH_MAX_BINS];
    if (due &&
        fh_smooth_readings(ensemble, &walk->model->scales, walk->reading_sum, walk->information, slope))
        fh_ensemble_set_slopes(ensemble, &walk->model->scales, slope);
}

/* A bin that has not been visited continues the first guess of S along beta(E), from where the walk is. The
 * increments stay out of that guess, and so push the walk on. */
static void predict(fh_lone_walk *walk, int bin, int from)
{
    fh_ensemble *ensemble = &walk->ensemble;
    if (walk->first_visit[bin] == 0)
        ensemble->entropy[bin] = walk->predicted[bin] =
            walk->predicted[from] + ensemble->slope[from] * (bin - from) * ensemble->width;
}

static void visit(fh_lone_walk *walk, int bin, double ln_f, double sweeps)
{
    walk->ensemble.entropy[bin] += ln_f;
    walk->visits[bin]++;
    if (walk->first_visit[bin] == 0)
        walk->first_visit[bin] = sweeps;
    for (int pair = 0; pair < FH_PAIRS_OF_MARKS; pair++) {
        const fh_window marks = walk->rules.marks[pair];
        const int heading = (walk->state.energy <= marks.lowest) - (walk->state.energy >= marks.highest);
        if (heading != 0 && heading != walk->heading[pair]) {
            walk->passages[pair] += walk->heading[pair] != 0;
            walk->heading[pair] = heading;
        }
    }
}

static void sweep_as_one_visit(fh_lone_walk *walk, double ln_f)
{
    const int from = fh_bin_of(&walk->ensemble, walk->state.energy);
    for (int bin = 0; walk->rules.predictor && bin < walk->ensemble.bins; bin++)
        predict(walk, bin, from);
    fh_sampler_sweep(&walk->sampler, &walk->ensemble, &walk->state);
    visit(walk, fh_bin_of(&walk->ensemble, walk->state.energy), ln_f, (double)walk->sweeps + 1);
}

static void sweep_attempt_by_attempt(fh_lone_walk *walk, double ln_f)
{
    const fh_model *model = walk->model;
    const fh_ensemble *ensemble = &walk->ensemble;
    const fh_kept_field_kernels *kernels = FH_KERNELS(fh_kept_field_kernels, model->isa);
    fh_kept_fields *fields = walk->fields;
    fh_state *state = &walk->state;
    uint8_t *spin = state->spin;
    const double attempt_in_sweeps = 1.0 / model->sites;
    int bin = fh_bin_of(ensemble, state->energy);
    for (uint32_t done = 0; done < model->sites; done++) {
        const uint32_t n = done % FH_ATTEMPT_BATCH;
        if (n == 0)
            FH_KERNELS(fh_single_kernels, model->isa)
                ->draw(model, &state->random, &fields->attempts,
                       FH_MIN(FH_ATTEMPT_BATCH, model->sites - done));
        const uint32_t site = fields->attempts.site[n];
        const unsigned from = spin[site], to = fh_turned(from, fields->attempts.turn[n], (unsigned)model->q);
        const int64_t excitation = fields->excitation + kernels->difference(fields, site, from, to);
        const double energy = model->scales.ground_energy + (double)excitation * model->field_unit;
        const int next = fh_bin_of(ensemble, energy);
        if (walk->rules.predictor)
            predict(walk, next, bin);
        const double rise =
            fh_entropy_in_bin(ensemble, next, energy) - fh_entropy_in_bin(ensemble, bin, state->energy);
        if (rise <= fields->attempts.allowance[n] && fh_inside(ensemble->window, energy)) {
            kernels->move(fields, site, from, to);
            spin[site] = (uint8_t)to;
            fields->excitation = excitation;
            state->energy = energy;
            bin = next;
        }
        visit(walk, bin, ln_f, (double)walk->sweeps + (done + 1) * attempt_in_sweeps);
    }
}

static bool is_flat(const fh_lone_walk *walk, double flatness)
{
    const size_t bins = (size_t)walk->ensemble.bins;
    return gsl_stats_min(walk->visits, 1, bins) >= flatness * gsl_stats_mean(walk->visits, 1, bins);
}

void fh_lone_walk_stage(fh_lone_walk *walk, const fh_lone_stage *stage)
{
    memset(walk->visits, 0, sizeof walk->visits);
    memset(walk->passages, 0, sizeof walk->passages);
    for (walk->stage_sweeps = 0; walk->stage_sweeps < stage->most_sweeps;) {
        if (walk->rules.predictor)
            read_beta(walk);
        (walk->rules.each_attempt ? sweep_attempt_by_attempt : sweep_as_one_visit)(walk, stage->ln_f);
        walk->sweeps++;
        if ((++walk->stage_sweeps % SWEEPS_BETWEEN_CHECKS == 0 && is_flat(walk, stage->flatness)) ||
            (stage->until_ground && walk->first_visit[0] > 0))
            return;
    }
}
