#include "run/merge.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "analysis/pool.h"
#include "run/layout.h"
#include "run/review.h"
#include "store/disk.h"

/* Two runs with the same hash have drawn the same random numbers, whatever each has measured. */
typedef struct {
    int64_t count;
    uint64_t *hash;
} walks;

/* Each input is read twice, first for its outline and then for its blocks, and only one is held at a time. */
typedef struct {
    const fh_merge_request *request;
    fh_run *first, *current, *merged;
    fh_sample *sample; /* of the current one */
    fh_pool_members members;
    walks *walks;
    int64_t stored_blocks;
    fh_arena arena;
} merger;

static bool load(merger *all, size_t n, fh_status *status)
{
    fh_run_free(all->current);
    const fh_run *run = all->current = fh_run_load(all->request->input[n], status);
    if (!run)
        return false;
    if (run->produced == 0)
        return FH_FAIL(status, FH_BAD_INPUT, "%s has no production sweeps yet", all->request->input[n]);
    return fh_run_sample(run, (fh_reblocking){.dropped = run->parts.count > 0 ? 0 : all->request->dropped},
                         all->sample, status);
}

static fh_pool_data read_again(void *context, size_t n, fh_status *status)
{
    merger *all = context;
    const bool ok =
        load(all, n, status) &&
        (all->sample->total.sweeps == all->members.member[n].sweeps ||
         FH_FAIL(status, FH_FAILED, "%s was rewritten during the merge: try again", all->request->input[n]));
    return ok ? (fh_pool_data){all->sample, &all->current->spec.byproducts} : (fh_pool_data){0};
}

static bool share_a_walk(walks a, walks b)
{
    for (int64_t n = 0; n < a.count * b.count; n++)
        if (a.hash[n / b.count] == b.hash[n % b.count])
            return true;
    return false;
}

static bool check_input(merger *all, size_t n, fh_status *status)
{
    const char *const *path = all->request->input;
    const fh_run *run = all->current;
    char difference[512];
    if (fh_spec_differs(&run->spec, &all->first->spec, FH_ROLE_MODEL, difference, sizeof difference))
        return FH_FAIL(status, FH_BAD_INPUT, "%s is a run of another model than %s (%s)", path[n], path[0],
                       difference);
    if (run->spec.from_ground && all->request->dropped == 0)
        return FH_FAIL(status, FH_BAD_INPUT, "%s started out of equilibrium: drop its first blocks", path[n]);
    walks *own = &all->walks[n];
    own->count = FH_MAX(1, run->parts.count);
    own->hash = FH_TAKE(&all->arena, uint64_t, (size_t)own->count);
    if (!fh_arena_check(&all->arena, status))
        return false;
    for (int64_t w = 0; w < own->count; w++)
        own->hash[w] = run->parts.count > 0 ? run->parts.walk[w] : fh_spec_hash(&run->spec, FH_ROLE_WALK);
    for (size_t earlier = 0; earlier < n; earlier++)
        if (share_a_walk(*own, all->walks[earlier]))
            return FH_FAIL(status, FH_BAD_INPUT,
                           "%s and %s hold the same sweeps, which would count twice: give only the one that "
                           "has more, and make further runs with other seeds",
                           path[earlier], path[n]);
    return true;
}

/* The parameters that both have alike. The others keep their defaults. */
static fh_spec common_spec(const fh_spec *a, const fh_spec *b)
{
    static const char *const kept[] = {"update", "ensemble", "temperature", "structure_factor"};
    fh_spec spec = fh_spec_default();
    spec.model = a->model;
    spec.learning.walkers = 1;
    for (size_t k = 0; k < FH_COUNT(kept); k++) {
        const fh_parameter *parameter = fh_parameter_named(kept[k]);
        char first[FH_VALUE_ROOM], other[FH_VALUE_ROOM];
        fh_spec_get(a, parameter, first);
        fh_spec_get(b, parameter, other);
        if (*first && strcmp(first, other) == 0)
            fh_spec_set(&spec, parameter, first, &(fh_status){0});
    }
    return spec;
}

static void add_history(fh_run *merged, const fh_run *run, double sweeps_kept)
{
    fh_learner *learner = &merged->learner;
    const int64_t sweeps = merged->spec.sweeps + (int64_t)sweeps_kept;
    merged->spec = common_spec(&merged->spec, &run->spec);
    merged->spec.sweeps = sweeps;
    merged->parts.count += FH_MAX(1, run->parts.count);
    merged->flat_cells |= run->flat_cells;
    merged->learning_seconds += run->learning_seconds;
    merged->learning_span = fmax(merged->learning_span, run->learning_span);
    merged->production_seconds += fh_run_sweep_seconds(run) * sweeps_kept;
    learner->options = merged->spec.learning;
    learner->sweeps += run->learner.sweeps;
    learner->converged &= run->learner.converged;
    learner->round_trip =
        fmax(learner->round_trip, run->learner.round_trip / fh_trip_share(run->spec.learning.windows));
    if (!learner->survey.complete)
        learner->survey = run->learner.survey;
    if (strcmp(merged->origin.build, run->origin.build) != 0)
        merged->origin.build[0] = '\0';
}

