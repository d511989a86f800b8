#include "run/walker.h"

#include <pthread.h>
#include <stdatomic.h>

#include "update/probe.h"

static void produce(const fh_task *task)
{
    fh_walker *walker = task->walker;
    fh_walker_data *data = &walker->data;
    const fh_update *update = walker->mover.update;
    /* A steered walk gets a wider window, so that it reaches every state whose true energy is inside. */
    fh_ensemble walked = *task->ensemble;
    const double margin = update->measure ? walked.width + 2 * task->model->scales.site_coupling : 0;
    walked.window = (fh_window){walked.window.lowest - margin, walked.window.highest + margin};
    fh_arena arena = {0};
    fh_probe probe = fh_probe_new(task->model, task->ensemble, &task->assignment.extras, &arena);
    const bool ready = fh_arena_check(&arena, &data->status);
    for (int64_t sweep = 0; ready && sweep < task->assignment.orders.sweeps; sweep++) {
        const double accepted = fh_mover_sweep(&walker->mover, &walked, &data->state);
        if ((task->assignment.first_sweep + sweep) % task->assignment.interval == 0) {
            fh_measurement seen = update->measure
                                      ? update->measure(walker->mover.workspace, task->ensemble, &data->state)
                                      : (fh_measurement){data->state.energy, data->state.order, .weight = 1};
            seen.accepted = accepted;
            fh_tally_add(&data->tally, task->ensemble, seen);
            fh_probe_measure(&probe, &data->state, seen, data->tally.extra);
        }
        fh_climb_follow(&data->bearing.climb, task->ensemble, data->state.energy, &data->tally);
        data->tally.sweeps++;
        if (task->assignment.time_series) {
            walker->series[sweep][0] = data->state.energy;
            walker->series[sweep][1] = data->state.order;
        }
    }
    fh_arena_free(&arena);
}

void fh_task_perform(const fh_task *task)
{
    fh_walker *walker = task->walker;
    fh_walker_data *data = &walker->data;
    const fh_orders *orders = &task->assignment.orders;
    if (!fh_mover_attach(&walker->mover, task->model, orders->update, &data->state, &data->status))
        return;
    /* Learning may have left the walker just outside, if it went by another form of the energy. */
    if (task->assignment.production && task->assignment.first_sweep == 0 &&
        !fh_mover_enter(&walker->mover, task->ensemble, &task->model->scales, &data->state, &data->status))
        return;
    const double start = fh_thread_seconds();
    if (task->assignment.production)
        produce(task);
    else
        fh_learning_walk(task->model, task->ensemble, orders, &walker->mover, &data->state, &data->bearing,
                         &data->notes, walker->matrix, &data->status);
    data->seconds = fh_thread_seconds() - start;
}

typedef struct {
    const fh_task *task;
    size_t count;
    atomic_size_t next;
} queue;

static void *work_through(void *context)
{
    queue *tasks = context;
    for (size_t n = tasks->next++; n < tasks->count; n = tasks->next++)
        fh_task_perform(&tasks->task[n]);
    return NULL;
}

void fh_tasks_perform(const fh_task *task, size_t count, int jobs)
{
    enum { MOST_THREADS = 1024 };
    const double cost_of_a_thread = 1e-4;
    queue tasks = {task, count, 0};
    double cost = 0;
    for (size_t n = 0; n < count; n++)
        cost += task[n].cost;
    const size_t threads = (size_t)fh_clamp(cost / cost_of_a_thread, 1,
                                            (double)FH_MIN(count, (size_t)FH_MIN(jobs, MOST_THREADS)));
    pthread_t helper[MOST_THREADS];
    size_t started = 0; /* if a thread cannot start, the others do its share */
    while (started + 1 < threads && pthread_create(&helper[started], NULL, work_through, &tasks) == 0)
        started++;
    work_through(&tasks);
    while (started > 0)
        pthread_join(helper[--started], NULL);
}
