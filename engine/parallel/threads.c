#include "parallel/threads.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/numeric.h"
#include "base/threads.h"

/* Cores differ in speed from moment to moment. So production, whose numbers do not depend on where it is cut,
 * is handed out in ever smaller parts, and the threads finish together. */
typedef struct {
    int64_t done;
    bool taken;
} claim;

typedef struct {
    const fh_task *task;
    claim *claim;
    size_t count;
    pthread_mutex_t lock;
} queue;

static double cost_left(const queue *tasks, size_t n)
{
    const fh_task *task = &tasks->task[n];
    return task->cost * (1 - (double)tasks->claim[n].done / (double)task->assignment.protocol.sweeps);
}

/* The free task with the most left to do, or `count` if there is none. */
static size_t most_behind(const queue *tasks)
{
    size_t best = tasks->count;
    for (size_t n = 0; n < tasks->count; n++)
        if (!tasks->claim[n].taken && tasks->claim[n].done < tasks->task[n].assignment.protocol.sweeps &&
            (best == tasks->count || cost_left(tasks, n) > cost_left(tasks, best)))
            best = n;
    return best;
}

/* Taking up a walker costs a sweep or two, so short work stays whole. */
static fh_task next_part(const queue *tasks, size_t n)
{
    fh_task part = tasks->task[n];
    part.done = tasks->claim[n].done;
    part.assignment.first_sweep += part.done;
    part.assignment.protocol.sweeps -= part.done;
    if (part.assignment.production && part.assignment.protocol.sweeps >= 256 && cost_left(tasks, n) > 4e-3)
        part.assignment.protocol.sweeps /= 2;
    return part;
}

static void *work_through(void *context)
{
    queue *tasks = context;
    pthread_mutex_lock(&tasks->lock);
    for (size_t n = most_behind(tasks); n < tasks->count; n = most_behind(tasks)) {
        const fh_task part = next_part(tasks, n);
        tasks->claim[n] = (claim){part.done + part.assignment.protocol.sweeps, true};
        pthread_mutex_unlock(&tasks->lock);
        fh_task_perform(&part);
        pthread_mutex_lock(&tasks->lock);
        tasks->claim[n].taken = false;
    }
    pthread_mutex_unlock(&tasks->lock);
    return NULL;
}

void fh_tasks_perform(const fh_task *task, size_t count, int jobs)
{
    const double cost_of_a_thread = 1e-4;
    double cost = 0;
    for (size_t n = 0; n < count; n++)
        cost += task[n].cost;
    const size_t threads = (size_t)fh_clamp(cost / cost_of_a_thread, 1, (double)FH_MIN(count, (size_t)jobs));

    queue tasks = {task, threads > 1 && count > 1 ? calloc(count, sizeof(claim)) : NULL, count,
                   PTHREAD_MUTEX_INITIALIZER};
    if (!tasks.claim) {
        for (size_t n = 0; n < count; n++)
            fh_task_perform(&task[n]);
        return;
    }
    fh_on_threads(threads, work_through, &tasks);
    free(tasks.claim);
}
