#include "files/merge.h"

#include <string.h>

#include "analysis/pool.h"
#include "files/layout.h"

/* Each input is read twice, first for its outline and then for its blocks, and only one is held at a time. */
typedef struct {
    const fh_merge_request *request;
    fh_run *first, *current, *merged; /* the first owns the model's couplings */
    fh_sample *sample;                /* of the current one */
    fh_pool_members members;
} merger;

static bool load(merger *all, size_t n, fh_status *status)
{
    fh_run_free(all->current);
    const fh_run *run = all->current = fh_run_load(all->request->input[n], status);
    return run && fh_run_sample(run, run->parts.count > 0 ? 0 : all->request->dropped, all->sample, status);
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

static void add_history(fh_run *merged, const fh_run *run, double sweeps_kept)
{
    fh_findings *found = &merged->found;
    merged->spec.sweeps += (int64_t)sweeps_kept;
    merged->scales.twist_area = fmin(merged->scales.twist_area, run->scales.twist_area);
    merged->flat_cells |= run->flat_cells;
    merged->learning_seconds += run->learning_seconds;
    merged->learning_span = fmax(merged->learning_span, run->learning_span);
    merged->production_seconds += fh_run_sweep_seconds(run) * sweeps_kept;
    found->sweeps += run->found.sweeps;
    found->converged &= run->found.converged;
    found->stuck_at = run->found.converged ? found->stuck_at : run->found.stuck_at;
    found->round_trip =
        fmax(found->round_trip, run->found.round_trip / fh_trip_share(run->spec.learning.windows));
    if (!found->survey.complete)
        found->survey = run->found.survey;
    if (strcmp(merged->origin.build, run->origin.build) != 0)
        merged->origin.build[0] = '\0';
}

static bool fill(merger *all, fh_status *status)
{
    fh_run *merged = all->merged;
    fh_ensemble *ensemble = &merged->found.ensemble;
    const double shared_temperature = merged->spec.model.temperature; /* none, if the parts differ in it */
    merged->spec.model = all->first->spec.model;
    merged->spec.model.temperature = shared_temperature;
    merged->spec.sweeps = 0;
    merged->origin = all->first->origin;
    merged->scales = all->first->scales;
    merged->found.converged = true;
    merged->plan.measurement_interval = 1;
    merged->parts = (fh_parts){(int64_t)all->request->walks, .walk = all->request->walk};
    int64_t stored_blocks = 0;
    for (size_t n = 0; n < all->request->inputs; n++) {
        if (!load(all, n, status))
            return false;
        all->members.member[n].name = all->request->input[n];
        fh_pool_outline(&all->members.member[n], all->sample);
        add_history(merged, all->current, all->sample->total.sweeps);
        stored_blocks += FH_MAX(1, all->sample->blocks.filled) * all->sample->blocks.lanes;
    }
    fh_pool_lay_bins(&all->members, &merged->scales, ensemble);
    merged->blocks = fh_blocks_plan(ensemble, &merged->scales, &merged->spec.byproducts, 1);
    merged->produced = merged->blocks.filled = FH_MIN(merged->blocks.slots - 1, FH_MAX(2, stored_blocks / 2));
    const bool ok = fh_blocks_allocate(&merged->blocks, &merged->arena, status) &&
                    fh_pool(&all->members, ensemble, &merged->blocks, merged->parts.trips, status);
    for (int k = 0; k < ensemble->whole.bins.count; k++)
        merged->found.first_visit[k] = ensemble->target[k] > 0;
    return ok;
}

bool fh_merge(const fh_merge_request *request, const char *temporary, const char *path, fh_status *status)
{
    fh_arena arena = {0};
    merger all = {request,
                  fh_run_load(request->input[0], status),
                  NULL,
                  fh_run_new(request->spec, status),
                  FH_TAKE(&arena, fh_sample, 1),
                  {FH_TAKE(&arena, fh_pool_member, request->inputs), request->inputs, read_again, &all}};
    const bool ok = all.first && all.merged && fh_arena_check(&arena, status) && fill(&all, status) &&
                    fh_run_write(all.merged, temporary, path, false, status);
    fh_run_free(all.merged);
    fh_run_free(all.current);
    fh_run_free(all.first);
    fh_arena_free(&arena);
    return ok;
}
