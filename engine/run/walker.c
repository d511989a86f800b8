#include "run/walker.h"

#include <stdlib.h>

#include "ensemble/ladder.h"
#include "walk/byproduct_meter.h"

/* Measuring one costs some half of a sweep. */
enum { SWEEPS_BETWEEN_TWISTS = 16 };

void fh_walker_release(fh_walker *walker)
{
    fh_sampler_release(&walker->sampler);
    free(walker->reweighting);
    walker->reweighting = NULL;
}

/* The energies that a replica can be expected to reach. */
static fh_window reach_of(const fh_ensemble *ensemble, const fh_scales *scales)
{
    int lowest = 0;
    while (lowest + 1 < ensemble->whole.bins.flat && ensemble->target[lowest] <= 0)
        lowest++;
    return (fh_window){fh_bin_centre(ensemble->whole.bins, lowest), scales->hot_energy};
}

/* An update with bursts makes all the sweeps of an interval just before its measurement, and none between. */
static double advance(const fh_sampler *sampler, const fh_state *state, fh_microstate *now, int64_t due)
{
    if (!sampler->update->burst)
        return fh_sampler_sweep(sampler, state, now);
    return due > 0 ? sampler->update->burst(sampler->workspace, state, now, due) : 0;
}

static void produce(const fh_task *task)
{
    fh_walker *walker = task->walker;
    fh_walker_data *data = &walker->data;
    const fh_gauge gauge = walker->sampler.gauge;
    const fh_scales *scales = fh_walk_scales(task->model);
    const fh_marks marks = fh_marks_of(task->ensemble, scales, reach_of(task->ensemble, scales));
    const fh_state *whole = &task->ensemble->whole;
    fh_state rung, measured = *fh_weights_in(task->ensemble, walker->window, &rung);
    measured.domain = fh_domain_of(task->ensemble, walker->window);
    fh_state walked = measured;
    walked.may_leap = isinf(walked.domain.lowest) && isinf(walked.domain.highest);
    const double margin = gauge.axis->margin(task->model);
    walked.domain = (fh_window){walked.domain.lowest - margin, walked.domain.highest + margin};
    fh_arena arena = {0};
    fh_byproduct_meter meter =
        fh_byproduct_meter_new(task->model, whole, &task->assignment.byproducts, &arena);
    const int64_t block = task->assignment.binning.shortest_block;
    if (block > 0 && !walker->reweighting)
        walker->reweighting = fh_reweighting_new(&task->assignment.binning, whole);
    const bool ready =
        fh_arena_check(&arena, &walker->report.status) &&
        (block == 0 || walker->reweighting || FH_FAIL(&walker->report.status, FH_FAILED, "out of memory"));
    for (int64_t sweep = 0; ready && sweep < task->assignment.protocol.sweeps; sweep++) {
        const bool measures = (task->assignment.first_sweep + sweep) % task->assignment.interval == 0;
        const double accepted =
            advance(&walker->sampler, &walked, &data->now, measures ? task->assignment.interval : 0);
        if (measures) {
            fh_measurement seen = gauge.axis->measure(gauge.meter, &measured, &data->now);
            seen.accepted = accepted;
            if (fh_is_ladder(task->ensemble))
                seen.weight *= fh_weight_for_join(task->ensemble, walker->window, seen.energy);
            fh_tally_add(&data->tally, whole->bins, seen);
            data->tally.window[FH_WINDOW_VISITS][walker->window] += seen.weight;
            if (scales->twist_area > 0 && (task->assignment.first_sweep + sweep) % SWEEPS_BETWEEN_TWISTS == 0)
                fh_tally_add_twist(&data->tally, whole->bins, seen,
                                   task->model->spin->measure_twist(task->model, data->now.spin));
            if (block > 0)
                fh_binning_add(&data->binning, whole, seen);
            fh_measure_byproducts(&meter, &data->now, seen, data->tally.byproduct);
        }
        fh_climb_follow(&data->history.climb, whole->bins, fh_position_without_leaps(&data->now, scales),
                        &data->tally);
        fh_marks_follow(&marks, &data->history.sides, data->now.position,
                        data->tally.window[FH_WINDOW_TRIPS]);
        data->tally.sweeps++;
        if (block > 0 && ++data->binning.sweeps % block == 0)
            fh_binning_close_block(&data->binning, whole, walker->reweighting);
        if (task->assignment.time_series) {
            walker->series[task->done + sweep][0] = data->now.position;
            walker->series[task->done + sweep][1] = data->now.order;
        }
    }
    fh_arena_free(&arena);
}

void fh_task_perform(const fh_task *task)
{
    fh_walker *walker = task->walker;
    fh_walker_data *data = &walker->data;
    const fh_protocol *protocol = &task->assignment.protocol;
    if (!fh_sampler_attach(&walker->sampler, task->model, protocol->dynamics, &data->now,
                           &walker->report.status))
        return;
    /* Learning may have left the walker just outside, if it went by another form of the energy. */
    if (task->assignment.production && task->assignment.first_sweep == 0 &&
        !fh_sampler_enter(&walker->sampler, &task->ensemble->whole,
                          fh_domain_of(task->ensemble, walker->window), fh_walk_scales(task->model),
                          &data->now, &walker->report.status))
        return;
    if (task->assignment.production && !fh_is_ladder(task->ensemble) &&
        !fh_sampler_prepare(&walker->sampler, task->ensemble, &walker->report.status))
        return;
    const double start = fh_thread_seconds();
    if (task->assignment.production)
        produce(task);
    else
        fh_learning_walk(task->model, task->ensemble, walker->window, protocol, &walker->sampler, &data->now,
                         &data->history, &data->observed, walker->matrix, &walker->report.status);
    fh_report *report = &walker->report;
    const fh_gauge gauge = walker->sampler.gauge;
    report->position = fh_is_ladder(task->ensemble)
                           ? gauge.axis->measure(gauge.meter, &task->ensemble->whole, &data->now).energy
                           : data->now.position;
    report->seconds = (task->done > 0 ? report->seconds : 0) + fh_thread_seconds() - start;
    report->workspace_bytes = walker->sampler.arena.taken_bytes;
}
