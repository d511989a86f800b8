#include "run/run.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/build.h"
#include "ensemble/transitions.h"
#include "run/rounds.h"
#include "run/starts.h"

fh_run *fh_run_new(const fh_spec *spec, fh_status *status)
{
    fh_arena arena = {0};
    fh_run *run = FH_TAKE(&arena, fh_run, 1);
    if (run && spec->learning.scheme == FH_TRANSITION_MATRIX)
        run->learner.matrix = FH_TAKE(&arena, double, FH_MATRIX_ROOM);
    if (run && spec->learning.windows > 1)
        run->travels.window = FH_TAKE(&arena, uint8_t, FH_TRAVEL_ROWS * (size_t)fh_replicas(spec));
    if (!fh_arena_check(&arena, status) || !run) {
        fh_arena_free(&arena);
        return NULL;
    }
    run->spec = *spec;
    run->learner.options = spec->learning;
    run->learner.spin = fh_spins[spec->model.spin];
    run->learner.kind = fh_kind_of(&spec->model);
    run->arena = arena;
    return run;
}

void fh_run_free(fh_run *run)
{
    if (!run)
        return;
    for (int64_t w = 0; run->walker && w < fh_replicas(&run->spec); w++)
        fh_walker_release(&run->walker[w]);
    fh_model_free(run->model);
    free(run->series);
    fh_arena_free(&run->awake_arena);
    fh_arena arena = run->arena;
    fh_arena_free(&arena);
}

static bool build_model(fh_run *run, fh_status *status)
{
    if (!run->model)
        run->model = fh_model_new(&run->spec.model, status);
    return run->model;
}

static bool check_against_model(const fh_spec *spec, const fh_scales *scales, fh_status *status)
{
    const fh_learning_options *options = &spec->learning;
    if (scales->typical_coupling < 1e-60) /* E^4 must stay within double precision */
        return FH_FAIL(status, FH_BAD_INPUT,
                       "couplings are typically %.3g, and the limit is 1e-60: use a smaller unit of energy",
                       scales->typical_coupling);
    const double ground = scales->ground_energy / scales->sites, hot = scales->hot_energy / scales->sites;
    if (options->window.lowest <= ground &&
        options->window.highest <= fh_lowest_energy(scales) / scales->sites &&
        options->window.highest > ground && isnan(options->temperature))
        return FH_FAIL(
            status, FH_BAD_INPUT,
            "window must start above the ground state, %.6g, where continuous spins have no states", ground);
    if (options->window.highest <= ground || options->window.lowest >= hot)
        return FH_FAIL(status, FH_BAD_INPUT,
                       "window must overlap the energies per spin from the ground state, %.6g, to infinite "
                       "temperature, %.6g",
                       ground, hot);
    const double spacing = scales->level_spacing / scales->sites;
    if (spacing > 0 && isnan(options->temperature) &&
        floor((options->window.highest - ground) / spacing + 1e-6) <=
            ceil(fmax(0, options->window.lowest - ground) / spacing - 1e-6))
        return FH_FAIL(status, FH_BAD_INPUT,
                       "window must hold two levels or more, and their energies per spin lie %.6g apart",
                       spacing);
    /* The cluster update costs beta times the couplings, and nothing stirs down there. */
    double coldest = options->temperature;
    for (int t = 0; t < spec->byproducts.temperatures.count; t++)
        coldest = fmin(coldest, spec->byproducts.temperatures.value[t]);
    if (coldest < 1e-3 * scales->site_coupling)
        return FH_FAIL(status, FH_BAD_INPUT, "temperature must be at least %.3g for this model",
                       1e-3 * scales->site_coupling);
    return true;
}

