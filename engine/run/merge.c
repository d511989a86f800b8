#include "run/merge.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

#include "analysis/pool.h"
#include "run/layout.h"
#include "run/review.h"
#include "store/disk.h"

typedef struct {
    const fh_merge_request *request;
    fh_run **run;
    fh_sample *sample;
    fh_pool_member *member;
} inputs;

/* Two runs with the same hash have drawn the same random numbers, whatever each has measured. */
static int64_t walks_of(const fh_run *run, uint64_t *own, const uint64_t **walk)
{
    *own = fh_spec_hash(&run->spec, FH_ROLE_WALK);
    *walk = run->parts.count > 0 ? run->parts.walk : own;
    return FH_MAX(1, run->parts.count);
}

static bool share_a_walk(const fh_run *a, const fh_run *b)
{
    uint64_t own[2];
    const uint64_t *walk[2];
    const int64_t in_a = walks_of(a, &own[0], &walk[0]), in_b = walks_of(b, &own[1], &walk[1]);
    for (int64_t n = 0; n < in_a * in_b; n++)
        if (walk[0][n / in_b] == walk[1][n % in_b])
            return true;
    return false;
}

static bool check_input(const inputs *all, size_t n, fh_status *status)
{
    const char *const *path = all->request->input;
    const fh_run *run = all->run[n];
    char difference[512];
    if (fh_spec_differs(&run->spec, &all->run[0]->spec, FH_ROLE_MODEL, difference, sizeof difference))
        return FH_FAIL(status, FH_BAD_INPUT, "%s is a run of another model than %s (%s)", path[n], path[0],
                       difference);
    if (run->produced == 0)
        return FH_FAIL(status, FH_BAD_INPUT, "%s has no production sweeps yet", path[n]);
    if (run->spec.from_ground && all->request->dropped == 0)
        return FH_FAIL(status, FH_BAD_INPUT, "%s started out of equilibrium: drop its first blocks", path[n]);
    for (size_t earlier = 0; earlier < n; earlier++)
        if (share_a_walk(run, all->run[earlier]))
            return FH_FAIL(status, FH_BAD_INPUT,
                           "%s and %s hold the same sweeps, which would count twice: give only the one that "
                           "has more, and make further runs with other seeds",
                           path[earlier], path[n]);
    return true;
}

static bool read_inputs(inputs *all, fh_status *status)
{
    for (size_t n = 0; n < all->request->inputs; n++) {
        const fh_run *run = all->run[n] = fh_run_load(all->request->input[n], status);
        if (!run || !check_input(all, n, status) ||
            !fh_run_sample(run, (fh_reblocking){.dropped = run->parts.count > 0 ? 0 : all->request->dropped},
                           &all->sample[n], status))
            return false;
        all->member[n] = (fh_pool_member){&all->sample[n], &run->spec.byproducts, all->request->input[n]};
    }
    return true;
}

/* A parameter that the inputs do not share keeps its default. */
static fh_spec common_spec(const inputs *all)
{
    static const char *const kept[] = {"update", "ensemble", "temperature", "structure_factor"};
    fh_spec spec = fh_spec_default();
    spec.model = all->run[0]->spec.model;
    spec.learning.walkers = 1;
    spec.sweeps = 0;
    for (size_t n = 0; n < all->request->inputs; n++)
        spec.sweeps += (int64_t)all->sample[n].total.sweeps;
    for (size_t k = 0; k < FH_COUNT(kept); k++) {
        const fh_parameter *parameter = fh_parameter_named(kept[k]);
        char first[FH_VALUE_ROOM], other[FH_VALUE_ROOM];
        fh_spec_get(&all->run[0]->spec, parameter, first);
        bool shared = *first;
        for (size_t n = 0; n < all->request->inputs; n++) {
            fh_spec_get(&all->run[n]->spec, parameter, other);
            shared &= strcmp(first, other) == 0;
        }
        if (shared)
            fh_spec_set(&spec, parameter, first, &(fh_status){0});
    }
    return spec;
}