/* The first input stays, since it owns the model's couplings. */
static bool begin(merger *all, fh_status *status)
{
    if (!(all->first = fh_run_load(all->request->input[0], status)))
        return false;
    fh_spec spec = common_spec(&all->first->spec, &all->first->spec);
    spec.sweeps = 0;
    fh_run *merged = all->merged = fh_run_new(&spec, status);
    if (!merged)
        return false;
    merged->origin = all->first->origin;
    merged->learner.scales = all->first->learner.scales;
    merged->learner.step = FH_LEARNED;
    merged->learner.converged = true;
    return true;
}

static bool outline_inputs(merger *all, fh_status *status)
{
    for (size_t n = 0; n < all->request->inputs; n++) {
        if (!load(all, n, status) || !check_input(all, n, status))
            return false;
        all->members.member[n].name = all->request->input[n];
        fh_pool_outline(&all->members.member[n], all->sample);
        add_history(all->merged, all->current, all->sample->total.sweeps);
        all->stored_blocks += FH_MAX(1, all->sample->blocks.filled) * all->sample->blocks.lanes;
    }
    return true;
}

static bool fill(merger *all, fh_status *status)
{
    fh_run *merged = all->merged;
    fh_learner *learner = &merged->learner;
    uint64_t *walk = merged->parts.walk = FH_TAKE(&merged->arena, uint64_t, (size_t)merged->parts.count);
    if (!fh_arena_check(&merged->arena, status))
        return false;
    for (size_t n = 0; n < all->request->inputs; walk += all->walks[n++].count)
        memcpy(walk, all->walks[n].hash, (size_t)all->walks[n].count * sizeof *walk);

    fh_pool_lay_bins(&all->members, &learner->scales, &learner->ensemble);
    fh_blocks_plan(&merged->blocks, &learner->ensemble, &learner->scales, &merged->spec.byproducts, 1);
    merged->produced = merged->blocks.filled =
        FH_MIN(merged->blocks.slots - 1, FH_MAX(2, all->stored_blocks / 2));
    if (!fh_blocks_allocate(&merged->blocks, &merged->arena, status) ||
        !fh_pool(&all->members, &learner->ensemble, &merged->blocks, merged->parts.trips, status))
        return false;
    for (int k = 0; k < learner->ensemble.bins; k++)
        learner->first_visit[k] = learner->ensemble.target[k] > 0;
    return true;
}

static bool check_output(const fh_merge_request *request, fh_status *status)
{
    struct stat output, input;
    if (stat(request->output, &output) != 0)
        return true;
    for (size_t n = 0; n < request->inputs; n++)
        if (stat(request->input[n], &input) == 0 && input.st_ino == output.st_ino &&
            input.st_dev == output.st_dev)
            return FH_FAIL(status, FH_BAD_INPUT, "output %s is one of the inputs: choose another",
                           request->output);
    if (!S_ISREG(output.st_mode))
        return FH_FAIL(status, FH_BAD_INPUT, "output %s is not a regular file", request->output);
    return request->force ||
           FH_FAIL(status, FH_BAD_INPUT, "%s exists; choose another output, or give --force to overwrite it",
                   request->output);
}

static bool write_merged(fh_run *merged, const char *path, fh_status *status)
{
    char temporary[FH_PATH_ROOM];
    fh_path_beside(path, "flathist-new", temporary);
    fh_lock lock = {0};
    const bool ok = fh_lock_take(&lock, path, status) &&
                    fh_run_write(merged, temporary, path, false, status) &&
                    fh_replace_file(temporary, path, status);
    fh_lock_release(&lock);
    return ok;
}

bool fh_merge(const fh_merge_request *request, fh_status *status)
{
    const size_t count = request->inputs;
    if (count < 2)
        return FH_FAIL(status, FH_BAD_INPUT, "merge needs at least two runs");
    merger all = {.request = request};
    all.members = (fh_pool_members){FH_TAKE(&all.arena, fh_pool_member, count), count, read_again, &all};
    all.sample = FH_TAKE(&all.arena, fh_sample, 1);
    all.walks = FH_TAKE(&all.arena, walks, count);
    const bool ok = fh_arena_check(&all.arena, status) && check_output(request, status) &&
                    begin(&all, status) && outline_inputs(&all, status) && fill(&all, status) &&
                    write_merged(all.merged, request->output, status);
    fh_run_free(all.merged);
    fh_run_free(all.current);
    fh_run_free(all.first);
    fh_arena_free(&all.arena);
    return ok;
}
