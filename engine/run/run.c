#include "run/run.h"

#include <stdlib.h>

#include "base/hash.h"

fh_run *fh_run_new(const fh_spec *spec, fh_status *status)
{
    fh_arena arena = {0};
    fh_run *run = FH_TAKE(&arena, fh_run, 1);
    uint8_t *travels = FH_TAKE(&arena, uint8_t, FH_TRAVEL_ROWS * (size_t)fh_replicas(spec));
    if (!fh_arena_check(&arena, status) || !run) {
        fh_arena_free(&arena);
        return NULL;
    }
    run->spec = *spec;
    run->travels.window = travels;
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
    fh_arena arena = run->arena;
    fh_arena_free(&arena);
}

bool fh_run_add_learner(fh_run *run, fh_status *status)
{
    run->learner =
        fh_learner_new(&run->spec.learning, &run->spec.model, &run->scales, &run->found, &run->arena);
    return fh_arena_check(&run->arena, status);
}

bool fh_run_add_walkers(fh_run *run, fh_status *status)
{
    const size_t walkers = (size_t)fh_replicas(&run->spec);
    run->walker = FH_TAKE(&run->arena, fh_walker, walkers);
    run->spins = fh_arena_take(&run->arena, walkers * (size_t)run->scales.sites,
                               fh_spins[run->spec.model.spin]->bytes(fh_model_q(&run->spec.model)));
    return fh_arena_check(&run->arena, status);
}

bool fh_run_sample(const fh_run *run, int64_t dropped, fh_sample *sample, fh_status *status)
{
    if (dropped > 0 && run->parts.count > 0)
        return FH_FAIL(status, FH_BAD_INPUT, "a merged run has no first blocks: drop them when you merge");
    if (dropped > 0 && dropped >= run->blocks.filled)
        return FH_FAIL(status, FH_BAD_INPUT, "drop must leave some of the %d blocks that each walker has",
                       (int)run->blocks.filled);
    const fh_blocks kept = fh_blocks_after(&run->blocks, dropped);
    fh_sample_init(sample, &run->scales, &run->found.ensemble, &kept);
    sample->merged_trips = run->parts.count > 0 ? run->parts.trips : NULL;
    sample->binned = run->binned.plan.shortest_block > 0 && dropped == 0 ? &run->binned : NULL;
    return true;
}

double fh_memory_needed(const fh_spec *spec)
{
    const fh_spin *spin = fh_spin_of(&spec->model);
    const fh_coupling_kind *kind = fh_kind_of(&spec->model);
    const int q = fh_model_q(&spec->model);
    const double sites = kind->sites(&spec->model), model = kind->bytes_per_site;
    const double walker =
        3 * (double)spin->bytes(q) + 2 * kind->room_per_site + fh_spec_update(spec)->bytes_per_spin +
        spin->workspace_bytes(q, kind->index, spec->learning.scheme == FH_TRANSITION_MATRIX);
    const double series = spec->time_series ? 3 * 16 * (double)spec->sweeps / (double)spec->series_every : 0;
    const double edges = kind->edges             ? kind->edges(&spec->model)
                         : spec->model.couplings ? (double)spec->model.couplings->count
                                                 : 0;
    return sites * model + 150 * edges + (double)fh_replicas(spec) * (sites * walker + sizeof(fh_walker)) +
           series + 4e6;
}

int64_t fh_weights_digest(const fh_run *run)
{
    const fh_state *state = &run->found.ensemble.whole;
    const uint64_t digest = fh_hash_bytes(0, &state->domain, sizeof state->domain);
    return (int64_t)(fh_hash_bytes(digest, state->entropy, (size_t)state->bins.count * sizeof(double)) | 1);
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
    return run->production_seconds > 0.05 ? run->production_seconds / (double)fh_run_sweeps_done(run)
                                          : 1e-9 * fh_update_work(fh_spec_update(&run->spec), &run->scales);
}