static void add_history(fh_run *merged, const fh_run *run, double sweeps_kept)
{
    fh_learner *learner = &merged->learner;
    uint64_t own;
    const uint64_t *walk;
    const int64_t walks = walks_of(run, &own, &walk);
    memcpy(merged->parts.walk + merged->parts.count, walk, (size_t)walks * sizeof *walk);
    merged->parts.count += walks;
    merged->learning_seconds += run->learning_seconds;
    merged->learning_span = fmax(merged->learning_span, run->learning_span);
    merged->production_seconds += fh_run_sweep_seconds(run) * sweeps_kept;
    learner->sweeps += run->learner.sweeps;
    learner->converged &= run->learner.converged;
    learner->round_trip =
        fmax(learner->round_trip, run->learner.round_trip / fh_trip_share(run->spec.learning.windows));
    if (!learner->survey.complete)
        learner->survey = run->learner.survey;
    if (strcmp(merged->origin.build, run->origin.build) != 0)
        merged->origin.build[0] = '\0';
}

static bool fill(fh_run *merged, const inputs *all, fh_status *status)
{
    const size_t count = all->request->inputs;
    fh_learner *learner = &merged->learner;
    int64_t walks = 0, stored_blocks = 0;
    for (size_t n = 0; n < count; n++) {
        walks += FH_MAX(1, all->run[n]->parts.count);
        stored_blocks += FH_MAX(1, all->sample[n].blocks.filled) * all->sample[n].blocks.lanes;
    }
    merged->parts.walk = FH_TAKE(&merged->arena, uint64_t, (size_t)walks);
    if (!fh_arena_check(&merged->arena, status))
        return false;
    merged->origin = all->run[0]->origin;
    learner->scales = all->run[0]->learner.scales;
    learner->step = FH_LEARNED;
    learner->converged = true;
    for (size_t n = 0; n < count; n++)
        add_history(merged, all->run[n], all->sample[n].total.sweeps);

    fh_pool_lay_bins(all->member, count, &learner->ensemble);
    fh_blocks_plan(&merged->blocks, &learner->ensemble, &learner->scales, &merged->spec.byproducts, 1);
    merged->produced = merged->blocks.filled = FH_MIN(merged->blocks.slots - 1, FH_MAX(2, stored_blocks / 2));
    if (!fh_blocks_allocate(&merged->blocks, &merged->arena, status) ||
        !fh_pool(all->member, count, &learner->ensemble, &merged->blocks, merged->parts.trips, status))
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

static bool write_merged(const inputs *all, fh_status *status)
{
    const char *path = all->request->output;
    char temporary[FH_PATH_ROOM];
    fh_path_beside(path, "flathist-new", temporary);
    const fh_spec spec = common_spec(all);
    fh_run *merged = fh_run_new(&spec, status);
    fh_lock lock = {0};
    const bool ok = merged && fill(merged, all, status) && fh_lock_take(&lock, path, status) &&
                    fh_run_write(merged, temporary, path, false, status) &&
                    fh_replace_file(temporary, path, status);
    fh_lock_release(&lock);
    fh_run_free(merged);
    return ok;
}

bool fh_merge(const fh_merge_request *request, fh_status *status)
{
    const size_t count = request->inputs;
    if (count < 2)
        return FH_FAIL(status, FH_BAD_INPUT, "merge needs at least two runs");
    fh_arena arena = {0};
    inputs all = {request, FH_TAKE(&arena, fh_run *, count), FH_TAKE(&arena, fh_sample, count),
                  FH_TAKE(&arena, fh_pool_member, count)};
    const bool ok = fh_arena_check(&arena, status) && check_output(request, status) &&
                    read_inputs(&all, status) && write_merged(&all, status);
    for (size_t n = 0; all.run && n < count; n++)
        fh_run_free(all.run[n]);
    fh_arena_free(&arena);
    return ok;
}