bool fh_run_begin(fh_run *run, const fh_run *source, fh_status *status)
{
    fh_learner *learner = &run->learner;
    if (!build_model(run, status) || !check_against_model(&run->spec, &run->model->scales, status))
        return false;
    learner->scales = run->model->scales;
    snprintf(run->origin.build, sizeof run->origin.build, "%s", fh_build);
    if (source && run->spec.weights) {
        fh_learner_inherit(learner, &source->learner);
        fh_ensemble_scale_beta(&learner->ensemble, 1 / source->spec.beta_factor);
        if (run->spec.from_ground && isfinite(learner->ensemble.window.lowest))
            return FH_FAIL(status, FH_BAD_INPUT,
                           "from_ground needs weights whose window has the ground state");
        learner->step = run->spec.from_ground ? FH_LEARNED : learner->step;
    } else {
        fh_learner_begin(learner, source ? &source->learner.ensemble : NULL,
                         source ? source->learner.scales.sites : 0);
    }
    if (!learner->survey.complete && !run->spec.from_ground)
        fh_learner_request_survey(learner);
    return true;
}

bool fh_run_add_walkers(fh_run *run, fh_status *status)
{
    const size_t walkers = (size_t)fh_replicas(&run->spec);
    run->walker = FH_TAKE(&run->arena, fh_walker, walkers);
    run->spins = fh_arena_take(&run->arena, walkers * (size_t)run->learner.scales.sites,
                               fh_spins[run->spec.model.spin]->bytes(fh_model_q(&run->spec.model)));
    return fh_arena_check(&run->arena, status);
}

bool fh_run_wake(fh_run *run, fh_status *status)
{
    if (!build_model(run, status))
        return false;
    run->learner.cheapest_axis = fh_cheapest_axis(&run->spec.model, run->model->sites);
    const bool anew = !run->walker;
    if (anew && !fh_run_add_walkers(run, status))
        return false;
    if (anew && run->blocks.sweeps)
        fh_learner_warm_up(&run->learner);
    if (run->learner.step == FH_SURVEY && !run->learner.survey.under_way) { /* format 1 kept none */
        fh_learner_begin(&run->learner, NULL, 0);
        fh_learner_request_survey(&run->learner);
    }
    const size_t bytes = fh_configuration_bytes(run->model);
    for (int64_t w = 0; w < fh_replicas(&run->spec); w++) {
        fh_walker *walker = &run->walker[w];
        walker->matrix = FH_TAKE(&run->awake_arena, double, run->learner.matrix ? FH_MATRIX_ROOM : 0);
        walker->series = fh_arena_take(&run->awake_arena, run->spec.time_series ? FH_LONGEST_SERIES : 0,
                                       sizeof *walker->series);
        walker->data.now.spin = run->model->spin->new_ground_state(run->model, &run->awake_arena);
        if (!fh_arena_check(&run->awake_arena, status))
            return false;
        memcpy(walker->data.now.spin, run->spins + (size_t)w * bytes, bytes);
    }
    if (anew)
        fh_start_walkers(run);
    fh_origin *origin = &run->origin;
    if (strcmp(origin->build, fh_build) != 0)
        origin->build[0] = '\0';
    snprintf(origin->version, sizeof origin->version, "%s", FH_VERSION);
    snprintf(origin->kernels, sizeof origin->kernels, "%s", fh_isa_name(run->model->isa));
    snprintf(origin->compiler, sizeof origin->compiler, "%s", FH_COMPILER);
    fh_processor_name(origin->processor, sizeof origin->processor);
    return fh_run_start_production(run, status);
}

bool fh_run_learning(const fh_run *run)
{
    return run->learner.step != FH_LEARNED;
}

int64_t fh_run_sweeps_done(const fh_run *run)
{
    return run->parts.count > 0 ? run->spec.sweeps : run->produced * fh_replicas(&run->spec);
}

int64_t fh_run_sweeps_left(const fh_run *run)
{
    const int64_t replicas = fh_replicas(&run->spec);
    return run->parts.count > 0 ? 0 : FH_MAX(0, (run->spec.sweeps + replicas - 1) / replicas - run->produced);
}

int64_t fh_run_series_length(const fh_run *run)
{
    return run->spec.time_series ? run->produced / run->spec.series_every : 0;
}

double fh_run_sweep_seconds(const fh_run *run)
{
    return run->production_seconds > 0.05
               ? run->production_seconds / (double)fh_run_sweeps_done(run)
               : 1e-9 * fh_update_work(fh_spec_update(&run->spec), &run->learner.scales);
}
